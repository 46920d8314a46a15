"""All that is worked out about the machines. Each piece is made when it is first asked for."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...events import Events
from ...i18n import Text
from ...machines.histories import Histories
from ...model.notes import Key, Note
from ...model.results.machines import Loss, Machine, MachineBacktest, MachineTrend, PartCount
from ...model.settings import Settings
from ..history.clock import Clock
from .findings import inspection_intervals, judge_machines
from .forecasts import MachineForecasts
from .records import MachineRecords
from .selection import MOSTLY_STATED, Measure, Selection, TimeScale
from .service import date_of

TRENDS = {1: MachineTrend.WORSENING, -1: MachineTrend.IMPROVING}
_TOP_PARTS = 5
_FULLY_STATED = 0.9
_INSPECTION_INPUTS = ["inspection_min", "repair_min", "failures_per_month"]


@dataclass(frozen=True, eq=False)
class MachineAnalysis:
    """No slider changes it, so all the plans of one history share it.

    `register` is the project's table of machines, and `whole` the components that are machines.
    A machine's row is its place in `records.machines`.
    """

    events: Events
    register: pd.DataFrame
    whole: Collection[Key]
    clock: Clock
    settings: Settings

    @cached_property
    def records(self) -> MachineRecords:
        return MachineRecords.of(self.events, self.register, self.whole, self.settings)

    def __len__(self) -> int:
        return len(self.records.machines) if len(self.events.log) + len(self.events.losses) else 0

    @cached_property
    def labels(self) -> list[str]:
        """Each row's code, with its group where the code alone is not enough."""
        code, group = self.records.machines["machine"], self.records.machines["group"]
        twice = code.duplicated(keep=False) & (group != "")
        return code.mask(twice, code + " (" + group + ")").tolist()

    @cached_property
    def titles(self) -> list[str]:
        """Each row's label with its name."""
        pairs = zip(self.labels, self.records.machines["name"], strict=True)
        return [" · ".join(filter(None, pair)) for pair in pairs]

    @cached_property
    def plant(self) -> Selection:
        """All machines over the whole log. Narrow it with `only` and `between`."""
        metered = self.records.machines["daily_use"].to_numpy(float)
        units = np.where(self.clock.by_meter & (metered > 0), metered, self.clock.per_day)
        scale = TimeScale(units, 60 * (self.settings.hours_per_day or 24))
        return Selection(self.records, scale, np.ones(len(self), dtype=bool))

    @cached_property
    def measures(self) -> list[Measure]:
        """What the log can rank by. The first is the best that most of its failures state."""
        failures = self.records.failures
        stated = {name: (failures[name] > 0).mean() for name in (Measure.DOWNTIME, Measure.COST)}
        known = [name for name in Measure if stated.get(name, 1) > 0]
        return sorted(known, key=lambda name: stated.get(name, 1) < MOSTLY_STATED)

    @cached_property
    def histories(self) -> Histories:
        failures, machines = self.records.failures, self.records.machines
        machine, day = failures["machine"].to_numpy(), failures["day"].to_numpy()
        return Histories.of(machine, day, machines["start"].to_numpy(), machines["end"].to_numpy())

    @cached_property
    def findings(self) -> pd.DataFrame:
        """See `judge_machines`."""
        return judge_machines(self.records, self.histories)

    @cached_property
    def inspections(self) -> pd.DataFrame:
        """See `inspection_intervals`."""
        typed = self.events.components.groupby("component")[_INSPECTION_INPUTS].first()
        given = typed.reindex(self.records.machines["machine"]).reset_index(drop=True)
        defaults = {name: self.settings.defaults.get(name, np.nan) for name in _INSPECTION_INPUTS}
        return inspection_intervals(self.plant, given.fillna(defaults))

    @cached_property
    def forecasts(self) -> MachineForecasts:
        return MachineForecasts(self.records, self.histories)

    @cached_property
    def backtest(self) -> MachineBacktest | None:
        return self.forecasts.backtest(self.plant.chosen) if len(self) else None

    def ranked(self, selection: Selection, measure: Measure | None = None) -> pd.DataFrame:
        """The selection's machines with their findings, the largest by the measure first."""
        table = selection.by_machine.join(self.findings)
        order = [measure or self.measures[0], Measure.FAILURES]
        return table.sort_values(order, ascending=False, kind="stable")

    @cached_property
    def top_parts(self) -> dict[int, tuple[PartCount, ...]]:
        """The parts that failed most often, by the machine's row."""
        failures = self.records.failures
        counts = failures[failures["part"] != ""].groupby(["machine", "part"]).size()
        top = counts.sort_values(ascending=False, kind="stable").groupby("machine").head(_TOP_PARTS)
        found: dict[int, tuple[PartCount, ...]] = {}
        for (machine, part), count in zip(top.index.tolist(), top.tolist(), strict=True):
            found[machine] = (*found.get(machine, ()), PartCount(part, count))
        return found

    @cached_property
    def machines(self) -> tuple[Machine, ...]:
        """The one that weighs most comes first."""
        if not len(self):
            return ()
        table = self.ranked(self.plant)
        rows = table.astype(object).where(table.notna(), None).to_dict("records")
        return tuple(
            Machine(
                machine=row["machine"],
                name=row["name"] or None,
                group=row["group"] or None,
                failures=row["failures"],
                downtime_min=row["downtime_min"],
                cost=row["cost"],
                mtbf=row["mtbf"],
                mttr_min=row["mttr_min"],
                availability=row["availability"],
                trend=TRENDS.get(row["trend"]),
                bad_actor=row["bad_actor"],
                forecast=self.forecasts.by_machine[number],
                top_parts=self.top_parts.get(number, ()),
            )
            for number, row in zip(table.index.tolist(), rows, strict=True)
        )

    @cached_property
    def losses(self) -> tuple[Loss, ...]:
        if self.events.losses.empty:
            return ()
        causes = self.plant.by_cause
        columns = causes.index, causes["events"].tolist(), causes["downtime_min"].tolist()
        return tuple(
            Loss(cause, events, None if np.isnan(minutes) else minutes)
            for cause, events, minutes in zip(*columns, strict=True)
        )

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What the machines' figures assume or leave out."""
        return tuple(self._notes()) if len(self) else ()

    def _notes(self) -> Iterator[Note]:
        records = self.records
        if records.strays:
            first, last = date_of(records.opening), date_of(records.closing)
            text = Text("note.stray_machine_records", count=records.strays, first=first, last=last)
            yield Note("warning", text)
        if left := [self.labels[row] for row in np.flatnonzero(records.machines["left"])]:
            yield Note("info", Text("note.machines_left", count=len(left), machines=left))
        if records.unplaced:
            yield Note("warning", Text("note.no_machine", count=records.unplaced))
        stated = records.failures["downtime_min"].notna().mean()
        if Measure.DOWNTIME in self.measures and stated < _FULLY_STATED:
            yield Note("warning", Text("note.downtime_partly_stated", share=stated))
