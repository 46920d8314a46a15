"""Rawat as a package: from a wheel and from a git URL, run outside the checkout."""

import json
import os
import shutil
import site
import subprocess
import sys
import venv

import pytest

from tests.browser.driving import serving
from tests.support import ROOT


def run(*command, **options):
    result = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(params=["wheel", "git"])
def scripts(request, tmp_path):
    """The scripts folder of a new environment, which borrows this one's libraries."""
    source, environment = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(
        ROOT,
        source,
        ignore=shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__", "build", "tests"),
    )
    if request.param == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    elif shutil.which("git"):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], [*identity, "commit", "-m", "Test"]):
            run("git", *step, cwd=source)
        package = f"git+{source.as_uri()}"
    else:
        pytest.skip("git is not installed")
    venv.create(environment)
    folder = environment / ("Scripts" if os.name == "nt" else "bin")
    run(sys.executable, "-m", "pip", "--python", environment, "install", "--no-deps", package)
    (packages,) = environment.rglob("site-packages")
    assert [path.name for path in packages.iterdir() if not path.name.endswith("-info")] == [
        "rawat"
    ]
    (packages / "borrowed.pth").write_text("\n".join(site.getsitepackages()))
    return folder


def test_it_plans_and_serves_outside_the_checkout(scripts, new_visit, tmp_path):
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": ""}}
    plan = run(
        scripts / "rawat",
        "plan",
        ROOT / "data" / "paper_mill",
        "--json",
        "--out",
        "report.html",
        **outside,
    )
    assert len(json.loads(plan)["components"]) == 27
    run(scripts / "python", "-c", "from rawat.core import plan, read", **outside)
    with serving(
        data=tmp_path / "data", cwd=tmp_path, command=[scripts / "rawat", "serve"], PYTHONPATH=""
    ) as server:
        visit = new_visit(server.url).open("spares", sample="yarn_winding", lang="id")
        assert visit.answer.startswith("Pesan 480")
        sidebar = visit.page.get_by_test_id("stSidebar")
        assert (
            sidebar.evaluate("bar => getComputedStyle(bar).backgroundColor") == "rgb(243, 246, 248)"
        )
