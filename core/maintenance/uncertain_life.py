"""Age replacement when the life is uncertain: everything here is averaged over a `Posterior`."""

from dataclasses import dataclass, fields

import numpy as np

from ..life.posterior import Posterior
from ..numerics.arrays import Flags, Floats, Ints, Rows, pick, quiet
from ..numerics.solvers import read_off, refine
from .age_replacement import Rates, optimum, rates

INTERVAL = (0.1, 0.9)
NEAR_BEST = 0.02
WORTHWHILE = 0.05  # the saving that defines the break-even ratio

# A smaller expected saving is finer than a handful of lives can resolve.
LEAST_SAVING = 0.01
# With a known life, a smaller one comes only at an age that hardly any part reaches.
_LEAST_SURE_SAVING = 0.001

_AGES, _REFINEMENT = 19, 24


@dataclass(frozen=True)
class Curves(Rows):
    """The mean `Rates` at ages that are evenly spaced in their logarithm."""

    ages: Floats
    planned: Floats
    failures: Floats
    failures_if_left: Floats

    def loss(self, ratio: Floats) -> Floats:
        """As a share of the loss of running to failure."""
        return (self.planned / ratio[:, None] + self.failures) / self.failures_if_left[:, None]

    def at(self, ages: Floats) -> Rates:
        """The rates at a row of ages each. Past the last age, those of running to failure."""
        first, last = self.ages[:, :1], self.ages[:, -1:]
        place = np.log(ages / first) / np.log(last / first) * (self.ages.shape[1] - 1)
        within, place = ages <= last, np.clip(place, 0, self.ages.shape[1] - 1)
        return Rates(
            np.where(within, read_off(self.planned, place), 0),
            np.where(within, read_off(self.failures, place), self.failures_if_left[:, None]),
        )


@dataclass(frozen=True)
class RateGrid(Rows):
    """The few points from which `Curves` are drawn: (components, ages) but for the last.

    It depends on no cost, so it is kept when costs change.
    """

    log_ages: Floats
    cycles: Floats
    failures: Floats
    failures_if_left: Floats

    def replaced(self, rows: Flags, other: "RateGrid") -> "RateGrid":
        tables = [getattr(self, part.name).copy() for part in fields(self)]
        for table, part in zip(tables, fields(self), strict=True):
            table[rows] = getattr(other, part.name)
        return RateGrid(*tables)

    def curves(self) -> Curves:
        """Interpolated in forms that are smooth from the first age to the last."""
        cycles = np.exp(refine(np.log(self.cycles), _REFINEMENT))
        failures = np.exp(refine(np.log(np.maximum(self.failures, 1e-200)), _REFINEMENT))
        ends = self.log_ages[:, 0], self.log_ages[:, -1]
        ages = np.exp(np.linspace(*ends, cycles.shape[1], axis=1))
        return Curves(ages, np.maximum(cycles - failures, 0), failures, self.failures_if_left)


@dataclass(frozen=True)
class Choice(Rows):
    """Infinite ages mean never. `best_age` is the best finite one, whether it pays or not."""

    age: Floats
    best_age: Floats
    near_low: Floats
    near_high: Floats
    break_even: Floats


@quiet()
def rate_grid(posterior: Posterior, earliest: Floats | None = None) -> RateGrid:
    """From an age that hardly any part fails by, or from well below the `earliest` optimum."""
    lives = posterior.lives
    young, old, middle = (
        posterior.quantiles(lives.quantile(share), [level])[:, 0]
        for share, level in ((0.003, 0.3), (0.999, 0.7), (0.5, 0.5))
    )
    first = np.maximum(young, middle * 1e-4)
    before = (first if earliest is None else earliest) * (young / middle) ** 0.2
    first = np.minimum(first, np.maximum(before * (1 - 2 * NEAR_BEST), middle * 1e-9))
    log_ages = np.linspace(np.log(first), np.log(old), _AGES, axis=1)
    mean = mean_rates(posterior, np.exp(log_ages))
    if_left = posterior.mean(1 / lives.mean)
    return RateGrid(log_ages, mean.planned + mean.failures, mean.failures, if_left)


@quiet()
def choose_age(
    posterior: Posterior, ratio: Floats, grid: RateGrid | None = None
) -> tuple[Choice, Curves]:
    """The age with the lowest mean loss, or running to failure, and how wide the choice is.

    It minimises E[(R(t) + ratio F(t)) / L(t)] over the posterior. `ratio` is cf/cp, (components,).
    """
    grid, sure = grid or rate_grid(posterior), posterior.groups.sizes == 1
    coarse = grid.cycles + (ratio[:, None] - 1) * grid.failures
    # A sure life has an exact optimum, and a very dear failure one below the grid.
    exact = sure | (coarse[:, 0] <= coarse.min(axis=1) * (1 + 2 * NEAR_BEST))
    earliest, sure_saving = np.full((2, len(ratio)), np.nan)
    if exact.any():
        some = posterior[exact]
        optima, savings = optimum(some.lives, ratio[exact][some.groups.owner])
        earliest[exact], sure_saving[exact] = (
            some.quantiles(optima, [0.01])[:, 0],
            some.mean(savings),
        )
        grid = grid.replaced(exact, rate_grid(some, earliest[exact]))
    curves = grid.curves()
    loss = curves.loss(ratio)
    best = np.argmin(loss, axis=1)
    least, best_age = pick(loss, best), _between(curves.ages, loss, best)
    pays = np.where(sure, sure_saving > _LEAST_SURE_SAVING, least < 1 - LEAST_SAVING)
    age = np.where(pays, np.where(sure, earliest, best_age), np.inf)

    limit = np.minimum(least, 1) * (1 + NEAR_BEST)
    near = loss <= limit[:, None]
    first, last = np.argmax(near, axis=1), near.shape[1] - 1 - np.argmax(near[:, ::-1], axis=1)
    near_low = np.where(pays, np.minimum(pick(curves.ages, first), age), np.nan)
    near_high = np.where(limit >= 1, np.inf, np.maximum(pick(curves.ages, last), age))

    room = (1 - WORTHWHILE) * curves.failures_if_left[:, None] - curves.failures
    break_even = np.where(room > 0, curves.planned / room, np.inf).min(axis=1)
    return Choice(age, best_age, near_low, np.where(pays, near_high, np.nan), break_even), curves


@quiet()
def optimum_range(posterior: Posterior, ratio: Floats) -> tuple[Floats, Floats, Floats]:
    """The 80 % interval of the true optimum, and the probability that no age is `WORTHWHILE`."""
    optima, savings = optimum(posterior.lives, ratio[posterior.groups.owner])
    low, high = posterior.quantiles(optima, INTERVAL).T
    return low, high, np.minimum(posterior.mean((savings < WORTHWHILE).astype(float)), 1)


def _between(ages: Floats, loss: Floats, best: Ints) -> Floats:
    """The vertex of the parabola through the lowest point and its neighbours."""
    inner = np.clip(best, 1, ages.shape[1] - 2)
    before, at, after = (pick(loss, inner + side) for side in (-1, 0, 1))
    shift = np.clip(np.nan_to_num((before - after) / (2 * (before - 2 * at + after))), -1, 1)
    return pick(ages, inner) * (ages[:, 1] / ages[:, 0]) ** shift


def candidate_rates(posterior: Posterior, age: Floats) -> Rates:
    """Each candidate life's rates at its component's age, or row of ages."""
    return rates(posterior.lives, posterior.groups.each(age))


@quiet()
def mean_rates(posterior: Posterior, ages: Floats) -> Rates:
    """At a row of ages for each component."""

    def total(some: Posterior) -> Floats:
        def weighted(entries: slice, owner: Ints) -> Floats:
            failing, length = some.lives[entries].cycle(ages[owner])
            cycles = some.weight[entries, None] / length
            return np.hstack([cycles, cycles * failing])

        return some.groups.sum_of(weighted, [2 * ages.shape[1]])

    totals = (total(posterior.where(rows)) for rows in posterior.lives.by_family())
    cycles, failures = np.hsplit(sum(totals, np.zeros((len(ages), 2 * ages.shape[1]))), 2)
    return Rates(np.maximum(cycles - failures, 0), failures)


@quiet()
def chance_of_gain(posterior: Posterior, age: Floats, ratio: Floats) -> Floats:
    """The probability that replacing at `age` beats running to failure."""
    ratios = ratio[posterior.groups.owner]
    gains = candidate_rates(posterior, age).loss(1, ratios) < ratios / posterior.lives.mean
    return np.minimum(posterior.mean(gains.astype(float)), 1.0)
