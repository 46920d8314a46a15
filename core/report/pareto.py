"""One group's Pareto ranking, in words."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..i18n import Text, Wording
from ..model.results.component import Level
from ..planning.plan import Plan
from .sentences import Headline


@dataclass(frozen=True)
class Pareto:
    """For a plan that has a measure to rank by."""

    plan: Plan
    group: str
    say: Wording

    @staticmethod
    def groups(plan: Plan) -> list[str]:
        """The group that weighs most comes first."""
        ranking, names = plan.view.ranking, plan.view.names
        totals = names.assign(value=ranking.measures[ranking.by or ""]).groupby("group").value.sum()
        return totals.sort_values(ascending=False, kind="stable").index.tolist()

    @cached_property
    def values(self) -> np.ndarray:
        ranking = self.plan.view.ranking
        return np.nan_to_num(ranking.measures[ranking.by or ""])

    @cached_property
    def rows(self) -> list[int]:
        """The group's components, the largest first."""
        members = np.flatnonzero(self.plan.view.names.group == self.group)
        return members[np.argsort(-self.values[members], kind="stable")].tolist()

    @cached_property
    def critical(self) -> list[int]:
        return np.compress(self.plan.view.ranking.critical[self.rows], self.rows).tolist()

    @cached_property
    def things(self) -> str:
        """What is ranked."""
        machines = all(self.plan.components[row].level is Level.MACHINE for row in self.rows)
        return "machines" if machines else "components"

    def write(self, value: float) -> str:
        by = self.plan.view.ranking.by or ""
        return {"cost": self.say.money, "downtime": self.say.minutes}.get(by, self.say.number)(
            float(value)
        )

    def answer(self) -> str:
        say, total = self.say, self.values[self.rows].sum()
        measure = Text(f"criticality.of.{self.plan.view.ranking.by}")
        if not total:
            return say("criticality.unmeasured", measure=measure)
        key = "alone" if len(self.rows) == 1 else "answer_in" if self.group else "answer"
        return say(
            f"criticality.{key}",
            count=len(self.critical),
            all=len(self.rows),
            share=say.percent(self.values[self.critical].sum() / total, 2),
            measure=measure,
            group=self.group,
            things=Text(f"criticality.things.{self.things}"),
            first=self.plan.components[self.rows[0]].component,
        )

    def headlines(self) -> list[Headline]:
        say, ranking, first = self.say, self.plan.view.ranking, self.rows[0]
        overruled = int((ranking.critical != ranking.within_cut)[self.rows].sum())
        detail = (
            say("criticality.overruled", count=overruled)
            if overruled
            else say("overview.of_all", count=len(self.rows))
        )
        return [
            Headline(
                say(f"criticality.critical_{self.things}"), say.number(len(self.critical)), detail
            ),
            Headline(
                say("criticality.total", measure=Text(f"choice.{ranking.by}")),
                self.write(self.values[self.rows].sum()),
            ),
            Headline(
                say("criticality.largest"),
                self.write(self.values[first]),
                self.plan.components[first].component,
            ),
        ]
