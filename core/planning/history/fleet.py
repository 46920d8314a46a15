"""A project as arrays: all that the later stages need, for any subset of its components."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...events import Events, classify_events
from ...model.notes import Note
from ...model.project import Project
from ...model.questions import Question
from ...model.settings import Settings
from ...numerics.arrays import Floats, Rows
from ..machines.service import while_kept
from ..method import Method, method_of
from .clock import Clock, set_clock
from .component_history import History, gather_history
from .component_index import (
    ComponentIndex,
    Inputs,
    Modes,
    gather_inputs,
    gather_items,
    gather_modes,
)
from .doubts import late_failure_notes, rework_questions, stray_notes
from .units import told_of_failures

# The history depends on these inputs; the others can change without building it anew.
_SHAPING_INPUTS = (
    *("level", "units", "pool", "present_age", "parts_per_job"),
    *("total_failures", "total_downtime_min", "total_cost"),
)


@dataclass(frozen=True)
class Fleet(Rows):
    group: np.ndarray
    component: np.ndarray
    inputs: Inputs
    modes: Modes
    history: History
    item: np.ndarray

    @cached_property
    def units(self) -> Floats:
        return self.history.units.groups.sum(self.history.units.count)


@dataclass(frozen=True)
class Context:
    """What holds for the whole plant."""

    settings: Settings
    clock: Clock

    @cached_property
    def method(self) -> Method:
        return method_of(self.settings)

    @property
    def year(self) -> float:
        """In the plan's time unit."""
        return self.settings.year_days * self.clock.per_day


@dataclass(frozen=True, eq=False)
class Observed:
    """The records as one method reads them."""

    events: Events
    clock: Clock
    history: History
    notes: tuple[Note, ...]


@dataclass(frozen=True, eq=False)
class Records:
    """What the tables hold, under any method. `given` are the inputs as the table has them.

    Each method reads its own history from them, which is kept once it has been asked for.
    """

    events: Events
    register: pd.DataFrame
    component_index: ComponentIndex
    given: Inputs
    modes: Modes
    item: np.ndarray
    notes: tuple[Note, ...]
    by_method: dict[str, Observed] = field(default_factory=dict)

    def inputs(self, project: Project, settings: Settings) -> Inputs:
        """With the defaults and what-if values of a project that has these records."""
        row_of, what_if = self.component_index.row_of, project.what_if.components.items()
        by_row = {row_of[key]: values for key, values in what_if if key in row_of}
        return self.given.changed(settings.defaults, by_row)

    def shape_alike(self, inputs: Inputs, others: Inputs) -> bool:
        """Whether the two give the same history."""
        if any(not np.array_equal(inputs[n], others[n], equal_nan=True) for n in _SHAPING_INPUTS):
            return False
        differs = told_of_failures(inputs) != told_of_failures(others)
        if not differs.any():
            return True
        index, events = self.component_index, self.events
        recorded = np.union1d(index.owners(events.log), index.spread(events.lives)["owner"])
        return bool(np.isin(np.flatnonzero(differs), recorded).all())

    def prepared(self, project: Project, settings: Settings) -> "Prepared":
        index, inputs = self.component_index, self.inputs(project, settings)
        if settings.method not in self.by_method:
            self.by_method[settings.method] = self._observed(inputs, settings)
        seen = self.by_method[settings.method]
        group, component = (index.names[name].to_numpy(object) for name in ("group", "component"))
        return Prepared(
            records=self,
            events=seen.events,
            clock=seen.clock,
            fleet=Fleet(group, component, inputs, self.modes, seen.history, self.item),
            notes=(*self.notes, *seen.notes),
            questions=(*self.events.questions, *rework_questions(seen.history, index, settings)),
        )

    def _observed(self, inputs: Inputs, settings: Settings) -> Observed:
        events, doubts = self.events, []
        if method_of(settings).running_plant:
            events, strays = while_kept(events, settings)
            doubts = stray_notes(events, strays) + late_failure_notes(events, settings)
        clock, clock_notes = set_clock(events, settings)
        history, notes = gather_history(
            events, self.register, self.component_index, inputs, clock, settings
        )
        return Observed(events, clock, history, (*clock_notes, *notes, *doubts))


@dataclass(frozen=True)
class Prepared:
    records: Records
    events: Events
    clock: Clock
    fleet: Fleet
    notes: tuple[Note, ...]
    questions: tuple[Question, ...]

    @property
    def component_index(self) -> ComponentIndex:
        return self.records.component_index

    def with_inputs_of(self, project: Project, settings: Settings) -> "Prepared":
        return self.records.prepared(project, settings)


def prepare(project: Project, settings: Settings) -> Prepared:
    events = classify_events(replace(project, settings=settings))
    index = ComponentIndex.of(events)
    given, input_notes = gather_inputs(index, events.components)
    modes, item = gather_modes(index, events.fmea), gather_items(index, events.components)
    notes = (*events.notes, *input_notes)
    records = Records(events, project.machines, index, given, modes, item, notes)
    return records.prepared(project, settings)
