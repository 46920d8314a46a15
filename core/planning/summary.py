"""The whole plant's year, today and under the plan."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..model.results.advice import Change, Outcome

# ρ between the errors of two components' savings, which share a prior and a choice of families.
_CORRELATION = 0.1


@dataclass(frozen=True)
class Saving:
    """With its 80 % range."""

    mean: float
    low: float
    high: float


@dataclass(frozen=True)
class Total:
    """Over the `components` that have this figure.

    `assumed` savings rest on an assumed ratio, and those of a `trial` on ages not yet seen.
    """

    today: float
    plan: float
    firm: Saving
    assumed: Saving
    components: int
    trial: Saving


@dataclass(frozen=True)
class Summary:
    """Yearly figures of replacement and failure. Stock is in `Plan.store`."""

    cost: Total | None
    downtime_hours: Total | None
    failures: Total | None


def summarise(of_components: Sequence[Outcome | None]) -> Summary:
    outcomes = [outcome for outcome in of_components if outcome]
    return Summary(
        cost=_total(outcome.cost for outcome in outcomes),
        downtime_hours=_total(outcome.downtime_hours for outcome in outcomes),
        failures=_total(outcome.failures for outcome in outcomes),
    )


def _total(changes: Iterable[Change | None]) -> Total | None:
    known = [change for change in changes if change]
    if not known:
        return None
    return Total(
        today=math.fsum(change.today for change in known),
        plan=math.fsum(change.plan for change in known),
        firm=_saving([change for change in known if not (change.assumed or change.trial)]),
        assumed=_saving([change for change in known if change.assumed]),
        components=len(known),
        trial=_saving([change for change in known if change.trial and not change.assumed]),
    )


def _saving(changes: list[Change]) -> Saving:
    mean = math.fsum(change.saving for change in changes)
    below = _reach([max(change.saving - change.saving_low, 0) for change in changes])
    above = _reach([max(change.saving_high - change.saving, 0) for change in changes])
    return Saving(mean, mean - below, mean + above)


def _reach(reaches: list[float]) -> float:
    """The half-range of a sum, from those r of its terms: sqrt((1 - ρ) Σ r² + ρ (Σ r)²)."""
    apart, together = math.fsum(reach**2 for reach in reaches), math.fsum(reaches) ** 2
    return math.sqrt((1 - _CORRELATION) * apart + _CORRELATION * together)
