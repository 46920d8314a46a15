"""What pages and reports read from a plan, beyond its public results."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from ..events import Events
from ..model.notes import Key
from ..model.results.advice import Outcome
from ..numerics.arrays import Floats
from .machines.analysis import MachineAnalysis
from .ranking import Ranking
from .schedule.jobs import stop_days
from .schedule.table import hours_by_month, schedule_table
from .schedule.work import WorkPlan
from .spares.totals import ServicePoint
from .stages import Stages
from .storeroom.room import Storeroom


@dataclass(frozen=True, eq=False)
class PlanView:
    """Each figure is calculated when it is first asked for. Rows count `Plan.components`."""

    _stages: Stages

    @property
    def events(self) -> Events:
        return self._stages.prepared.events

    @property
    def keys(self) -> list[Key]:
        return self._stages.prepared.component_index.keys

    @property
    def row_of(self) -> dict[Key, int]:
        return self._stages.prepared.component_index.row_of

    @property
    def names(self) -> pd.DataFrame:
        """The `group` and `component` of each row."""
        return self._stages.prepared.component_index.names

    @property
    def ranking(self) -> Ranking:
        return self._stages.ranking

    @property
    def machines(self) -> MachineAnalysis:
        return self._stages.machines

    @property
    def storeroom(self) -> Storeroom | None:
        return self._stages.storeroom

    @cached_property
    def outcomes(self) -> list[Outcome | None]:
        """Each component's, which take a small share of the work of its whole plan."""
        return self._stages.plans.outcomes()

    @cached_property
    def schedule(self) -> pd.DataFrame:
        return schedule_table(self._stages.components, self._stages.context)

    @cached_property
    def hours_by_month(self) -> pd.DataFrame:
        return hours_by_month(self.schedule, self._stages.context)

    @cached_property
    def work(self) -> WorkPlan:
        return WorkPlan(self._stages.plans, self._stages.prepared)

    @property
    def shutdown_days(self) -> Floats:
        """The planned shutdowns within the horizon, in days from today."""
        return stop_days(self._stages.context)

    @cached_property
    def service_curve(self) -> tuple[ServicePoint, ...]:
        return self._stages.stocked_spares.curve()
