"""What the plan saves on parts, in money or in downtime."""

from dataclasses import dataclass
from functools import cached_property

from ...i18n import Wording
from ...model.results.advice import Change
from ...planning.plan import Plan
from ...planning.summary import Saving, Total

# Shares of today's total: the least that is worth a mention, and the least for a headline.
_NOTICEABLE, _WORTH_A_HEADLINE = 1e-4, 0.02


@dataclass(frozen=True)
class Savings:
    plan: Plan
    say: Wording

    @cached_property
    def in_money(self) -> bool:
        """Savings are told in money, unless downtime is the criterion or is better known."""
        cost, downtime = self.plan.summary.cost, self.plan.summary.downtime_hours
        if not (cost and downtime):
            return bool(cost)
        if self.plan.settings.criterion == "downtime":
            return False
        return bool(cost.firm.mean) or cost.components >= downtime.components

    @property
    def total(self) -> Total | None:
        summary = self.plan.summary
        return summary.cost if self.in_money else summary.downtime_hours

    def amount(self, value: float) -> str:
        return self.say.money(value) if self.in_money else self.say.hours(value)

    def amount_of(self, value: float) -> str:
        """For a sentence, in which hours need the word "downtime"."""
        return (
            self.amount(value) if self.in_money else self.say("overview.of_downtime", hours=value)
        )

    def noticeable(self, saving: Saving) -> bool:
        return bool(self.total and abs(saving.mean) > _NOTICEABLE * self.total.today)

    @property
    def headline(self) -> str:
        """The firm saving, or loss. Empty if that is trivial."""
        total = self.total
        if not total or abs(total.firm.mean) <= _WORTH_A_HEADLINE * total.today:
            return ""
        firm, say = total.firm, self.say
        if firm.mean < 0:
            return say("overview.loses", amount=self.amount_of(-firm.mean))
        spread = ""
        if firm.high - firm.low > 0.01 * firm.mean:
            spread = say("overview.range", low=self.amount(firm.low), high=self.amount(firm.high))
        return say("overview.saves", amount=self.amount_of(firm.mean), range=spread)

    def largest(self, most: int) -> list[tuple[int, Change]]:
        """The rows of the components that change the total most, the largest saving first."""
        return sorted(self._by_size[:most], key=lambda pair: -pair[1].saving)

    @cached_property
    def _by_size(self) -> list[tuple[int, Change]]:
        if not self.total:
            return []
        least = _NOTICEABLE * self.total.today / self.total.components
        changes = [
            outcome and (outcome.cost if self.in_money else outcome.downtime_hours)
            for outcome in self.plan.view.outcomes
        ]
        moving = [(row, one) for row, one in enumerate(changes) if one and abs(one.saving) > least]
        return sorted(moving, key=lambda pair: -abs(pair[1].saving))


def certainty(change: Change) -> str:
    """What a saving rests on: "firm", "trial" or "assumed"."""
    return "assumed" if change.assumed else "trial" if change.trial else "firm"
