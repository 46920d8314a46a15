"""How many failures each machine will have next: the mean of two forecasts, and its range.

In both, old failures count for less, and a machine with few is taken to be like its peers. The
discounted gamma-Poisson forecast is the steadier when a rate jumps or levels off. The dynamic one
follows trends and changes of the whole fleet sooner. All is fitted on the log's own past.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..numerics.arrays import Flags, Floats, Ints, quiet, thinned
from ..numerics.solvers import first_true
from .dynamic_rates import dynamic_rates
from .histories import Histories
from .rates import Evidence, candidate_log_priors, log_prior

FORECAST_DAYS = 91
RANGE = 0.8
LEAST_HISTORY_DAYS = 28

# The candidates for a count's scatter. Where the past says little, the usual values hold: the
# median, and the deviation of the logarithm.
_CLUSTERING, _USUAL_CLUSTERING = np.geomspace(1, 30, 16), (1.5, 0.7)
_DRIFT, _USUAL_DRIFT = np.geomspace(0.003, 1.5, 14), (0.08, 1.0)

# Before any trial, a plant's total is taken to be 15 % off. That counts for four trials.
_USUAL_COMMON, _USUAL_COMMON_TRIALS = 0.15**2, 4

_MOST_TRIALS = 18
_MOST_MACHINES_FITTED = 600
_TRIALS_A_HORIZON = 2
_BACKTEST_QUARTERS = 4


@dataclass(frozen=True)
class Forecasts:
    """The mean and variance of each machine's failures, and their 80 % range; all (m,).

    `common` is the squared relative error that all machines share, as when the season changes.
    """

    mean: Floats
    variance: Floats
    low: Floats
    high: Floats
    common: float


@dataclass(frozen=True)
class Backtest:
    """Forecasts that were made on each of q `origins` from the records until then.

    The other arrays are (q, m). `tried` marks the machines that were in service throughout.
    `mean_rate` is the plain forecast: the machine's failures so far over its time watched.
    """

    origins: Floats
    tried: Flags
    actual: Floats
    mean_rate: Floats
    forecast: Floats
    low: Floats
    high: Floats


@quiet()
def forecast_failures(
    histories: Histories, peers: Ints, today: float, days: float = FORECAST_DAYS
) -> Forecasts:
    """Each machine's failures in the `days` after `today`. `peers` (m,) numbers its class.

    Each candidate for the rate (see `Evidence.candidates`) is weighted by the quasi-likelihood of
    the forecasts that it would have made in the past. Their rate is averaged with that of
    `dynamic_rates`. The count is negative binomial with mean M and variance

        c M + (d + c / (k + N)) M²

    where k + N failures are behind the rate, and clustering c and drift d are fitted to the errors
    of the candidates' past forecasts.
    """
    span = today - histories.start.min(initial=today)
    horizon = min(days, span / 4)
    step = horizon / _TRIALS_A_HORIZON
    past = today - horizon - step * np.arange(_MOST_TRIALS)[::-1]
    origins = np.append(past[past >= today - span + horizon], today)
    evidence = Evidence.of(histories, peers, origins)

    fitted = thinned(np.flatnonzero(histories.watched > 0), _MOST_MACHINES_FITTED)
    tried = _in_service(histories, origins[:-1], horizon, horizon / 2)[:, fitted]
    actual = _counts_after(histories, origins[:-1], horizon)[:, fitted][tried]
    trials, machines = np.nonzero(tried)
    rates, strength = evidence.candidates(trials, fitted[machines])
    weights = _candidate_weights(horizon * rates, actual)
    made, behind = horizon * weights @ rates, weights @ strength
    clustering, drift = _scatter(made, behind, actual)
    common = _common_error(trials, made, _variance(made, behind, clustering, drift), actual)

    rates, strength = evidence.candidates(np.full(len(histories), -1), np.arange(len(histories)))
    mean = days * (weights @ rates + dynamic_rates(histories, peers, today, days / 2)) / 2
    # Drift that was measured over a shorter horizon has longer to act.
    drift *= np.sqrt(days / horizon)
    variance = _variance(mean, weights @ strength, clustering, drift)
    return Forecasts(mean, variance, *count_range(mean, variance), common)


def total_forecast(forecasts: Forecasts, chosen: Flags) -> tuple[float, float, float]:
    """The mean and the 80 % range of the failures of the chosen machines together.

    The variance is the sum of theirs, and `common` times M(i) M(j) for each pair of them.
    """
    means = forecasts.mean[chosen]
    mean = means.sum(keepdims=True)
    variance = forecasts.variance[chosen].sum() + forecasts.common * (mean**2 - (means**2).sum())
    low, high = count_range(mean, variance)
    return float(mean[0]), float(low[0]), float(high[0])


@quiet()
def backtest_forecast(histories: Histories, peers: Ints, today: float) -> Backtest:
    """Forecasts each of the last four quarters afresh, from what was known when it began."""
    origins = today - FORECAST_DAYS * np.arange(_BACKTEST_QUARTERS, 0, -1.0)
    tried = _in_service(histories, origins, FORECAST_DAYS, FORECAST_DAYS)
    origins, tried = origins[tried.any(axis=1)], tried[tried.any(axis=1)]
    made = np.zeros((4, *tried.shape))
    for quarter, origin in enumerate(origins):
        known = histories.until(origin)
        ahead = forecast_failures(known, peers, origin)
        plain = FORECAST_DAYS * known.groups.sizes / known.watched
        made[:, quarter] = plain, ahead.mean, ahead.low, ahead.high
    return Backtest(origins, tried, _counts_after(histories, origins, FORECAST_DAYS), *made)


@quiet()
def count_range(mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The 80 % range of negative binomial counts, in whole numbers that include the mean.

    The 10 % and 90 % quantiles of a small count hold far more than 80 %, so an end moves in by one
    where the range then still holds 80 %.
    """
    size, chance = _negative_binomial(mean, variance)

    def at_most(count: Floats, rows: Ints | slice = slice(None)) -> Floats:
        return np.where(count < 0, 0, special.betainc(size[rows], count + 1, chance[rows]))

    def quantile(level: float) -> Floats:
        ceiling = np.ceil(np.nan_to_num(mean + 4 * np.sqrt(variance)))
        return first_true(lambda count, rows: at_most(count, rows) >= level, 0 * ceiling, ceiling)

    low, high = quantile((1 - RANGE) / 2), quantile((1 + RANGE) / 2)
    lows = np.minimum([low, low + 1, low, low + 1], np.floor(mean))
    highs = np.maximum([high, high, high - 1, high - 1], np.ceil(mean))
    held = at_most(highs) - at_most(lows - 1)
    best = np.argmin(np.where(held >= RANGE, held, np.inf), axis=0)
    return np.choose(best, lows), np.choose(best, highs)


def _in_service(histories: Histories, origins: Floats, days: float, before: float) -> Flags:
    """(q, m): watched from `before` days ahead of each origin until `days` after it."""
    origin = origins[:, None]
    return (histories.start <= origin - before) & (histories.end >= origin + days - 1e-6)


def _counts_after(histories: Histories, origins: Floats, days: float) -> Floats:
    """(q, m): the failures in the `days` after each origin."""
    edges, place = np.unique(np.append(origins, origins + days), return_inverse=True)
    cell = np.searchsorted(edges, histories.day) * len(histories) + histories.groups.owner
    counts = np.bincount(cell, minlength=(len(edges) + 1) * len(histories))
    so_far = counts.reshape(-1, len(histories)).cumsum(axis=0)[place].astype(float)
    return so_far[len(origins) :] - so_far[: len(origins)]


def _candidate_weights(means: Floats, actual: Floats) -> Floats:
    """Posterior weights from the Poisson likelihood, tempered for scatter and for overlap."""
    score = candidate_log_priors()
    if len(actual):
        likelihood = np.log(means) @ actual - means.sum(axis=1)
        best = means[likelihood.argmax()]
        scatter = max(((actual - best) ** 2).sum() / best.sum(), 1)
        score = score + likelihood / (scatter * _TRIALS_A_HORIZON)
    return special.softmax(score)


def _variance(
    mean: Floats, strength: Floats, clustering: Floats | float, drift: Floats | float
) -> Floats:
    return clustering * mean + (drift + clustering / strength) * mean**2


def _negative_binomial(mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The size n and probability p, as SciPy's `nbinom` takes them."""
    return mean**2 / (variance - mean), mean / variance


def _scatter(mean: Floats, strength: Floats, actual: Floats) -> tuple[float, float]:
    """Posterior means of clustering and drift, from the negative binomial likelihood."""
    clustering, drift = (grid.reshape(-1, 1) for grid in np.meshgrid(_CLUSTERING, _DRIFT))
    size, chance = _negative_binomial(mean, _variance(mean, strength, clustering, drift))
    terms = special.gammaln(actual + size) - special.gammaln(size)
    terms += size * np.log(chance) + actual * np.log1p(-chance)
    prior = log_prior(clustering, _USUAL_CLUSTERING) + log_prior(drift, _USUAL_DRIFT)
    weights = special.softmax(prior.ravel() + terms.sum(axis=1) / _TRIALS_A_HORIZON)
    return float(weights @ clustering.ravel()), float(weights @ drift.ravel())


def _common_error(trial: Ints, mean: Floats, variance: Floats, actual: Floats) -> float:
    """The squared relative error of the trials' totals, beyond what independent machines give."""
    total, spread, happened = (np.bincount(trial, values) for values in (mean, variance, actual))
    # Relative to the mean of the two, or one forecast of almost nothing would outweigh the rest.
    beyond = (((happened - total) ** 2 - spread) / ((total + happened) / 2) ** 2)[total > 0]
    measured = max(beyond.sum(), 0) + _USUAL_COMMON_TRIALS * _USUAL_COMMON
    return float(measured / (len(beyond) + _USUAL_COMMON_TRIALS))
