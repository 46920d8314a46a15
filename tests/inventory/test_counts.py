"""Counts at an uncertain rate, against SciPy's distributions and a mixture of known rates."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from core.inventory.counts import Counts, TabledCounts
from core.inventory.rq import best_policy, evaluate_rq
from tests.inventory.test_rq import stock_of


@pytest.mark.parametrize("tabled", [False, True])
@pytest.mark.parametrize(
    ("mean", "variation"), [(3, 0), (22, 0), (39, 0), (3, 0.5), (0.2, 2), (4, 3), (40, 0.01)]
)
def test_probabilities_and_losses(mean, variation, tabled):
    law = (
        stats.nbinom(1 / variation, 1 / (1 + mean * variation))
        if variation
        else stats.poisson(mean)
    )
    level, counts = np.arange(-1.0, 100), np.arange(900)
    found = Counts(np.full(len(level), mean), np.full(len(level), variation))
    found = TabledCounts.of(found) if tabled else found
    over = np.maximum(counts - level[:, None], 0)
    assert found.chance(level) == approx(law.pmf(level))
    assert found.above(level) == approx(law.sf(level))
    assert found.below(level) == approx(law.cdf(level - 1))
    first, second = found.losses(level)
    before_event = (counts + 1) * law.pmf(counts + 1) / mean
    assert first == approx(over @ before_event, abs=1e-9)
    served, left = found.served_and_left(level)
    assert served == approx((counts < level[:, None]) @ before_event, abs=1e-9)
    assert left == approx(np.maximum(level[:, None] - counts, 0) @ law.pmf(counts), abs=1e-9)
    assert second == approx(over * (over - 1) / 2 @ law.pmf(counts), abs=1e-9)


@pytest.mark.parametrize("shortage_cost", [np.nan, 900])
def test_an_uncertain_rate_is_the_mean_over_rates_and_needs_more_stock(shortage_cost):
    unsure = stock_of(12, 3, 50, 20, shortage_cost, variation=0.4)
    factors = stats.gamma(1 / 0.4, scale=0.4).ppf((np.arange(4000) + 0.5) / 4000)
    q, r = best_policy(unsure)
    known = stock_of(12 * factors, 3 * factors, 50, 20, shortage_cost)
    mixed = evaluate_rq(known, np.repeat(q, len(factors)), np.repeat(r, len(factors)))
    found = evaluate_rq(unsure, q, r)
    assert (found.on_hand[0], found.short[0]) == approx(
        (mixed.on_hand.mean(), mixed.short.mean()), rel=0.02
    )
    assert r > best_policy(stock_of(12, 3, 50, 20, shortage_cost))[1]

    sizes, points = (grid.ravel() for grid in np.meshgrid(np.arange(1.0, 40), np.arange(-1.0, 40)))
    every = evaluate_rq(unsure[np.zeros(len(sizes), dtype=int)], sizes, points)
    allowed = (every.fill_rate >= 0.95) | (shortage_cost > 0)
    assert found.total[0] == approx(every.total[allowed].min())
