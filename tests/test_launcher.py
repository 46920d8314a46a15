import os
import sys

import pytest
from click.testing import CliRunner

from core.cli import main


@pytest.fixture
def serve(monkeypatch):
    """Runs `rawat serve` up to the point at which Streamlit would listen, and gives its flags."""
    started = []
    monkeypatch.setattr("streamlit.web.cli.main", lambda: started.extend(sys.argv))
    monkeypatch.setattr("os.environ", dict(os.environ))
    monkeypatch.setattr("sys.argv", [])
    return lambda *arguments: (CliRunner().invoke(main, arguments), started)


def test_with_no_command_it_serves_on_loopback(serve):
    result, flags = serve()
    assert "--server.address=127.0.0.1" in flags
    assert (result.stderr, "RAWAT_HOSTED" in os.environ) == ("", False)


def test_a_public_address_with_no_sign_in_is_warned_of_and_is_hosted(serve):
    result, flags = serve("serve", "--address", "0.0.0.0")
    assert "no sign-in" in result.stderr
    assert "--server.maxUploadSize=20" in flags
    assert os.environ["RAWAT_HOSTED"]


def test_a_bad_project_is_named_before_the_server_starts(serve):
    result, flags = serve("serve", "nowhere.xlsx")
    assert (result.exit_code, flags) == (2, [])
    assert "nowhere.xlsx" in result.stderr
