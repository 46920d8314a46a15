"""Runs one component's policies through the simulations, beside what the formulas expect."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from .arrays import Floats
from .life.families import FAMILIES
from .planning.spares import Terms, terms_of
from .policy import simulation
from .policy.replacement import rates
from .policy.simulation import StockPath
from .policy.stock import Stock
from .working import Working

MOST_EVENTS = 200_000  # in one year or one stock path; more would keep a page waiting


@dataclass(frozen=True)
class Trial:
    """One figure in each simulated year, and its mean by formula. Both take the fit as true."""

    years: Floats
    expected: float


def _law(working: Working) -> Any:
    life = working.lives.working
    family = FAMILIES[life.family[0]]
    return simulation.life_law(family.name, family.parameters(life.location[0], life.spread[0]))


def try_years(working: Working) -> dict[str, dict[str, Trial]]:
    """Cost, downtime and failures, as far as they are known, for "today" and for the "plan"."""
    year, units, stakes = working.context.year, working.result.units, working.stakes
    weights = {
        "cost": (stakes.cost.planned[0], stakes.cost.failure[0]),
        "downtime": (stakes.downtime.planned[0] / 60, stakes.downtime.failure[0] / 60),
        "failures": (0.0, 1.0),
    }
    trials: dict[str, dict[str, Trial]] = {}
    for policy, age in (("today", working.decision.today), ("plan", working.decision.planned)):
        expected = rates(working.lives.working, age)
        if not (expected.loss(1, 1)[0] * year + 1) * units < MOST_EVENTS:
            return {}
        years = simulation.simulate_years(_law(working), "age", age[0], year, units)
        for figure, (planned, failure) in weights.items():
            if np.isfinite(planned + failure):
                mean = float(expected.loss(planned, failure)[0] * year * units)
                trials.setdefault(figure, {})[policy] = Trial(
                    planned * years.planned + failure * years.failures, mean
                )
    return trials


def stock_of(working: Working, period: int) -> tuple[Terms, Stock]:
    """The stock model of one period, in sets."""
    context, spares = working.context, working.result.spares[period]
    terms = terms_of(working.fleet, context)
    jobs = spares.failure_demand / terms.size, spares.planned_demand / terms.size
    return terms, terms.stock(*jobs, context.settings.period_days, context)


def try_stock(working: Working, period: int) -> dict[str, StockPath]:
    """The stock by day under our policy and the company's, through the same simulated failures."""
    context, spares = working.context, working.result.spares[period]
    per_day, (terms, _) = context.clock.per_day, stock_of(working, period)
    if sum(each.demand for each in working.result.spares) + working.result.units > MOST_EVENTS:
        return {}
    law, horizon = _law(working), spares.end * per_day
    if context.method.renewal_demand:
        events = simulation.simulate_demand(
            law, working.decision.planned[0], working.present_ages(), horizon
        )
    else:
        events = simulation.simulate_patched_demand(law, working.result.units, horizon), np.empty(0)
    failures, planned = (
        np.repeat(time[time >= spares.start * per_day] / per_day - spares.start, int(terms.size[0]))
        for time in events
    )
    on_hand = working.given("on_hand") if period == 0 else None
    policies = {
        "today": (spares.current_q, spares.current_r),
        "plan": (spares.order_quantity, spares.reorder_point),
    }
    return {
        name: simulation.simulate_stock(
            failures, planned, q, r, terms.lead_days[0], int(q + r if on_hand is None else on_hand)
        )
        for name, (q, r) in policies.items()
        if q is not None and r is not None
    }
