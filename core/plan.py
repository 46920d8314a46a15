"""Project -> Plan: the one pipeline behind every page, report and command."""

import datetime as dt
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from .arrays import Ints
from .notes import Key, Note
from .planning.fleet import SHAPING_INPUTS, Context, Prepared, prepare
from .planning.ranking import Ranking, rank
from .planning.remarks import remarks
from .planning.running import Progress, run
from .planning.schedule import schedule_table
from .planning.store import Budget, Shelves, Store, total_store
from .planning.study import Studies
from .planning.summary import Summary, summarise
from .project import Project
from .results import ComponentPlan
from .settings import SETTING_FIELDS, Settings
from .wording import Wording

# A change to these leaves every component's plan as it was...
_PLANT_SETTINGS = frozenset({"language", "currency", "pareto_by", "pareto_share", "stock_budget"})
# ...and a change to these, at least its history.
_POLICY_SETTINGS = _PLANT_SETTINGS | {
    "assumed_ratio",
    "criterion",
    "downtime_cost_factor",
    "demand_model",
    "fitting",
    "horizon_days",
    "method",
    "lead_time_factor",
    "service_level",
    "stop_every_weeks",
    "stop_saving",
    "stops",
}


@dataclass(frozen=True, eq=False)
class Internals:
    """What pages and reports draw on beyond the results. It may change in any release."""

    prepared: Prepared
    ranking: Ranking
    context: Context
    studies: Studies
    components: tuple[ComponentPlan, ...]

    @cached_property
    def shelves(self) -> Shelves:
        return Shelves.of(self.components, self.prepared.fleet, self.context)

    @cached_property
    def schedule(self) -> pd.DataFrame:
        return schedule_table(self.components, self.context)


@dataclass(frozen=True, eq=False)
class Plan:
    """A project's maintenance plan. `plan["Seal"]` finds a component."""

    project: Project
    internals: Internals = field(repr=False)

    def __getitem__(self, name: str | tuple[str, str]) -> ComponentPlan:
        """By (group, component), or by a name that only one component has."""
        if isinstance(name, tuple):
            return self.components[self.internals.prepared.roster.index[Key(*name)]]
        found = [each for each in self.components if each.component == name]
        if len(found) != 1:
            raise KeyError(name)
        return found[0]

    @property
    def components(self) -> tuple[ComponentPlan, ...]:
        return self.internals.components

    @property
    def settings(self) -> Settings:
        """The project's, with its what-if values."""
        return self.internals.context.settings

    @property
    def time_unit(self) -> str:
        return self.internals.context.clock.unit

    @property
    def today(self) -> dt.date:
        return self.internals.context.clock.today

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        inner = self.internals
        own = remarks(self.components, inner.ranking, self.budget, inner.context)
        return (*self.project.notes, *inner.prepared.notes, *own)

    @cached_property
    def summary(self) -> Summary:
        return summarise(self.components)

    @cached_property
    def store(self) -> Store | None:
        return total_store(self.components, self.internals.context)

    @cached_property
    def budget(self) -> Budget | None:
        """The best policies under `stock_budget`, if that is set."""
        amount, inner = self.settings.stock_budget, self.internals
        return None if amount is None else inner.shelves.budget(amount, inner.context)


def wording_of(plan: Plan, language: str | None = None) -> Wording:
    """In the plan's currency and time unit, and by default its language."""
    return Wording(language or plan.settings.language, plan.settings.currency, plan.time_unit)


def plan(
    project: Project,
    *,
    previous: Plan | None = None,
    progress: Progress | None = None,
    scheduler: str | None = None,
) -> Plan:
    """Plans every component that the project has data for.

    With the `previous` plan of a like project, only what has changed is worked out again.
    `progress` is told the share that is done. `scheduler` is the address of a Dask cluster.
    """
    settings = project.settings.changed(project.what_if.settings)
    if previous and _same_history(project, settings, previous):
        prepared = previous.internals.prepared.with_inputs_of(project, settings)
        components, stale = list(previous.components), _stale(prepared, settings, previous)
    else:
        prepared, previous = prepare(project, settings), None
        components, stale = [], np.arange(len(prepared.roster))

    ranking = rank(prepared.fleet, settings)
    context = Context(settings, prepared.clock)
    studies = previous.internals.studies if previous else Studies()
    fresh = run(prepared.fleet, ranking.critical, stale, context, studies, progress, scheduler)
    if previous is None:
        return Plan(project, Internals(prepared, ranking, context, studies, tuple(fresh)))
    for row in np.flatnonzero(ranking.critical != previous.internals.ranking.critical):
        components[row] = replace(components[row], critical=bool(ranking.critical[row]))
    for row, each in zip(stale, fresh, strict=True):
        components[row] = each
    return Plan(project, Internals(prepared, ranking, context, studies, tuple(components)))


def _same_history(project: Project, settings: Settings, previous: Plan) -> bool:
    def what_ifs(each: Project) -> set[tuple[Key, str, object]]:
        changed = each.what_if.components.items()
        return {
            (key, name, own[name]) for key, own in changed for name in SHAPING_INPUTS & set(own)
        }

    before = previous.project
    return (
        all(table is before.tables[name] for name, table in project.tables.items())
        and _changed(settings, previous.settings) <= _POLICY_SETTINGS
        and settings.defaults == previous.settings.defaults
        and what_ifs(project) == what_ifs(before)
    )


def _stale(prepared: Prepared, settings: Settings, previous: Plan) -> Ints:
    if not _changed(settings, previous.settings) <= _PLANT_SETTINGS:
        return np.arange(len(prepared.roster))
    now, before = prepared.fleet.inputs.values, previous.internals.prepared.fleet.inputs.values
    return np.flatnonzero((now.view(np.int64) != before.view(np.int64)).any(axis=1))


def _changed(settings: Settings, before: Settings) -> set[str]:
    return {name for name in SETTING_FIELDS if getattr(settings, name) != getattr(before, name)}
