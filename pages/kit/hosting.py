"""Whether this is an analyst's own copy or a hosted one, and who may come in.

RAWAT_PROJECT, RAWAT_HOSTED and RAWAT_ALLOWED are read from the environment or from the secrets.
"""

import os
import re
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.formparsers import MultiPartParser

from core.launcher import DASHBOARD, HOSTED_UPLOAD_MB, is_loopback
from core.notes import InputError
from core.project import File, Project

_MOST_ROWS, _MOST_COMPONENTS = 200_000, 3_000


def _secret(name: str) -> Any:
    return st.secrets.get(name) if st.secrets.load_if_toml_exists() else None


def _option(name: str) -> Any:
    return os.environ.get(name) or _secret(name) or ""


def served_paths() -> tuple[Path, ...]:
    """A relative path starts at the folder of `dashboard.py`."""
    named = str(_option("RAWAT_PROJECT")).split(os.pathsep)
    return tuple(DASHBOARD.parent / path for path in named if path)


def needs_sign_in() -> bool:
    """A list of allowed people with no provider keeps everyone out, rather than letting all in."""
    return has_provider() or bool(_option("RAWAT_ALLOWED"))


def has_provider() -> bool:
    return _secret("auth") is not None


def is_hosted() -> bool:
    """Also whenever a visitor may be on another computer, whatever the flag says."""
    if str(_option("RAWAT_HOSTED")).lower() not in ("", "0", "false", "no") or needs_sign_in():
        return True
    headers = st.context.headers
    if "Host" not in headers:
        return False
    is_local = (
        is_loopback(urlsplit(f"//{headers['Host']}").hostname) and "X-Forwarded-For" not in headers
    )
    return not (is_local and is_loopback(st.get_option("server.address")))


def is_allowed(email: str, verified: Any, allowed: Any = None) -> bool:
    """`allowed` holds addresses and domains; a domain does not cover its subdomains."""
    allowed = _option("RAWAT_ALLOWED") if allowed is None else allowed
    entries = re.split(r"[,;\s]+", allowed) if isinstance(allowed, str) else allowed
    known = {entry.strip().lower().removeprefix("@") for entry in entries} - {""}
    name, _, domain = email.lower().rpartition("@")
    return bool(name) and str(verified).lower() != "false" and bool({email.lower(), domain} & known)


def keep_uploads_in_memory() -> None:
    """The web server would otherwise pass an upload of over 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = (st.get_option("server.maxUploadSize") + 1) << 20


def check_size(project: Project, files: tuple[File, ...]) -> None:
    """One visitor's data must not crowd out the others'."""
    tables = project.tables.values()
    names = {
        pair
        for table in tables
        for pair in table[["group", "component"]].drop_duplicates().itertuples(index=False)
    }
    too_heavy = sum(len(file.content) for file in files) > HOSTED_UPLOAD_MB << 20
    rows = sum(map(len, tables)) + (project.lives["count"] - 1).sum()
    if too_heavy or rows > _MOST_ROWS or len(names) > _MOST_COMPONENTS:
        raise InputError.of(
            "hosted_too_large",
            megabytes=HOSTED_UPLOAD_MB,
            rows=_MOST_ROWS,
            components=_MOST_COMPONENTS,
        )
