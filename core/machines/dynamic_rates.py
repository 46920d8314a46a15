"""Each machine's coming failure rate, by a dynamic Poisson model (West, Harrison and Migon, 1985).

With u the time as a share of the log, counted from its middle,

    ln(rate) = level + wander + slope u + shared

The level starts from the rate of the machine's class. The wander is the machine's own, and `shared`
is the whole fleet's; both fade, so old failures count for less. A Kalman filter follows them
block by block. How far they move and how soon they fade is learnt from the log.
"""

from itertools import product

import numpy as np
from scipy import special

from ..numerics.arrays import Floats, Ints, quiet, thinned
from .histories import Histories
from .rates import log_prior
from .trend import lewis_robinson

_BLOCKS, _BLOCK_DAYS = 32, (7, 91)
_PLANT_STRENGTH = 2.0  # the failures that the plant's rate counts for, as the prior of a class
_CAP_DEVIATIONS, _CAP_ROUNDS = 1.5, 4
_LEAST_SLOPE_DAYS = 730  # the slope of a shorter log is carried forward as if it took this long

# A setting is the deviation of the levels in a class, of the wander and of the shared part, and
# the days in which those two fade to 1/e.
_SETTINGS = np.array(
    list(product((0.15, 0.35, 0.8), (0.1, 0.25, 0.5), (0, 0.2, 0.5), (60, 240, 900)))
)
# Where the log says little, these hold: the median, and the deviation of the logarithm.
_USUAL_SPREAD, _USUAL_WANDER = (0.3, 1.0), (0.25, 0.8)
_MOST_MACHINES_FITTED, _SETTINGS_KEPT = 60, 6

# A machine is of one of four kinds. Each has a prior weight, in machines, and a mean and a variance
# for what it adds to the level, and for its slope. Trends have little weight until the log shows
# some: real rates that rise often level off.
_KIND_WEIGHT, _LEVEL, _LEVEL_VARIANCE, _SLOPE, _SLOPE_VARIANCE = np.array(
    [
        (8.0, 0.0, 0.0, 0.0, 0.0),  # ordinary
        (1.0, 0.5, 1.0, 0.0, 0.0),  # unlike its class
        (0.1, 0.0, 0.1, 1.5, 0.36),  # worsening
        (0.1, 0.0, 0.1, -1.5, 0.36),  # improving
    ]
).T[..., None]


@quiet()
def dynamic_rates(histories: Histories, peers: Ints, today: float, lead: float) -> Floats:
    """Failures a day, `lead` days after `today`. `peers` (m,) numbers each machine's class.

    The settings are weighted by their likelihood on a sample of the machines, and the likeliest
    are averaged. Counts and days are divided by the fleet's scatter, to allow for clusters.
    """
    opening = histories.start.min(initial=today)
    span = today - opening
    blocks = int(np.ceil(span / np.clip(span / _BLOCKS, *_BLOCK_DAYS)))
    edges = np.linspace(opening, today, blocks + 1)
    counts = np.zeros((blocks, len(histories)))
    block = np.searchsorted(edges[1:-1], histories.day)
    np.add.at(counts, (block, histories.groups.owner), 1)
    days = np.diff(np.clip(edges[:, None], histories.start, histories.end), axis=0)
    scatter = max(float(np.median(lewis_robinson(histories).scatter)), 1)
    usual = _class_rates(counts.sum(axis=0), days.sum(axis=0), peers, scatter)
    seen, expected = counts / scatter, usual * days / scatter

    sample = thinned(np.flatnonzero(histories.watched > 0), _MOST_MACHINES_FITTED)
    _, score = _follow(_SETTINGS, seen[:, sample], expected[:, sample], span, lead)
    score += log_prior(_SETTINGS[:, 0], _USUAL_SPREAD) + log_prior(_SETTINGS[:, 1], _USUAL_WANDER)
    kept = np.argsort(-score)[:_SETTINGS_KEPT]
    factors, _ = _follow(_SETTINGS[kept], seen, expected, span, lead)
    return usual * (special.softmax(score[kept]) @ factors)


def _class_rates(counts: Floats, days: Floats, peers: Ints, scatter: float) -> Floats:
    """The rate of each machine's class. Counts are capped, so that a bad actor hardly moves it."""
    # Half a failure keeps the rate of a plant that has had none above zero.
    plant = (counts.sum() + 0.5) / days.sum()
    class_days = np.bincount(peers, days) + _PLANT_STRENGTH / plant
    capped = counts
    for _ in range(_CAP_ROUNDS + 1):
        rates = ((np.bincount(peers, capped) + _PLANT_STRENGTH) / class_days)[peers]
        expected = rates * days
        deviation = np.sqrt(scatter * expected + (_USUAL_SPREAD[0] * expected) ** 2)
        capped = np.minimum(counts, np.maximum(expected + _CAP_DEVIATIONS * deviation, 1))
    return rates


def _follow(
    settings: Floats, seen: Floats, expected: Floats, span: float, lead: float
) -> tuple[Floats, Floats]:
    """Runs the filter over counts, and those that the class's rate gives; both (blocks, m).

    Returns the coming factors on the class's rate, (settings, m), and the settings' scores.
    """
    blocks, machines = seen.shape
    width, belief = span / blocks, _Filter(settings, machines)
    for block in range(blocks):
        belief.fade(width)
        belief.learn(seen[block], expected[block], (block + 0.5) / blocks - 0.5)
    ahead = 0.5 + lead / max(span, _LEAST_SLOPE_DAYS)
    return belief.factor(width / 2 + lead, ahead), belief.log_likelihood()


class _Filter:
    """What is believed of each machine, under each setting and as each kind.

    Arrays end in the axes (settings, kinds, machines). `mean` and `covariance` begin with the
    state: level, wander and slope.
    """

    def __init__(self, settings: Floats, machines: int) -> None:
        spread, self.wander, self.shared_wander, self.memory = settings.T[..., None, None]
        shape = (len(settings), len(_KIND_WEIGHT), machines)
        self.mean, self.covariance = np.zeros((3, *shape)), np.zeros((3, 3, *shape))
        self.mean[0], self.covariance[0, 0] = _LEVEL, spread**2 + _LEVEL_VARIANCE
        self.mean[2], self.covariance[2, 2] = _SLOPE, _SLOPE_VARIANCE
        self.covariance[1, 1] = self.wander**2
        self.shared, self.shared_variance = np.zeros_like(spread), self.shared_wander**2
        self.fit, self.shared_fit = np.zeros(shape), np.zeros_like(spread)
        self.kind_shares = _KIND_WEIGHT / _KIND_WEIGHT.sum()
        self.kind_chance = np.broadcast_to(self.kind_shares, shape)

    def fade(self, days: float) -> None:
        kept = np.exp(-days / self.memory)
        self.mean[1] *= kept
        self.covariance[1] *= kept
        self.covariance[:, 1] *= kept
        self.covariance[1, 1] += (1 - kept**2) * self.wander**2
        self.shared *= kept
        self.shared_variance += (1 - kept**2) * (self.shared_wander**2 - self.shared_variance)

    def learn(self, seen: Floats, expected: Floats, time: float) -> None:
        """Takes in one block's counts.

        A normal ln(rate) of variance 1 / k is nearly a gamma rate of shape k + 1/2. So a count y,
        where M was due, is negative binomial. It adds ln((k + y) / (k + M)) to ln(rate), and
        leaves the variance 1 / (k + y).
        """
        link = self.covariance[0] + self.covariance[1] + time * self.covariance[2]
        strength = 1 / (link[0] + link[1] + time * link[2])
        due = expected * np.exp(self.mean[0] + self.mean[1] + time * self.mean[2] + self.shared)
        due *= np.exp(self._learn_shared(seen, due, strength))
        step = np.log((strength + seen) / (strength + due))
        shape = strength + 0.5
        self.fit += special.gammaln(shape + seen) - special.gammaln(shape)
        self.fit += special.xlogy(seen, due / (strength + due)) - shape * np.log1p(due / strength)
        self.mean += link * strength * step
        self.covariance -= link[:, None] * (link * strength * seen / (strength + seen))
        self._learn_kinds()

    def factor(self, days: float, time: float) -> Floats:
        """The median factor on the class's rate after `days`, averaged over the kinds."""
        fading = (self.mean[1] + self.shared) * np.exp(-days / self.memory)
        return (self.kind_chance * np.exp(self.mean[0] + time * self.mean[2] + fading)).sum(axis=1)

    def log_likelihood(self) -> Floats:
        own = special.logsumexp(self.fit + np.log(self.kind_shares), axis=1).sum(axis=1)
        return own + self.shared_fit.ravel()

    def _learn_shared(self, seen: Floats, due: Floats, strength: Floats) -> Floats:
        """The same step for the fleet's total. A machine that is little known has less weight."""
        due = due * (1 + 0.5 / strength)
        weight = self.kind_chance / (1 + due / (strength + 0.5))
        seen, due = ((weight * count).sum(axis=(1, 2), keepdims=True) for count in (seen, due))
        variance = self.shared_variance
        step = np.log((1 + variance * seen) / (1 + variance * due))
        narrowing = 1 + variance * due * np.exp(step)
        self.shared_fit -= (np.log(narrowing) + np.where(variance > 0, step**2 / variance, 0)) / 2
        self.shared += step
        self.shared_variance = variance / narrowing
        return step

    def _learn_kinds(self) -> None:
        """One round of expectation-maximisation for the fleet's shares of the kinds."""
        self.kind_chance = special.softmax(self.fit + np.log(self.kind_shares), axis=1)
        machines = self.kind_chance.sum(axis=2, keepdims=True) + _KIND_WEIGHT
        self.kind_shares = machines / machines.sum(axis=1, keepdims=True)
