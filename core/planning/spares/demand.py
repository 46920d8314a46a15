"""From the life and the planned age to the demand for spares."""

from dataclasses import dataclass

import numpy as np

from ...maintenance.age_replacement import rates
from ...maintenance.renewal import renewals
from ...numerics.arrays import Floats, Ints, quiet
from ..advice.decision import Decision
from ..fits.lives import Lives
from ..history.fleet import Context, Fleet


@dataclass(frozen=True)
class Demand:
    """Jobs in each period, a row for each component; `rows` are those whose demand is known.

    `variation` (rows,) is the squared coefficient of variation of the expected failures, which is 0
    where the life is taken as known.
    """

    rows: Ints
    failures: Floats
    planned: Floats
    by_renewal: Floats
    by_hazard: Floats
    variation: Floats


@quiet()
def forecast(fleet: Fleet, lives: Lives, decision: Decision, context: Context) -> Demand:
    settings, period = context.settings, context.settings.period_days * context.clock.per_day
    rows = np.flatnonzero(lives.effective.known & ~lives.machine & np.isfinite(period))
    life, units = lives.effective[rows], fleet.history.units[rows]
    failures, planned = renewals(
        life, decision.planned[rows], units, np.full(len(rows), period), settings.periods
    )
    as_fitted = life if context.method.exact_cycle else lives.life[rows].otherwise(life)
    edges = period * np.arange(settings.periods + 1)[None]
    by_hazard = fleet.units[rows, None] * np.diff(as_fitted.cumulative_hazard(edges))
    variation = np.zeros(len(rows))
    if context.method.running_plant:
        long_run = rates(life, decision.planned[rows])
        failing, replacing, variation = (part[rows] for part in _job_rates(fleet, lives, decision))
        run = np.full(len(rows), period) * fleet.units[rows]
        failures = _at_rate(failures, long_run.failures, failing, run)
        planned = _at_rate(planned, long_run.planned, replacing, run)
    if context.method.renewal_demand:
        return Demand(rows, failures, planned, failures + planned, by_hazard, variation)
    return Demand(
        rows, by_hazard, np.zeros_like(by_hazard), failures + planned, by_hazard, variation
    )


def _job_rates(fleet: Fleet, lives: Lives, decision: Decision) -> tuple[Floats, Floats, Floats]:
    """The mean rates at which a unit takes a spare, on failure and by plan, and the `variation`.

    A rate that is a plain count of n failures has a variation of 1/n.
    """
    posterior, today, history = lives.posterior, lives.today, fleet.history
    failing = posterior.mean(decision.rates.failures)
    scatter = posterior.mean((decision.rates.failures - failing[posterior.groups.owner]) ** 2)
    counted = ~lives.modelled & np.isnan(fleet.inputs["failures_per_month"])
    renewing = np.maximum(history.failures - history.counts.repaired, 0)
    failing = failing * np.where(
        counted & (renewing < history.failures), renewing / history.failures, 1
    )
    failing += today.rework
    as_today = posterior.groups.sum(decision.rates.failures != today.rates.failures) == 0
    counted |= today.counted & as_today
    variation = np.where(counted, 1 / np.maximum(renewing, 1), scatter / failing**2)
    pace = np.where(fleet.units > 0, today.load / fleet.units, 1)
    replacing = posterior.mean(decision.rates.planned)
    return failing * pace, replacing * pace, np.where(np.isfinite(variation), variation, 0)


def _at_rate(jobs: Floats, fitted: Floats, wanted: Floats, run: Floats) -> Floats:
    """Jobs by period that came from a life with the `fitted` long-run rate, at the `wanted` one.

    The timing is kept. What is missing is spread evenly over the time that all units `run`.
    """
    kept = np.where(wanted < fitted, wanted / fitted, 1)
    return jobs * kept[:, None] + (np.maximum(wanted - fitted, 0) * run)[:, None]
