"""The settings that say how files are read, and what the rows of a log mean."""

import datetime as dt
from dataclasses import dataclass

from .fields import setting
from .tables import TIME_UNITS


@dataclass(frozen=True, kw_only=True)
class ReadingChoices:
    # Form: these take effect when a file is read.
    date_order: str | None = setting(None, "choice", choices=("dmy", "mdy", "ymd"))
    columns: tuple[str, ...] = setting((), "list")
    time_unit: str | None = setting(None, "choice", choices=TIME_UNITS)

    # Meaning: these take effect when a plan is made, so they can change without the files.
    observation_start: dt.date | None = setting(None, "date")
    observation_end: dt.date | None = setting(None, "date")
    failure_kinds: tuple[str, ...] = setting((), "list")
    replacement_kinds: tuple[str, ...] = setting((), "list")
