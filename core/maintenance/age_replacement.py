"""Age replacement for a life that is taken as known.

With cp the loss of a planned replacement, cf that of a failure, and L(t) the mean cycle length,

    C(t) = (cp R(t) + cf F(t)) / L(t)

is the loss for each unit of running time. The losses are costs or downtimes. For downtimes the
share of time down is D = C / (1 + C), so one optimum serves both. An infinite age is running to
failure.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..life.distributions import LifeDistribution
from ..numerics.arrays import Floats, Ints, pick, quiet
from ..numerics.solvers import lowest, rising_root

# Replacing what has all but certainly failed already saves nothing that can be measured.
_LAST_SHARE = 1 - 1e-9
_LEAST_SAVING = 1e-9


@dataclass(frozen=True)
class Rates:
    """Planned replacements and failures for each unit of running time."""

    planned: Floats
    failures: Floats

    def loss(self, planned: Floats | float, failure: Floats | float) -> Floats:
        """C, given what one event of each kind costs in each row."""
        # With no planned replacements, their loss need not be known.
        by_plan = np.where(self.planned.T > 0, planned * self.planned.T, 0.0)
        return (by_plan + failure * self.failures.T).T


@quiet()
def rates(life: LifeDistribution, age: Floats | float) -> Rates:
    failing, length = life.cycle(age)
    return Rates((1 - failing) / length, failing / length)


@quiet()
def published_rates(life: LifeDistribution, age: Floats) -> Rates:
    """With the case studies' cycle length t R(t) + MTTF, which gives every part an "optimum"."""
    surviving = life.reliability(age)
    length = (np.where(surviving == 0, 0, age * surviving).T + life.mean).T
    return Rates(surviving / length, (1 - surviving) / length)


def share_down(downtime_rate: Floats) -> Floats:
    """D, from the downtime for each unit of running time."""
    return downtime_rate / (1 + downtime_rate)


def optimal_age(life: LifeDistribution, ratio: Floats) -> Floats:
    """The age with the lowest C when cf/cp is `ratio`; infinite where none beats run to failure.

    >>> optimal_age(LifeDistribution.of("weibull", shape=2.5, scale=1000), np.array([5.0])).round(2)
    array([493.05])
    """
    return optimum(life, ratio)[0]


@quiet()
def optimum(life: LifeDistribution, ratio: Floats) -> tuple[Floats, Floats]:
    """`optimal_age`, and the share of the loss of running to failure that it saves.

    It solves h(t) L(t) - F(t) = 1 / (ratio - 1), whose left side rises as long as the hazard does.
    There C = (cf - cp) h.
    """
    age, saving = np.empty((2, len(life)))
    for rows in life.by_family():
        age[rows], saving[rows] = _optimum(life[rows], ratio[rows])
    return age, saving


def _optimum(life: LifeDistribution, ratio: Floats) -> tuple[Floats, Floats]:
    saving = np.zeros(len(life))
    age = np.where(life.known & ~np.isnan(ratio), np.inf, np.nan)
    last = np.minimum(life.wears_until(), life.quantile(_LAST_SHARE))
    rows = np.flatnonzero((ratio > 1) & (last > 0))
    rows = rows[optimality(life[rows], last[rows], ratio[rows]) > 0]
    wearing, target, top = life[rows], 1 / (ratio[rows] - 1), np.log(last[rows])

    def excess(log_age: Floats, some: Ints) -> tuple[Floats, Floats]:
        part, time = wearing[some], np.exp(log_age)
        failing, length = part.cycle(time)
        pressure = part.hazard(time) * length
        gap = np.maximum(pressure - failing, 0)
        return np.log(gap / target[some]), pressure * part.hazard_elasticity(time) / gap

    start = np.log(wearing.quantile(np.minimum(target / 2, 0.5)))
    root = np.exp(rising_root(excess, top - 80, top, start, tolerance=1e-4))
    saving[rows] = np.maximum(1 - (1 - 1 / ratio[rows]) * wearing.hazard(root) * wearing.mean, 0)
    age[rows] = np.where(saving[rows] > _LEAST_SAVING, root, np.inf)
    return age, saving


@quiet()
def optimality(life: LifeDistribution, age: Floats, ratio: Floats) -> Floats:
    """h L - F - 1/(ratio - 1): below zero while waiting pays, above once it no longer does."""
    failing, length = life.cycle(age)
    return life.hazard(age) * length - failing - 1 / (ratio - 1)


@quiet()
def published_age(life: LifeDistribution, ratio: Floats) -> Floats:
    """The best whole day under `published_rates`; tenths and so on for a life under five days."""
    step = 10 ** np.minimum(np.floor(np.log10(life.mean / 5)), 0)

    def loss(ages: Floats) -> Floats:
        return published_rates(life, ages).loss(1, ratio)

    last = np.maximum(life.quantile(0.9999), step)
    best = np.exp(lowest(lambda x: loss(np.exp(x)), np.log(step), np.log(last)))
    whole = np.maximum(np.floor(best / step)[:, None] + [0, 1], 1) * step[:, None]
    return pick(whole, np.argmin(loss(whole), axis=1))


def reliability_under_plan(life: LifeDistribution, age: float, time: Floats) -> Floats:
    """R(T)^n R(t - nT), n = floor(t/T): the chance of no failure by `time`, a row a life."""
    if np.isinf(age):
        return life.reliability(time[None])
    cycles, rest = np.divmod(time, age)
    return life.reliability(age)[:, None] ** cycles * life.reliability(rest[None])


class Halving(NamedTuple):
    low: float
    high: float
    middle: float
    value: float


def bisection(
    life: LifeDistribution, ratio: float, low: float, high: float, tolerance: float
) -> list[Halving]:
    """The textbook's steps on `optimality`, for one life, until the bracket is within `tolerance`.

    There are none when the function has the same sign at both ends.
    """

    def value(age: float) -> float:
        return float(optimality(life, np.array([age]), np.array([ratio]))[0])

    at_low = value(low)
    if ratio <= 1 or not at_low * value(high) < 0:
        return []
    steps: list[Halving] = []
    while not steps or (high - low > tolerance and len(steps) < 100):
        middle = (low + high) / 2
        steps.append(Halving(low, high, middle, value(middle)))
        low, high = (middle, high) if steps[-1].value * at_low > 0 else (low, middle)
    return steps
