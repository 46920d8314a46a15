"""Expected numbers of failures and replacements over time, when a replaced part starts new.

A cycle's length is spread over the nearest points of a time grid in a way that keeps its mean, so
the long-run rate is exact however coarse the grid. The renewal equation is then a quotient of
Fourier transforms.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from ..life.distributions import LifeDistribution
from ..numerics.arrays import Floats, Groups, Ragged, quiet

_STEPS = 240
# The series are damped so that what wraps round the transform is this small.
_WRAP = 1e-8


@dataclass(frozen=True)
class Units(Ragged):
    """Each component's parts in service: `count` of them on machine `asset`, of one `age`.

    The age is NaN where nothing shows it. A machine that is planned apart uses up parts `pace`
    times as fast as the others, whose pace is 1.
    """

    groups: Groups
    age: Floats
    count: Floats
    asset: np.ndarray
    pace: Floats


@quiet()
def renewals(
    life: LifeDistribution, age: Floats, units: Units, period: Floats, periods: int
) -> tuple[Floats, Floats]:
    """Failures and planned replacements in each period, with replacement at `age`.

    A unit that is past that age is replaced at once. One of unknown age starts new.
    """
    per_period = max(_STEPS // periods, 48)
    points = per_period * periods + 1
    step = period / per_period
    cycle = np.stack(_cycle_ends(life, age, step, points), axis=1)

    def first_ends(entries: slice, owner: np.ndarray) -> Floats:
        present = np.nan_to_num(units.age[entries])
        ends = _first_ends(life[owner], age[owner], present, step[owner], points)
        return units.count[entries, None, None] * np.stack(ends, axis=1)

    first = units.groups.sum_of(first_ends, (2, points))
    counts = _accumulate(first + _later_ends(first.sum(axis=1), cycle))
    by_period = np.maximum(np.diff(counts[..., ::per_period]), 0)
    # Rounding in the transform leaves dust where the true count is zero.
    by_period[by_period < 1e-7] = 0
    return by_period[:, 0], by_period[:, 1]


@quiet()
def renewal_function(life: LifeDistribution, horizon: Floats) -> tuple[Floats, Floats]:
    """Times from 0 to `horizon`, and M(t): the failures by then of a part that starts new."""
    step = horizon / _STEPS
    failed, _ = _cycle_ends(life, np.full(len(life), np.inf), step, _STEPS + 1)
    time = step[:, None] * np.arange(_STEPS + 1)
    later = _accumulate(_later_ends(failed, failed[:, None]))[:, 0]
    return time, life.unreliability(time) + later


def _cycle_ends(
    life: LifeDistribution, age: Floats, step: Floats, points: int
) -> tuple[Floats, Floats]:
    """The chance that a new part's cycle ends at each grid point: in failure, and by plan."""
    _, length = life.cycle(np.minimum(step[:, None] * np.arange(points + 1), age[:, None]))
    staying = np.diff(length) / step[:, None]
    planned = _spread(age / step, life.reliability(age), points)
    return -np.diff(staying, prepend=1) - planned, planned


def _first_ends(
    life: LifeDistribution, age: Floats, present: Floats, step: Floats, points: int
) -> tuple[Floats, Floats]:
    """The same for the part now in place, given that it has reached its `present` age."""
    left = np.maximum(age - present, 0)
    reach = np.minimum(step[:, None] * (np.arange(points) + 0.5), left[:, None])
    so_far = life.cumulative_hazard(present)
    staying = np.exp(so_far[:, None] - life.cumulative_hazard(present[:, None] + reach))
    lasting = np.exp(so_far - life.cumulative_hazard(present + left))
    failed = -np.diff(np.nan_to_num(staying), prepend=1)
    return failed, _spread(left / step, np.nan_to_num(lasting), points)


def _spread(place: Floats, mass: Floats, points: int) -> Floats:
    """A mass at a fractional grid position, shared between its two neighbours."""
    return mass[:, None] * np.maximum(1 - np.abs(place[:, None] - np.arange(points)), 0)


def _later_ends(first: Floats, cycle: Floats) -> Floats:
    """The ends at each point of all cycles after the `first`. `cycle` is (rows, kinds, points)."""
    points = first.shape[1]
    size = fft.next_fast_len(2 * points, real=True)
    damping = _WRAP ** (np.arange(points) / size)
    opening, each = (fft.rfft(ends * damping, size) for ends in (first[:, None], cycle))
    starts = opening / (1 - each.sum(axis=1, keepdims=True))
    return fft.irfft(starts * each, size)[..., :points] / damping


def _accumulate(masses: Floats) -> Floats:
    """Counts up to each grid point. Half of a point's mass lies before it, but at time zero."""
    counts = np.cumsum(masses, axis=-1) - masses / 2
    counts[..., 0] = 0
    return counts
