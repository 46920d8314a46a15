"""The log's events, machine by machine."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from ...events import Events
from ...events.parts import Action
from ...machines.recurrence import repeat_failures
from ...model.kinds import FAILURE
from ...model.notes import Key
from ...model.settings import Settings
from ...numerics.arrays import Floats, Groups, Ints
from ...numerics.grouping import codes
from .peers import with_peers
from .register import names_a_machine, with_names
from .service import Service

_LEAST_METERED_DAYS = 30


@dataclass(frozen=True, eq=False)
class MachineRecords:
    """Times are day numbers, and the log was kept from `opening` to `closing`.

    `machines` has a row for each: `machine`, `name`, `group`, `type`, the columns of `with_peers`,
    the `start` and `end` of its service, whether it has `left`, and its meter's `daily_use`.

    `failures`, `planned` and `losses` have `machine` (a row of `machines`), `day`, `downtime_min`
    and `cost`. Failures also have `part`, `failure_mode`, their `group` and `component` in the
    plan, `repeat` and `chance` (see `_repeats`). Planned work has `inspection`. Losses have
    `cause`, and their `machine` is -1 where the log names none.

    `unplaced` counts the failures that name no machine, and `strays` the records that lie outside
    the time in which the log was kept.
    """

    machines: pd.DataFrame
    failures: pd.DataFrame
    planned: pd.DataFrame
    losses: pd.DataFrame
    opening: float
    closing: float
    unplaced: int
    strays: int

    @classmethod
    def of(
        cls, events: Events, register: pd.DataFrame, whole: Collection[Key], settings: Settings
    ) -> Self:
        """`whole` are the components that are machines; they stand in where a row has no asset."""
        log, lost = events.log, events.losses
        itself = names_a_machine(log, whole)
        log = log.assign(asset=log["asset"].mask(itself & (log["asset"] == ""), log["component"]))
        stands_in = (lost["asset"] == "") & lost["component"].isin(log["asset"].unique())
        lost = lost.assign(asset=lost["asset"].mask(stands_in, lost["component"]))

        service = Service.of(replace(events, log=log, losses=lost), register, settings)
        machine, day = service.machine, service.day
        shared = ["asset_name", "meter", "downtime_min", "cost"]
        rows = pd.concat([log[shared], lost[shared]], ignore_index=True)
        machines = with_names(service.machines, machine, rows["asset_name"], register)
        use = _daily_use(machine, day, rows["meter"].to_numpy(float))
        machines["daily_use"] = use.reindex(machines.index)

        rows = rows[["downtime_min", "cost"]].assign(machine=machine, day=day)
        jobs, known = rows[: len(log)].set_axis(log.index), machine[: len(log)] >= 0
        failed = (log["kind"] == FAILURE).to_numpy()
        about = log[["failure_mode", "group", "component"]].assign(
            part=log["component"].mask(itself, log["part"])
        )
        failures = jobs[failed & known].join(about[failed & known].astype("category"))
        repeats = _repeats(failures, (machines["end"] - machines["start"]).to_numpy())
        held = jobs[["machine"]].assign(
            part=about["part"], failed=failed, listed=~itself & ~log["from_text"]
        )
        return cls(
            machines=with_peers(machines, held[known]),
            failures=failures.assign(**repeats).reset_index(drop=True),
            planned=jobs.assign(inspection=log["action"] == Action.INSPECTED)[known & ~failed],
            losses=rows[len(log) :].assign(cause=pd.Categorical(lost["cause"])),
            opening=service.opening,
            closing=service.closing,
            unplaced=int((failed & ~known).sum()),
            strays=service.strays,
        )


def _daily_use(machine: Ints, day: Floats, meter: Floats) -> pd.Series:
    """What each machine's meter gained in a day, passing over a reset. It needs a month's span."""
    read = pd.DataFrame({"machine": machine, "day": day, "meter": meter}).dropna()
    steps = read.sort_values(["day", "meter"]).groupby("machine").diff()
    sums = steps[steps["meter"] >= 0].groupby(read["machine"]).sum()
    return (sums["meter"] / sums["day"])[(sums["day"] >= _LEAST_METERED_DAYS) & (sums["meter"] > 0)]


def _repeats(failures: pd.DataFrame, watched: Floats) -> dict[str, np.ndarray]:
    """Whether each failure repeats one of the same part, and its share of the repeats by chance.

    `chance` is NaN for a failure of no known part. In a log that shows no parts at all, any
    failure of the same machine counts.
    """
    known = (failures["part"] != "").to_numpy()
    judged = np.flatnonzero(known if known.any() else ~known)
    machine, day = (failures[name].to_numpy()[judged] for name in ("machine", "day"))
    place = codes(machine, failures["part"].cat.codes.to_numpy()[judged])
    order = np.lexsort((day, place))
    groups = Groups.of_owners(place[order], place.max(initial=-1) + 1)
    flags, expected = repeat_failures(
        groups, day[order], watched[machine[order][groups.offsets[:-1]]]
    )
    repeat, chance = np.zeros(len(failures), dtype=bool), np.full(len(failures), np.nan)
    repeat[judged[order]], chance[judged[order]] = flags, (expected / groups.sizes)[groups.owner]
    return {"repeat": repeat, "chance": chance}
