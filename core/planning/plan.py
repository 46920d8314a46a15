"""Project -> Plan: the one pipeline behind every page, report and command."""

import datetime as dt
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..i18n import Wording
from ..model.fields import Stage
from ..model.notes import Key, Note
from ..model.project import Project
from ..model.questions import Question, weightiest
from ..model.results.component import ComponentPlan
from ..model.results.items import Item
from ..model.results.machines import Loss, Machine
from ..model.settings import SETTING_FIELDS, Settings
from ..numerics.arrays import Ints
from ..numerics.memory import collector_paused
from .cautions import caution_notes
from .component_plans import ComponentPlans
from .executor import Progress
from .fits.cache import FitCache
from .history.fleet import Context, Prepared, prepare
from .machines.analysis import MachineAnalysis
from .ranking import rank
from .spares.totals import Budget, Store, total_store
from .stages import Stages
from .storeroom.room import open_storeroom
from .summary import Summary, summarise
from .view import PlanView


@dataclass(frozen=True, eq=False)
class Plan:
    """A project's maintenance plan. `plan["Seal"]` finds a component."""

    project: Project
    stages: Stages = field(repr=False)

    def __getitem__(self, name: str | tuple[str, str]) -> ComponentPlan:
        """By (group, component), or by a name that only one component has."""
        if isinstance(name, tuple):
            return self.stages.plans.one(self.stages.prepared.component_index.row_of[Key(*name)])
        found = [part for part in self.components if part.component == name]
        if len(found) != 1:
            raise KeyError(name)
        return found[0]

    @cached_property
    def view(self) -> PlanView:
        return PlanView(self.stages)

    @property
    def components(self) -> tuple[ComponentPlan, ...]:
        return self.stages.components

    @property
    def machines(self) -> tuple[Machine, ...]:
        """The machines of the log, the one that loses most first."""
        return self.stages.machines.machines

    @property
    def losses(self) -> tuple[Loss, ...]:
        """The stops that are no failures, by cause."""
        return self.stages.machines.losses

    @property
    def items(self) -> tuple[Item, ...]:
        """The store's items, in the order of its files."""
        return self.stages.storeroom.items if self.stages.storeroom else ()

    @property
    def settings(self) -> Settings:
        """The project's, with its what-if values."""
        return self.stages.context.settings

    @property
    def time_unit(self) -> str:
        return self.stages.context.clock.unit

    @property
    def today(self) -> dt.date:
        return self.stages.context.clock.today

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        stages = self.stages
        cautions = caution_notes(self.components, stages.ranking, self.budget, stages.context)
        room = stages.storeroom
        if room and room.uses_budget:
            cautions = (note for note in cautions if note.code != "budget_unused")
        return (
            *self.project.notes,
            *stages.prepared.notes,
            *stages.machines.notes,
            *cautions,
            *(room.notes if room else ()),
        )

    @cached_property
    def questions(self) -> tuple[Question, ...]:
        """At most three, the weightiest first. The plan is made with the first option of each."""
        asked = self.project, self.stages.prepared, self.stages.storeroom
        return weightiest(question for part in asked if part for question in part.questions)

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.view.outcomes)

    @cached_property
    def store(self) -> Store | None:
        return total_store(self.components, self.stages.context)

    @cached_property
    def budget(self) -> Budget | None:
        """The best policies under `stock_budget`, if that is set."""
        amount, stages = self.settings.stock_budget, self.stages
        return None if amount is None else stages.stocked_spares.budget(amount, stages.context)


def wording_of(plan: Plan, language: str | None = None) -> Wording:
    """In the plan's currency and time unit, and by default its language."""
    return Wording(language or plan.settings.language, plan.settings.currency, plan.time_unit)


@collector_paused()
def plan(
    project: Project,
    *,
    previous: Plan | None = None,
    progress: Progress | None = None,
    scheduler: str | None = None,
) -> Plan:
    """Plans every component that the project has data for.

    With the `previous` plan of a like project, only what has changed is worked out again;
    where that is every component, it is done when it is first asked for.
    `progress` is told the share that is done. `scheduler` is the address of a Dask cluster.
    """
    settings = project.settings.changed(project.what_if.settings)
    earlier_room = previous.stages.storeroom if previous else None
    before = previous.stages if previous and _same_history(project, settings, previous) else None
    if before:
        prepared = before.prepared.with_inputs_of(project, settings)
    else:
        prepared = prepare(project, settings)

    ranking, context = rank(prepared.fleet, settings), Context(settings, prepared.clock)
    fit_cache = before.fit_cache if before else FitCache()
    plans = ComponentPlans(prepared.fleet, ranking.critical, context, fit_cache)
    if before and len(stale := _stale(prepared, settings, before)) < len(prepared.fleet):
        plans.update(before.plans, stale, progress, scheduler)
    elif not before or progress or scheduler:
        plans.all(progress, scheduler)

    same_events = before and before.prepared.events is prepared.events
    if before and same_events and before.context.settings.defaults == settings.defaults:
        machines = before.machines
    else:
        keys = prepared.component_index.keys
        whole = [keys[row] for row in np.flatnonzero(prepared.fleet.history.machine)]
        machines = MachineAnalysis(
            prepared.events, project.machines, whole, context.clock, settings
        )
    room = open_storeroom(project, settings, prepared, plans.all, earlier_room)
    return Plan(project, Stages(prepared, ranking, context, plans, machines, room))


def _same_history(project: Project, settings: Settings, previous: Plan) -> bool:
    before, records = previous.project, previous.stages.prepared.records
    return (
        all(table is before.tables[name] for name, table in project.tables.items())
        and "history" not in _stages_changed(settings, previous.settings)
        and records.shape_alike(
            records.inputs(project, settings), previous.stages.plans.fleet.inputs
        )
    )


def _stale(prepared: Prepared, settings: Settings, before: Stages) -> Ints:
    """The rows whose plans cannot be taken over."""
    if before.plans.done is None or "policy" in _stages_changed(settings, before.context.settings):
        return np.arange(len(prepared.fleet))
    now, then = prepared.fleet.inputs.values, before.prepared.fleet.inputs.values
    return np.flatnonzero((now.view(np.int64) != then.view(np.int64)).any(axis=1))


def _stages_changed(settings: Settings, before: Settings) -> set[Stage]:
    return {
        entry.stage
        for name, entry in SETTING_FIELDS.items()
        if getattr(settings, name) != getattr(before, name)
    }
