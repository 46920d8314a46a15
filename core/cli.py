"""The command line: `rawat ...` when installed, `python -m core ...` in a clone."""

import io
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from .i18n import LANGUAGES, Wording
from .launcher import launch
from .model.notes import InputError
from .model.settings import SETTING_FIELDS
from .numerics.memory import last_work
from .planning.plan import plan, wording_of
from .report import exports
from .report.writers import ENDINGS
from .report.writers.as_json import to_json
from .saving.opening import read

_BAD_INPUT = 2
_QUIET_SECONDS = 0.5


def _pairs(_: click.Context, option: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise click.BadParameter(f"{pair!r} has no '='. Write it as {option.metavar}.")
    return {name.strip(): value for name, _, value in (pair.partition("=") for pair in given)}


def _settings(
    context: click.Context, option: click.Parameter, given: Sequence[str]
) -> dict[str, str]:
    """A list that is given twice has the items of both, so that answers can be added one by one."""
    settings: dict[str, str] = {}
    for pair in given:
        ((name, value),) = _pairs(context, option, [pair]).items()
        field = SETTING_FIELDS.get(name)
        if field and field.kind == "list" and value.strip() and settings.get(name):
            value = field.write(
                tuple(dict.fromkeys(field.parse(settings[name]) + field.parse(value)))
            )
        settings[name] = value
    return settings


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.pass_context
def main(context: click.Context) -> None:
    """Turn a plant's failure log into a maintenance plan. With no command, open the dashboard."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Windows code page lacks some characters
    if context.invoked_subcommand is None:
        context.invoke(serve)


@main.command()
@click.argument("paths", nargs=-1, type=Path)
@click.option("--port", type=click.IntRange(1, 65535), help="By default, the first free from 8501.")
@click.option("--address", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--hosted", is_flag=True, help="For visitors: nothing that they do is saved or shared."
)
def serve(paths: tuple[Path, ...], port: int | None, address: str, hosted: bool) -> None:
    """Open the dashboard, on the project in PATHS or on the demo plant."""
    _reporting("en", lambda: launch(paths, port, address, hosted))


@main.command("plan")
@click.argument("paths", nargs=-1, required=True, type=Path)
@click.option(
    "--set", "settings", multiple=True, metavar="KEY=VALUE", callback=_settings, help="A setting."
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="ROLE=HEADER",
    callback=_pairs,
    help="What a column holds.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of the table.")
@click.option("--all", "everything", is_flag=True, help="Print every row and note, not the top 20.")
@click.option(
    "--out",
    "outputs",
    multiple=True,
    type=Path,
    metavar="FILE",
    help=f"Also write a file. Its name ends in one of: {ENDINGS}.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Spread the work over this Dask cluster.")
def plan_command(
    paths: tuple[Path, ...],
    settings: dict[str, str],
    columns: dict[str, str],
    as_json: bool,
    everything: bool,
    outputs: tuple[Path, ...],
    scheduler: str | None,
) -> None:
    """Plan the project in PATHS: files, or folders of them."""

    @last_work()
    def work() -> None:
        exports.check_targets(outputs, paths)
        project = read(
            paths, settings, columns, progress=_progress(Wording(language)("progress.reading"))
        )
        result = plan(
            project, progress=_progress(Wording(language)("progress.planning")), scheduler=scheduler
        )
        say = wording_of(result)
        for path in outputs:
            if told := exports.write(result, path):
                click.echo(say(told), err=True)
        if as_json:
            click.echo(to_json(result, say))
        else:
            from .report.writers.as_text import to_text  # slow to load, and JSON has no need of it

            click.echo(to_text(result, say, everything))

    language = settings["language"] if settings.get("language") in LANGUAGES else "en"
    _reporting(language, work)


def _reporting(language: str, work: Callable[[], None]) -> None:
    """Bad input ends in one message and exit status 2."""
    try:
        work()
    except (InputError, MemoryError) as error:
        text = error.text if isinstance(error, InputError) else "error.out_of_memory"
        click.echo(Wording(language)(text), err=True)
        sys.exit(_BAD_INPUT)


def _progress(label: str) -> Callable[[float], None]:
    """A line on the terminal, once the work has gone on long enough to want one."""
    started = time.monotonic()

    def show(share: float) -> None:
        if sys.stderr.isatty() and time.monotonic() - started > _QUIET_SECONDS:
            line = f"{label} {share:.0%}"
            click.echo(f"\r{line}" if share < 1 else f"\r{' ' * len(line)}\r", nl=False, err=True)

    return show
