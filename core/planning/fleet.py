"""A project as arrays: all that the later stages need, for any subset of its components."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Floats, Rows
from ..events import Events, sort_events
from ..notes import Note
from ..project import Project
from ..settings import Settings
from .clock import Clock, set_clock
from .history import History, gather_history
from .method import Method, method_of
from .roster import Inputs, Modes, Roster, gather_inputs, gather_modes

# The history depends on these inputs; the others can change without building it anew.
SHAPING_INPUTS = frozenset({"units", "pool", "present_age", "total_failures", "total_downtime_min"})


@dataclass(frozen=True)
class Fleet(Rows):
    group: np.ndarray
    component: np.ndarray
    inputs: Inputs
    modes: Modes
    history: History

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


@dataclass(frozen=True)
class Prepared:
    """`given` are the inputs before defaults and what-if values."""

    events: Events
    roster: Roster
    given: Inputs
    fleet: Fleet
    clock: Clock
    notes: tuple[Note, ...]

    def with_inputs_of(self, project: Project, settings: Settings) -> "Prepared":
        inputs = _effective(self.given, self.roster, project, settings)
        return replace(self, fleet=replace(self.fleet, inputs=inputs))


def prepare(project: Project, settings: Settings) -> Prepared:
    events = sort_events(replace(project, settings=settings))
    roster = Roster.of(events)
    clock, clock_notes = set_clock(events, settings)
    given, input_notes = gather_inputs(roster, events.components)
    inputs = _effective(given, roster, project, settings)
    history, history_notes = gather_history(events, roster, inputs, clock, settings)
    names = (roster.names[name].to_numpy(object) for name in ("group", "component"))
    fleet = Fleet(next(names), next(names), inputs, gather_modes(roster, events.fmea), history)
    notes = (*events.notes, *clock_notes, *input_notes, *history_notes)
    return Prepared(events, roster, given, fleet, clock, notes)


def _effective(given: Inputs, roster: Roster, project: Project, settings: Settings) -> Inputs:
    what_if = project.what_if.components
    by_row = {roster.index[key]: values for key, values in what_if.items() if key in roster.index}
    return given.changed(settings.defaults, by_row)
