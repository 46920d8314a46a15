"""When the log was kept, and when each machine was in service. Times are days since 1970."""

import datetime as dt
from dataclasses import dataclass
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
    return (_EPOCH + dt.timedelta(seconds=round(day * _DAY_SECONDS))).date()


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
        opening, closing = _window(day, events, settings)
        strays = int(((day < opening) | (day > closing)).sum())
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


def _window(day: Floats, events: Events, settings: Settings) -> tuple[float, float]:
    """The observation window, less an empty stretch at an end that the user has not stated."""
    if not (len(day) and events.start and events.end):
        return 0.0, 0.0
    first, last = recording_period(day)
    late = first > day.min() and not settings.observation_start
    early = last < day.max() and not settings.observation_end
    return first if late else day_number(events.start), last if early else day_number(events.end)
