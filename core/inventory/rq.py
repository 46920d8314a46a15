"""(Q, r) policies for spares: order Q whenever the stock position falls to r.

Planned replacements are known ahead. They count in what is ordered, and are taken off the stock
position one lead time before they fall due, so safety stock has only failures to cover.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from ..life.families import Gauss
from ..numerics.arrays import Floats, Groups, Ints, Rows, pick, quiet
from ..numerics.solvers import first_true
from .counts import Counts, TabledCounts

_PROBES = 8


@dataclass(frozen=True)
class RqProblem(Rows):
    """One spare in one period. Demands and the holding cost are for that period.

    Lead-time demand is normal where a `deviation` is given, and else Poisson, at a rate whose
    squared coefficient of variation is `variation`; above 0 that is a negative binomial. Where
    `shortage_cost` is NaN, the policy must meet `service_level` instead. Arrays are (spares,).
    """

    demand: Floats
    failure_demand: Floats
    lead_time_demand: Floats
    deviation: Floats
    order_cost: Floats
    holding_cost: Floats
    shortage_cost: Floats
    service_level: Floats
    pack: Floats
    variation: Floats

    @property
    def usual_demand(self) -> Counts:
        """X, the failures in a lead time."""
        return Counts(self.lead_time_demand, self.variation)

    @property
    def spread(self) -> Floats:
        """The standard deviation of X, and at least that of its counts."""
        return np.fmax(self.usual_demand.deviation, self.deviation)


@dataclass(frozen=True)
class _Tabled(RqProblem):
    """The same problem, made ready for many trials."""

    counts: TabledCounts

    @property
    def usual_demand(self) -> Counts:
        return self.counts


@dataclass(frozen=True)
class RqPerformance(Rows):
    """Of a policy over the period. `on_hand` is the mean stock, and `short` the units missed."""

    ordering: Floats
    holding: Floats
    shortage: Floats
    on_hand: Floats
    short: Floats
    fill_rate: Floats

    @property
    def total(self) -> Floats:
        return self.ordering + self.holding + np.nan_to_num(self.shortage)


@quiet()
def evaluate_rq(stock: RqProblem, q: Floats, r: Floats) -> RqPerformance:
    """The cost and service of any policy, ours or the company's.

    Poisson, exactly: the position y is uniform on r+1..r+Q, the stock is E[(y - X)+], and a
    failure finds none with probability P(X >= y), given that failure. Normal, after Hadley and
    Whitin: the stock is Q/2 + r - u, and n(r) units are missed in each cycle.
    """
    mean, usual = stock.lead_time_demand, stock.usual_demand
    (loss_r, area_r), (loss_top, area_top) = usual.losses(r), usual.losses(r + q)
    on_hand, missed = (q + 1) / 2 + r - mean + (area_r - area_top) / q, (loss_r - loss_top) / q
    normal = ~np.isnan(stock.deviation)
    if normal.any():
        on_hand = np.where(normal, q / 2 + r - mean, on_hand)
        missed = np.where(normal, _normal_loss(r, mean, stock.deviation) / q, missed)
    on_hand, short = np.maximum(on_hand, 0), stock.failure_demand * np.maximum(missed, 0)
    return RqPerformance(
        ordering=stock.order_cost * stock.demand / q,
        holding=stock.holding_cost * on_hand,
        shortage=stock.shortage_cost * short,
        on_hand=on_hand,
        short=short,
        fill_rate=np.clip(1 - missed, 0, 1),
    )


@quiet()
def best_policy(stock: RqProblem) -> tuple[Floats, Floats]:
    """The cheapest whole r >= -1 and Q in whole packs; Q = 1 with r = -1 keeps none.

    It is exact for Poisson demand, and for a service level under either demand.
    """
    stock = _Tabled(**vars(stock), counts=TabledCounts.of(stock.usual_demand))
    mean, everyone = stock.lead_time_demand, np.arange(len(stock))
    # Larger orders never raise the best r, so that for Q = 1 bounds all the others.
    r_range = np.array([np.full(len(stock), -1.0), least_reorder_point(stock, np.ones(len(stock)))])

    def at_best_r(rows: Ints, packs: Floats) -> tuple[Floats, Floats]:
        some, q = stock[rows], packs * stock.pack[rows]
        r = _best_r(some, q, *r_range[:, rows])
        return r, evaluate_rq(some, q, r).total

    # The stock is at least Q/2 - u - 1, so no Q can win where that and its orders cost too much.
    economic = np.sqrt(2 * stock.order_cost * stock.demand / stock.holding_cost)
    guess = np.maximum(np.round(economic / stock.pack), 1)
    room = at_best_r(everyone, guess)[1] / stock.holding_cost + mean + 1
    reach = np.sqrt(np.maximum(room**2 - economic**2, 0))
    low = np.clip(np.ceil((room - reach) / stock.pack), 1, guess)
    high = np.maximum(np.floor((room + reach) / stock.pack), guess)
    r_range[0] = _best_r(stock, high * stock.pack, *r_range)

    # The cost has one valley in Q, so fast movers need few trials. Under a service level, whole
    # values of r add teeth to it that are no higher than the holding cost of one unit.
    teeth = np.where(np.isnan(stock.shortage_cost), stock.holding_cost, 0)
    rows = np.flatnonzero(high - low > _PROBES)
    while len(rows):
        width = high[rows] - low[rows]
        probes = np.linspace(low[rows], high[rows], _PROBES, axis=1).round()
        r, costs = np.reshape(at_best_r(np.repeat(rows, _PROBES), probes.ravel()), (2, -1, _PROBES))
        first, last = _around_least(costs, teeth[rows])
        low[rows], high[rows] = pick(probes, first), pick(probes, last)
        r_range[:, rows] = pick(r, last), pick(r, first)
        left = high[rows] - low[rows]
        rows = rows[(left > _PROBES) & (left < 0.8 * width)]

    options = Groups.of_sizes(high - low + 1)
    packs = options.each(low) + options.position
    r, total = at_best_r(options.owner, packs)
    best = options.argmin(total)
    return packs[best] * stock.pack, r[best]


def least_reorder_point(stock: RqProblem, q: Floats) -> Floats:
    """The best whole r >= -1 for orders of `q`."""
    usual = stock.usual_demand
    top = np.ceil(usual.mean + 9 * stock.spread + 9 * (1 + usual.odds))
    return _best_r(stock, q, np.full(len(stock), -1.0), top)


def _around_least(costs: Floats, slack: Floats) -> tuple[Ints, Ints]:
    """In each row, the columns on either side of those that are within `slack` of the least."""
    hopeful = costs <= (costs.min(axis=1) * (1 + 1e-12) + slack)[:, None]
    first, from_end = np.maximum(np.argmax([hopeful, hopeful[:, ::-1]], axis=2) - 1, 0)
    return first, costs.shape[1] - 1 - from_end


def _best_r(stock: RqProblem, q: Floats, bottom: Floats, top: Floats) -> Floats:
    """The least r in a range that meets the service level, or at which one more costs more."""
    r = bottom.copy()
    priced = ~np.isnan(stock.shortage_cost)
    for rows, test in ((priced, _dearer_above), (~priced, _serves)):
        some, size = stock[rows], q[rows]
        r[rows] = first_true(
            lambda trial, at: test(some[at], size[at], trial),  # noqa: B023
            r[rows],
            top[rows],
        )
    return np.where(stock.failure_demand > 0, r, -1.0)


def _serves(stock: RqProblem, q: Floats, r: Floats) -> np.ndarray:
    return evaluate_rq(stock, q, r).fill_rate >= stock.service_level - 1e-12


def _dearer_above(stock: RqProblem, q: Floats, r: Floats) -> np.ndarray:
    """Raising r swaps the position r + 1 for r + Q + 1."""

    def over_keeping_none(y: Floats) -> Floats:
        served, held = stock.usual_demand.served_and_left(y)
        return stock.holding_cost * held - stock.shortage_cost * stock.failure_demand * served

    return over_keeping_none(r + q + 1) > over_keeping_none(r + 1)


def _normal_loss(level: Floats, mean: Floats, deviation: Floats) -> Floats:
    spread_out = deviation * Gauss.loss((level - mean) / deviation)
    return np.where(deviation > 0, spread_out, np.maximum(mean - level, 0))


@dataclass(frozen=True)
class Iteration:
    q: Floats
    stockout_chance: Floats
    z: Floats
    r: Floats
    missed: Floats


@quiet()
def hadley_whitin(stock: RqProblem) -> list[Iteration]:
    """The iterations up to the optimum; r is NaN where hQ/(kD) reaches 1 and there is none.

        Q = sqrt(2AD/h) at first, then by turns
        P(X > r) = hQ/(kD)        Q = sqrt(2D(A + k n(r))/h)

    Q is kept to one unit at least, so that free orders still give a policy.
    """
    deviation, penalty = stock.deviation, stock.shortage_cost * stock.failure_demand
    steps: list[Iteration] = []
    missed = np.zeros(len(stock))
    for _ in range(500):
        q = np.sqrt(2 * (stock.order_cost * stock.demand + penalty * missed) / stock.holding_cost)
        q = np.where((stock.order_cost == 0) & (q < 1), 1, q)
        chance = stock.holding_cost * q / penalty
        z = np.where(chance < 1, -special.ndtri(chance), np.nan)
        missed = deviation * Gauss.loss(z)
        steps.append(Iteration(q, chance, z, stock.lead_time_demand + z * deviation, missed))
        if len(steps) > 1 and not (np.abs(z - steps[-2].z) > 1e-11).any():
            break
    return steps
