"""Starts Streamlit on the dashboard. It is the only part of `core` that knows of Streamlit."""

import ipaddress
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import click

from .opening import read
from .wording import Wording

DASHBOARD = Path(__file__).resolve().parent.parent / "dashboard.py"
HOSTED_UPLOAD_MB = 20


def is_loopback(host: str | None) -> bool:
    try:
        return ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return host == "localhost"


def launch(paths: Sequence[Path], port: int | None, address: str, hosted: bool) -> None:
    from streamlit.web import cli

    if paths:
        read(paths)  # so that a bad project is named here, before any visitor comes
        os.environ["RAWAT_PROJECT"] = os.pathsep.join(str(path.resolve()) for path in paths)
    options = {"server.address": address, "server.port": port, "server.fileWatcherType": "none"}
    if hosted or not is_loopback(address):
        os.environ["RAWAT_HOSTED"] = "1"
        options |= {"server.headless": "true", "server.maxUploadSize": HOSTED_UPLOAD_MB}
    if not is_loopback(address) and not _has_sign_in():
        click.echo(Wording()("hosting.open_to_all", address=address), err=True)
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    sys.argv = ["streamlit", "run", str(DASHBOARD), *flags]
    cli.main()


def _has_sign_in() -> bool:
    import streamlit

    return streamlit.secrets.load_if_toml_exists() and "auth" in streamlit.secrets
