"""Sets Rawat up in its own environment and starts it. It needs nothing but Python 3.11 or later.

python run.py               open the dashboard
python run.py test [...]    run the tests, with any options for pytest
python run.py lint          check the style and the types
python run.py plan ...      any other command of Rawat's own
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extra: str = "") -> None:
    """Does nothing if the same requirements have been installed before."""
    import tomllib

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = project["optional-dependencies"][extra] if extra else []
    requirements = ROOT / "requirements.txt"
    digest = hashlib.sha256(requirements.read_bytes() + repr(wanted).encode()).hexdigest()
    stamp = ENVIRONMENT / f"installed-{digest[:16]}"
    if stamp.exists() and PYTHON.exists():
        return
    if not any(ENVIRONMENT.glob("installed-*")) or not PYTHON.exists():
        print("Making an environment in .venv", file=sys.stderr)
        try:
            venv.create(ENVIRONMENT, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Cannot make .venv: {error}\nOn Debian or Ubuntu, install python3-venv.")
    print("Installing what Rawat needs. The first time, this takes a few minutes.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-r", str(requirements), *wanted], stdout=sys.stderr):
        sys.exit("The installation failed. Check the connection, and run this again.")
    stamp.touch()


def run(module: str, *arguments: str, folder: Path | None = ROOT) -> int:
    paths = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    command = [str(PYTHON), "-m", module, *arguments]
    try:
        return subprocess.call(command, cwd=folder, env={**os.environ, "PYTHONPATH": paths})
    except KeyboardInterrupt:
        return 130


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Rawat needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        install("test")
        return run("pytest", "--numprocesses=2", "--dist=worksteal", *arguments[1:])
    if arguments[:1] == ["lint"]:
        install("lint")
        return run("ruff", "check") or run("ruff", "format", "--check") or run("mypy")
    install()
    return run("core", *arguments, folder=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
