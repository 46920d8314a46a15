"""Every form that a plan can be written in."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ...i18n import Wording
from ...planning.plan import Plan
from ...saving import save
from . import as_sheet
from .as_events import to_events
from .as_json import to_json

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_CSV = "text/csv"


@dataclass(frozen=True)
class Writer:
    """`ending` is how the name of such a file ends."""

    ending: str
    media_type: str
    write: Callable[[Plan, Wording], str | bytes]


# These three load their libraries only when called, since those would slow every start.
def _workbook(plan: Plan, say: Wording) -> bytes:
    from .as_workbook import to_workbook

    return to_workbook(plan, say)


def _html(plan: Plan, say: Wording) -> str:
    from .as_html import to_html

    return to_html(plan, say)


def _calendar(plan: Plan, say: Wording) -> bytes:
    from .as_calendar import to_calendar

    return to_calendar(plan, say)


# The first writer whose ending fits a file's name writes it.
WRITERS = {
    "project": Writer(".rawat.xlsx", _XLSX, lambda plan, _: save(plan.project)),
    "min_max": Writer(".minmax.xlsx", _XLSX, partial(as_sheet.to_xlsx, "min_max")),
    "min_max_csv": Writer("minmax.csv", _CSV, partial(as_sheet.to_csv, "min_max")),
    "task_list": Writer(".tasks.xlsx", _XLSX, partial(as_sheet.to_xlsx, "task_list")),
    "task_list_csv": Writer("tasks.csv", _CSV, partial(as_sheet.to_csv, "task_list")),
    "rcm": Writer(".rcm.xlsx", _XLSX, partial(as_sheet.to_xlsx, "rcm")),
    "rcm_csv": Writer("rcm.csv", _CSV, partial(as_sheet.to_csv, "rcm")),
    "workbook": Writer(".xlsx", _XLSX, _workbook),
    "html": Writer(".html", "text/html", _html),
    "calendar": Writer(".ics", "text/calendar", _calendar),
    "json": Writer(".json", "application/json", to_json),
    "events": Writer(".csv", _CSV, to_events),
}
ENDINGS = " ".join(writer.ending for writer in WRITERS.values())


def render(plan: Plan, kind: str, say: Wording) -> bytes:
    """The file that `WRITERS[kind]` writes."""
    content = WRITERS[kind].write(plan, replace(say, flags=kind == "json"))
    return content.encode() if isinstance(content, str) else content
