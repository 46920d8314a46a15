"""The posterior of one family under any `Likelihood`, by a grid that closes in on it.

The coordinates (v, u) are those of `Family.at`: for a Weibull, ln(scale) and ln(1 / shape). Each
row of a component's grid has one u and its own range of v, so the grid follows the curved ridge
that heavy censoring gives. A Fibonacci lattice is then carried through the marginal distribution of
u and the conditional one of v, which gives candidate lives of equal weight.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ...numerics.arrays import Flags, Floats, Ints, Rows, quiet
from ...numerics.solvers import read_off, refine
from ..families import Family
from ..likelihood import Likelihood, Term
from ..standards import Gauss

NODES, _STRIDE = 89, 55
SPREAD_LEVELS = (np.arange(NODES) + 0.5) / NODES
LOCATION_LEVELS = (np.arange(NODES) * _STRIDE + 27) % NODES / NODES + 0.5 / NODES

LOG_SPREAD_LIMITS = (np.log(1e-6), np.log(20))
TYPICAL_SPREAD, LOG_SPREAD_SD, FLAT_SD = 0.7, 0.8, 10.0
_ROWS, _COLUMNS, _REFINEMENT = 15, 13, 2
_REACH = 3.8  # deviations that the first grid spans on each side
_DROP = _REACH**2 / 2  # a point so far below the peak, in ln(density), is negligible...
_OPEN = 5.0  # ...and an edge within this of it cuts off too much
_ENOUGH = 5  # points of a row, or rows, that are not negligible
_MOST_PASSES = 30


@dataclass(frozen=True)
class Priors(Rows):
    """Independent normals on v and on u for each component: their means and deviations."""

    location: Floats
    location_sd: Floats
    log_spread: Floats
    log_spread_sd: Floats

    @classmethod
    def usual(cls, data: Likelihood, log_spread_sd: float = LOG_SPREAD_SD) -> Self:
        """For a part of which nothing else is known: all but flat on v, and mild wear on u."""
        ones = np.ones(len(data))
        centre = np.log(data.longest)
        return cls(centre, FLAT_SD * ones, np.log(TYPICAL_SPREAD) * ones, log_spread_sd * ones)

    @classmethod
    def flat(cls, data: Likelihood) -> Self:
        return cls.usual(data, FLAT_SD)

    def log_density(self, v: Floats, u: Floats) -> Floats:
        """At points whose first axis is the components."""

        def normal(x: Floats, mean: Floats, sd: Floats) -> Floats:
            return (Gauss.log_density((x.T - mean) / sd) - np.log(sd)).T

        return normal(v, self.location, self.location_sd) + normal(
            u, self.log_spread, self.log_spread_sd
        )


@quiet()
def integrate(data: Likelihood, family: Family, priors: Priors) -> tuple[Floats, Floats, Floats]:
    """v and u of the candidates, each (components, NODES), and ln of each component's evidence."""
    u, v, density = _close_in(data, family, priors)
    marginal = _log_integral(v, density)
    evidence = _log_integral(u, marginal)

    components = np.arange(len(data))[:, None]
    place = _inverse(marginal, components, SPREAD_LEVELS)
    below = np.minimum(place.astype(np.int64), _ROWS - 2)
    density, v = density.reshape(-1, _COLUMNS), v.reshape(-1, _COLUMNS)
    # Between two rows, a quantile of v is nearly a straight line in the spread.
    row = components * _ROWS + below + np.arange(2)[:, None, None]
    first, width = v[:, 0], v[:, 1] - v[:, 0]
    lower, higher = first[row] + _inverse(density, row, LOCATION_LEVELS) * width[row]
    step = u[:, 1:2] - u[:, :1]
    share = np.expm1((place - below) * step) / np.expm1(step)
    return lower + share * (higher - lower), u[:, :1] + place * step, evidence


def _log_integral(points: Floats, log_density: Floats) -> Floats:
    """Along the last axis. SciPy's `logsumexp` takes ten times as long."""
    peak = log_density.max(axis=-1)
    total = np.exp(log_density - peak[..., None]).sum(axis=-1)
    return peak + np.log(total * (points[..., 1] - points[..., 0]))


def _inverse(log_density: Floats, row: Ints, levels: Floats) -> Floats:
    """Quantiles, as column numbers, of each `row` of a density: refined, and then log-linear."""
    drop = np.fmin(log_density.max(axis=1, keepdims=True) - log_density, 600)
    # A tail falls so steeply that it would make the interpolation ring.
    heights = np.fmax(-20 * np.expm1(refine(np.log1p(drop / 20), _REFINEMENT)), -600)
    slopes = np.diff(heights)
    masses = np.exp(heights[:, :-1]) * np.where(np.abs(slopes) > 1e-9, np.expm1(slopes) / slopes, 1)
    masses /= masses.sum(axis=1, keepdims=True)
    reached = np.cumsum(masses, axis=1)
    first = row * reached.shape[1]
    at = _first_to_reach(reached, first, levels)
    share = np.clip(1 - (reached.take(at) - levels) / masses.take(at), 0, 1)
    slope = slopes.take(at)
    within = np.where(np.abs(slope) > 1e-9, np.log1p(share * np.expm1(slope)) / slope, share)
    return (at - first + within) / _REFINEMENT


def _first_to_reach(reached: Floats, first: Ints, levels: Floats) -> Ints:
    """The flat index at which the rising row that starts at `first` reaches a level, or ends."""
    at, left = first + np.zeros(levels.shape, dtype=np.int64), reached.shape[1]
    while half := left // 2:
        at += half * (reached.take(at + (half - 1)) < levels)
        left -= half
    return at


def _close_in(data: Likelihood, family: Family, priors: Priors) -> tuple[Floats, Floats, Floats]:
    """u (components, rows), and v and ln of the posterior density (components, rows, columns)."""
    u_range = np.clip(_first_u_range(data, priors), *LOG_SPREAD_LIMITS)
    v_range = _first_v_range(data, priors, np.exp(_points(u_range, _ROWS)))
    found = [np.empty((len(data), _ROWS, *columns)) for columns in ((), (_COLUMNS,), (_COLUMNS,))]
    rows = np.arange(len(data))
    for _ in range(_MOST_PASSES):
        u, v = _points(u_range, _ROWS), _points(v_range, _COLUMNS)
        density = data[rows].log(family, *family.at(v, u[..., None]))
        density = np.maximum(density + priors[rows].log_density(v, u[..., None]), -1e300)
        found[0][rows], found[1][rows], found[2][rows] = u, v, density

        v_range, v_points, v_open = _bracket(v, density)
        marginal = _log_integral(v, density)
        wanted, u_points, _ = _bracket(u, marginal)
        wanted = np.clip(wanted, *LOG_SPREAD_LIMITS)
        weighty = marginal > marginal.max(axis=1, keepdims=True) - _OPEN
        inside = (u >= wanted[0, :, None]) & (u <= wanted[1, :, None])
        # A row's mass is known only once its peak has been found.
        known = ~(inside & (v_open | (v_points < 2))).any(axis=1)
        u_open = (wanted[0] < u_range[0]) | (wanted[1] > u_range[1])
        moving = known & (u_open | (u_points <= _ENOUGH))
        going = ~known | moving | (weighty & (v_points < _ENOUGH)).any(axis=1)
        if not going.any():
            break
        u_range = np.where(moving, wanted, u_range)
        place = (_points(u_range, _ROWS) - u[:, :1]) / (u[:, 1:2] - u[:, :1])
        v_range = np.array([read_off(side, np.clip(place, 0, _ROWS - 1)) for side in v_range])
        rows, u_range, v_range = rows[going], u_range[:, going], v_range[:, going]
    return found[0], found[1], found[2]


def _points(ends: Floats, count: int) -> Floats:
    """Evenly spaced along a new last axis, between the two `ends` on the first."""
    return np.linspace(ends[0], ends[1], count, axis=-1)


def _bracket(points: Floats, density: Floats) -> tuple[Floats, Ints, Flags]:
    """Along the last axis: the next range, the points that matter, and whether an edge is open."""
    drop = density.max(axis=-1, keepdims=True) - density
    matters, last = drop < _DROP, points.shape[-1] - 1
    first, final = np.argmax(matters, axis=-1), last - np.argmax(matters[..., ::-1], axis=-1)
    open_low, open_high = drop[..., 0] < _OPEN, drop[..., -1] < _OPEN
    # An edge that is itself the peak may be far from the true one.
    low = np.where(open_low, -last * np.where(drop[..., 0] > 0, 0.4, 1.5), np.maximum(first - 1, 0))
    high = np.where(
        open_high, last * np.where(drop[..., -1] > 0, 1.4, 2.5), np.minimum(final + 1, last)
    )
    start, step = points[..., 0], points[..., 1] - points[..., 0]
    ends = start + step * np.array([low, high])
    ends[0], ends[1] = (
        np.where(low == 0, start, ends[0]),
        np.where(high == last, points[..., -1], ends[1]),
    )
    return ends, final - first + 1, open_low | open_high


def rough_location(data: Likelihood, spread: Floats) -> tuple[Floats, Floats]:
    """A guess of v and of its deviation at each `spread` (components, rows), as if of a Weibull."""
    groups, power = data.groups, np.maximum(data.power, 0)
    failures = groups.sum(power * np.isin(data.term, (Term.DENSITY, Term.ENDED_BY)))
    # A first failure under no replacement age has no term of its own but its share of L.
    whole = (data.term == Term.AREA) & np.isinf(data.upper)
    failures = np.maximum(failures - groups.sum(data.power * whole), 0)[:, None] + 0.5
    lived = power * (data.term != Term.ENDED_BY)
    relative = (data.time / groups.each(data.longest))[:, None] ** groups.each(1 / spread)
    hazard = np.maximum(groups.sum(lived[:, None] * relative), 0.5)
    guess = np.log(data.longest)[:, None] + spread * np.log(hazard / failures)
    return guess, 0.05 + spread * (0.1 + 1.1 / np.sqrt(failures))


def _first_u_range(data: Likelihood, priors: Priors) -> Floats:
    """About the deviation of ln(time) of the failures. A good guess saves a pass of the grid."""
    failed = data.by_term[Term.DENSITY]
    groups, log_time = failed.groups, np.log(failed.time)
    failures = groups.sum(failed.power)
    mean = groups.sum(failed.power * log_time) / failures
    variance = groups.sum(failed.power * (log_time - groups.each(mean)) ** 2) / failures
    usable = (groups.sizes >= _ENOUGH) & (variance > 0)
    guess = np.where(usable, np.log(variance) / 2, 0)
    sd = np.where(usable, 0.05 + 1.2 / np.sqrt(failures), np.inf)
    prior_sd = np.minimum(priors.log_spread_sd, LOG_SPREAD_SD)
    return _likely_range(guess, sd, priors.log_spread, prior_sd)


def _first_v_range(data: Likelihood, priors: Priors, spread: Floats) -> Floats:
    guess, sd = rough_location(data, spread)
    return _likely_range(guess, sd, priors.location[:, None], priors.location_sd[:, None])


def _likely_range(guess: Floats, sd: Floats, prior_mean: Floats, prior_sd: Floats) -> Floats:
    precision = prior_sd**-2 + sd**-2
    centre = (prior_mean * prior_sd**-2 + guess * sd**-2) / precision
    reach = _REACH / np.sqrt(precision)
    return np.array([centre - reach, centre + reach])
