"""The likelihood of all that records can show of a life, for many components at once.

With f the density, R the reliability and L(t) the integral of R from 0 to t, every observation is
a product of four kinds of `Term`, some with a power of -1:

    a failure at t                         f(t)
    a suspension at t                      R(t)
    a failure between t1 and t2            R(t1) - R(t2)
    watched only from age e                1 / R(e)

A log is a window on a plant that was already running. Where parts are replaced at age a (infinite
if they are not), the part in place when the window opens has an age with density R(t) / L(a), as
in any steady renewal process. So the time x to a unit's first event contributes:

    a failure                              (R(x) - R(a)) / L(a)
    a planned replacement                  R(a) / L(a)
    no event by x                          (L(a) - L(x)) / L(a)
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Flags, Floats, Groups, Ints, Ragged, quiet
from .data import LifeData
from .families import FAMILIES, NORMAL, POSITIVE_NORMAL, Family
from .standards import Extreme, Gauss

# Of an area under R, a smaller share than this is lost to rounding.
_RESOLVED = 1e-11

Formula = Callable[[Family, Floats, Floats, Floats, Floats], Floats]


class Term(IntEnum):
    """A factor of the likelihood, at a `time` and an `upper` time."""

    DENSITY = 0  # f(time)
    SURVIVAL = 1  # R(time)
    ENDED_BY = 2  # 1 - R(upper) / R(time)
    AREA = 3  # L(upper) - L(time)


class Factors(NamedTuple):
    """Terms of one kind in any order, each with the row of its component and its power."""

    term: Term
    owner: Ints
    time: ArrayLike
    upper: ArrayLike = np.inf
    power: ArrayLike = 1.0


def of_lives(
    owner: Ints, time: Floats, upper: Floats, count: Floats, entry: Floats
) -> list[Factors]:
    """Lives that ended from `time` to `upper`, and were watched from age `entry`. Shapes (lives,).

    A failure at a known age has `upper` equal to `time`, and a suspension an infinite one.
    """
    exact, ended = upper == time, np.isfinite(upper) & (upper > time)
    return [
        Factors(Term.DENSITY, owner, time, power=count * exact),
        Factors(Term.SURVIVAL, owner, time, power=count * ~exact),
        Factors(Term.ENDED_BY, owner, time, upper, count * ended),
        Factors(Term.SURVIVAL, owner, entry, power=-count),
    ]


def of_first_intervals(
    owner: Ints, time: Floats, age: Floats, failed: Flags, planned: Flags, count: Floats
) -> list[Factors]:
    """The `time` from the start of the window to each unit's first event, or to its end if none.

    `age` is the one at which the unit is replaced, and is above `time`. Shapes (units,).
    """
    return [
        Factors(
            Term.SURVIVAL, owner, np.where(failed, time, age), power=count * (failed | planned)
        ),
        Factors(Term.ENDED_BY, owner, time, age, count * failed * np.isfinite(age)),
        Factors(Term.AREA, owner, time, age, count * ~(failed | planned)),
        Factors(Term.AREA, owner, 0.0, age, -count),
    ]


@dataclass(frozen=True)
class Likelihood(Ragged):
    """Each component's terms, with equal ones merged. Times are in the plan's unit."""

    groups: Groups
    term: Ints
    time: Floats
    upper: Floats
    power: Floats

    @classmethod
    def gather(cls, size: int, factors: Iterable[Factors]) -> Self:
        """For `size` components."""
        columns = np.hstack([_needed(one) for one in factors])
        columns = columns[:, np.lexsort(columns[[3, 2, 0, 1]])]
        starts = np.flatnonzero(np.append(True, (columns[:4, 1:] != columns[:4, :-1]).any(axis=0)))
        starts = starts[: columns.shape[1]]
        power = np.add.reduceat(columns[4], starts)
        term, owner, time, upper = columns[:4, starts[power != 0]]
        groups = Groups.of_owners(owner.astype(np.int64), size)
        return cls(groups, term.astype(np.int64), time, upper, power[power != 0])

    @classmethod
    def of(cls, samples: LifeData) -> Self:
        """Of failures and suspensions alone."""
        term = np.where(samples.failed, Term.DENSITY, Term.SURVIVAL)
        return cls(samples.groups, term, samples.time, np.full(len(term), np.inf), samples.count)

    @cached_property
    def right_censored(self) -> Flags:
        """Whether a component has failures at known ages and suspensions, and nothing else."""
        return self.groups.sum((self.term > Term.SURVIVAL) | (self.power < 0)) == 0

    @cached_property
    def by_term(self) -> dict[Term, Self]:
        return {term: self.where(self.term == term) for term in Term}

    @cached_property
    def longest(self) -> Floats:
        """Each component's greatest finite time, shape (components,)."""
        return self.groups.max(np.where(np.isfinite(self.upper), self.upper, self.time))

    @quiet()
    def log(self, family: Family, location: Floats, spread: Floats) -> Floats:
        """ln of the likelihood on a grid of lives for each component; -inf where it vanishes.

        `location` is (components, rows, columns). `spread` is the same or, which is quicker,
        (components, rows, 1).
        """
        total = _SHORT_CUTS.get(family.standard, _any_terms)(self, family, location, spread)
        for term, formula in ((Term.ENDED_BY, _log_ended_by), (Term.AREA, _log_area)):
            total = total + self.by_term[term].sum(formula, family, location, spread)
        return np.where(total < np.inf, total, -np.inf)

    def log_at(self, family: Family, location: Floats, spread: Floats) -> Floats:
        """`log` at one life for each component, shape (components,); NaN where there is none."""
        height = self.log(family, location[:, None, None], spread[:, None, None])[:, 0, 0]
        return np.where(np.isfinite(height), height, np.nan)

    def sum(self, formula: Formula, family: Family, location: Floats, spread: Floats) -> Floats:
        """Over each component's terms: power x formula(family, location, spread, time, upper)."""

        def terms(entries: slice, owner: Ints) -> Floats:
            time, upper, power = (
                column[entries, None, None] for column in (self.time, self.upper, self.power)
            )
            return power * formula(family, location[owner], spread[owner], time, upper)

        return self.groups.sum_of(terms, location.shape[1:])


def _needed(factors: Factors) -> Floats:
    """The columns of those that are not 1 whatever the life, shape (5, factors)."""
    term, _, time, _, power = columns = np.broadcast_arrays(*factors)
    needed = (power != 0) & ((time > 0) | (term != Term.SURVIVAL))
    return np.array([column[needed] for column in columns], dtype=float)


def _any_terms(data: Likelihood, family: Family, location: Floats, spread: Floats) -> Floats:
    """The DENSITY and SURVIVAL terms, one by one."""
    densities = data.by_term[Term.DENSITY].sum(_log_density, family, location, spread)
    return densities - data.by_term[Term.SURVIVAL].sum(_hazard, family, location, spread)


def _extreme_terms(data: Likelihood, family: Family, location: Floats, spread: Floats) -> Floats:
    """The same for a Weibull, whose sum of hazards is found once for each spread."""
    if not family.logarithmic:
        return _any_terms(data, family, location, spread)
    failed = data.by_term[Term.DENSITY]
    failures, log_times = (
        failed.groups.sum(failed.power * values)[:, None, None]
        for values in (1, np.log(failed.time))
    )
    top = np.broadcast_to(np.log(data.longest)[:, None, None], spread.shape)
    at_top = data.where(data.term <= Term.SURVIVAL).sum(_hazard, family, top, spread)
    hazard = np.exp(np.log(np.maximum(at_top, 0)) + (top - location) / spread)
    log_rates = (log_times - failures * location) / spread - failures * np.log(spread) - log_times
    return log_rates - hazard


def _gauss_terms(data: Likelihood, family: Family, location: Floats, spread: Floats) -> Floats:
    """The same for a normal or lognormal, whose failures enter by their mean and variance."""
    failed = data.by_term[Term.DENSITY]
    groups, points = failed.groups, family.axis(failed.time)
    failures = groups.sum(failed.power)
    mean = groups.sum(failed.power * points) / np.maximum(failures, 1)
    squares = groups.sum(failed.power * (points - groups.each(mean)) ** 2)
    stretch = groups.sum(failed.power * np.log(family.stretch(failed.time)))
    failures, mean, squares, stretch = np.array([failures, mean, squares, stretch])[..., None, None]
    at_mean = Gauss.log_density((mean - location) / spread) - np.log(spread)
    densities = failures * at_mean - squares / (2 * spread**2) - stretch
    return densities - data.by_term[Term.SURVIVAL].sum(_hazard, family, location, spread)


_SHORT_CUTS = {Extreme: _extreme_terms, Gauss: _gauss_terms}


def _log_density(
    family: Family, location: Floats, spread: Floats, time: Floats, _upper: Floats
) -> Floats:
    return family.log_density(location, spread, time)


def _hazard(
    family: Family, location: Floats, spread: Floats, time: Floats, _upper: Floats
) -> Floats:
    return family.cumulative_hazard(location, spread, time)


def _log_ended_by(
    family: Family, location: Floats, spread: Floats, time: Floats, upper: Floats
) -> Floats:
    before, after = (family.cumulative_hazard(location, spread, age) for age in (time, upper))
    return np.log(-np.expm1(np.fmin(before - after, -1e-300)))


def _log_area(
    family: Family, location: Floats, spread: Floats, time: Floats, upper: Floats
) -> Floats:
    """Far in the tail, where the difference cancels, it is taken as R(time) / h(time)."""
    positive = FAMILIES[POSITIVE_NORMAL] if family is FAMILIES[NORMAL] else family
    area = np.empty(location.shape)
    bounded, begun = np.isfinite(upper[:, 0, 0]), time[:, 0, 0] > 0
    area[~bounded] = positive.mean(location[~bounded], spread[~bounded])
    area[bounded] = positive.cycle(location[bounded], spread[bounded], upper[bounded])[1]
    log_area = np.log(area)
    start = location[begun], spread[begun], time[begun]
    rest = area[begun] - positive.cycle(*start)[1]
    reach = np.fmin(1 / positive.hazard(*start), (upper - time)[begun])
    tail = np.log(reach) - positive.cumulative_hazard(*start)
    log_area[begun] = np.where(rest > _RESOLVED * area[begun], np.log(rest), tail)
    if positive is not family:
        log_area -= family.cumulative_hazard(location, spread, np.zeros(1))
    return log_area
