"""When the log was kept, and when each machine was in service. Times are days since 1970."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from ...events import Events
from ...machines.histories import by_machine, recording_period, service_periods
from ...model.kinds import FAILURE
from ...model.settings import Settings
from ...numerics.arrays import Floats, Ints
from .register import number_machines, register_rows

_EPOCH = dt.datetime(1970, 1, 1)
_DAY_SECONDS = 86400
_LEAST_FAILURES, _LATE_CHANCE = 20, 1e-6


def day_number(when: dt.date) -> float:
    """A date stands for its midnight."""
    instant = when if isinstance(when, dt.datetime) else dt.datetime.combine(when, dt.time())
    return (instant - _EPOCH).total_seconds() / _DAY_SECONDS


def date_of(day: float) -> dt.date:
    return _instant(day).date()


def _instant(day: float) -> dt.datetime:
    return _EPOCH + dt.timedelta(seconds=round(day * _DAY_SECONDS))


@dataclass(frozen=True, eq=False)
class Service:
    """`machines` has each one's code `machine` and `group` as logged, the `start` and `end` of its
    service, and whether it has `left`. Failures were logged from `opening` to `closing`, and
    `strays` counts the few records that lie far from the rest.

    `machine` (a row of `machines`, or -1) and `day` are for the log's rows and then the losses'.
    """

    machines: pd.DataFrame
    machine: Ints
    day: Floats
    opening: float
    closing: float
    strays: int

    @classmethod
    def of(cls, events: Events, register: pd.DataFrame, settings: Settings) -> Self:
        """The register's dates hold, unless a record lies outside them."""
        shared = ["date", "group", "asset"]
        rows = pd.concat([events.log[shared], events.losses[shared]], ignore_index=True)
        machine, machines = number_machines(rows)
        day = _days(rows["date"])
        kept, strays = while_kept(events, settings)
        opening, closing = (day_number(side or _EPOCH) for side in (kept.start, kept.end))
        if late := late_first_failure(events, settings):
            opening = max(opening, day_number(late))
        known = machine >= 0
        groups, days = by_machine(machine[known], day[known].clip(opening, closing), len(machines))
        stated = bool(settings.observation_start)
        start, end, left = service_periods(groups, days, opening, closing, stated)
        if register[["in_service", "out_of_service"]].notna().any(axis=None):
            listed = register_rows(machines, register)
            came = _days(listed["in_service"])
            went = np.maximum(_days(listed["out_of_service"]), groups.max(days))
            start = np.where(came > opening, np.minimum(came, groups.min(days)), start)
            end = np.where(np.isnan(went), end, np.minimum(went, closing))
            left = np.where(np.isnan(went), left, went < closing)
        machines = machines.assign(start=start, end=end, left=left)
        return cls(machines, machine, day, opening, closing, strays)


def while_kept(events: Events, settings: Settings) -> tuple[Events, int]:
    """With the observation window less an almost empty stretch at an end that the user has not
    stated, and the number of stray records there. They stay in the log."""
    if not (len(events.log) and events.start and events.end):
        return events, 0
    day = np.append(_days(events.log["date"]), _days(events.losses["date"]))
    first, last = recording_period(day)
    early = 0 if settings.observation_start else int((day < first).sum())
    late = 0 if settings.observation_end else int((day > last).sum())
    start = _instant(first) if early else events.start
    end = _instant(last) if late else events.end
    if (start, end) == (events.start, events.end):
        return events, 0
    return replace(events, start=start, end=end), early + late


def late_first_failure(events: Events, settings: Settings) -> dt.date | None:
    """Its day, where the failures plainly begin later than the log, as when it joins two exports.

    If n failures at a steady rate span S, the probability of none in the time Q before them is
    (S / (S + Q)) ^ (n - 1).
    """
    dates = events.log["date"][events.log["kind"] == FAILURE]
    told = settings.observation_start or settings.new_at_start
    if told or len(dates) < _LEAST_FAILURES or events.start is None:
        return None
    first = dates.min()
    silence, span = (first - events.start).days, (dates.max() - first).days
    if silence <= span / 10 or (span / (span + silence)) ** (len(dates) - 1) > _LATE_CHANCE:
        return None
    return first.date()


def _days(dates: pd.Series) -> Floats:
    instants = dates.to_numpy("datetime64[s]")
    return np.where(np.isnat(instants), np.nan, instants.astype(float) / _DAY_SECONDS)
