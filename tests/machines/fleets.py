"""Synthetic fleets whose truth is known: clustered failures, drifting rates, planted faults."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from core.machines.histories import Histories, by_machine, service_periods

AHEAD = 91


@dataclass(frozen=True)
class Mix:
    """`yearly` is a typical machine's failures, and `spread` the deviation of ln(rate) in a class.

    Each failure brings on `follow_ups` more on average, about `lag` days later. ln(rate) drifts
    with the deviation `drift`, and forgets in `memory` days. One machine in ten fails `bad` times
    as often, and in another one in ten the rate rises `rise` times over the log.
    """

    machines: int = 100
    days: int = 1095
    yearly: float = 15
    classes: int = 4
    spread: float = 0.2
    follow_ups: float = 0.3
    lag: float = 3
    drift: float = 0.25
    memory: float = 180
    bad: float = 3
    rise: float = 6
    turnover: float = 0


@dataclass(frozen=True)
class Fleet:
    """`machine` and `day` are the log; `future` counts the failures of the 91 days after it."""

    mix: Mix
    machine: np.ndarray
    day: np.ndarray
    peers: np.ndarray
    bad: np.ndarray
    worsening: np.ndarray
    left: np.ndarray
    future: np.ndarray

    @property
    def steady(self):
        return ~self.bad & ~self.worsening

    def histories(self):
        """As Rawat sees them, and which machines it takes to have left."""
        records = by_machine(self.machine, self.day, self.mix.machines)
        start, end, left = service_periods(*records, 0, self.mix.days)
        return Histories.of(self.machine, self.day, start, end), left


def class_levels(mix):
    return np.geomspace(0.6, 1.7, mix.classes) if mix.classes > 1 else np.ones(1)


def simulate(mix, seed):
    random = np.random.default_rng(seed)
    size, days = mix.machines, np.arange(mix.days + AHEAD)
    peers = np.arange(size) % mix.classes
    role = random.permutation(size)
    planted = max(size // 10, 1)
    bad, worsening = (role < planted) & (mix.bad > 1), (role >= size - planted) & (mix.rise > 1)

    level = class_levels(mix)[peers] * random.lognormal(0, mix.spread, size)
    level *= np.where(bad, mix.bad, 1)
    wander, kept = random.normal(0, mix.drift, (len(days), size)), np.exp(-1 / mix.memory)
    for day in days[1:]:
        wander[day] = kept * wander[day - 1] + np.sqrt(1 - kept**2) * wander[day]
    growth = np.outer(days / mix.days - 0.4, worsening * np.log(mix.rise))
    rate = mix.yearly / 365 * (1 - mix.follow_ups) * level * np.exp(wander + growth)

    counts = random.poisson(rate)
    day, machine = (np.repeat(index, counts[counts > 0]) for index in np.nonzero(counts))
    generations = [(machine, day + random.random(len(day)))]
    while len(generations[-1][0]):
        children = random.poisson(mix.follow_ups, len(generations[-1][0]))
        machine, day = (np.repeat(values, children) for values in generations[-1])
        generations.append((machine, day + random.exponential(mix.lag, len(day))))
    machine, day = (np.concatenate(values) for values in zip(*generations, strict=True))

    came, left = (random.random((2, size)) < mix.turnover) & ~bad & ~worsening
    first = np.where(came & ~left, random.uniform(0.2, 0.7, size) * mix.days, 0)
    last = np.where(left, random.uniform(0.3, 0.7, size) * mix.days, len(days))
    present = (day >= first[machine]) & (day < last[machine])
    machine, day = machine[present], np.ceil(day[present])
    logged = day <= mix.days
    future = np.bincount(machine[~logged], minlength=size)
    return Fleet(mix, machine[logged], day[logged], peers, bad, worsening, left, future)


def informed_forecast(fleet, histories, blocks=12):
    """The next 91 days' failures, for one who is told the mix and sees only the log.

    It is the posterior of ln(rate), a Gaussian process, by Laplace's approximation: for a steady,
    a bad and a worsening machine in turn, weighted by their evidence. No method that must learn
    the mix from the log can do much better.
    """
    mix = fleet.mix
    edges = np.linspace(0, mix.days, blocks + 1)
    times = np.append((edges[1:] + edges[:-1]) / 2, mix.days + AHEAD / 2)
    counts, watched = np.zeros((2, mix.machines, blocks + 1))
    np.add.at(counts, (histories.groups.owner, np.searchsorted(edges, histories.day) - 1), 1)
    watched[:, :-1] = np.diff(np.clip(edges, histories.start[:, None], histories.end[:, None]))
    scatter = (1 - mix.follow_ups) ** -2
    wander = mix.drift**2 * np.exp(-np.abs(times[:, None] - times) / mix.memory)
    precision = np.linalg.inv(mix.spread**2 + wander + 1e-6 * np.eye(blocks + 1))
    usual = np.log(mix.yearly / 365 * class_levels(mix)[fleet.peers])[:, None]
    roles = (0.8, 0), (0.1, np.log(mix.bad)), (0.1, (times / mix.days - 0.4) * np.log(mix.rise))
    evidence, forecasts = [], []
    for chance, shift in roles:
        off = np.zeros(counts.shape)
        for _ in range(12):
            means = watched * np.exp(usual + shift + off)
            curvature = precision + means[..., None] / scatter * np.eye(blocks + 1)
            slope = (counts - means) / scatter - off @ precision
            off += np.clip(np.linalg.solve(curvature, slope[..., None])[..., 0], -1, 1)
        fit = (counts * (shift + off) - means) / scatter - (off @ precision) * off / 2
        evidence.append(np.log(chance) + fit.sum(axis=1) - np.linalg.slogdet(curvature)[1] / 2)
        forecasts.append(AHEAD * np.exp(usual + shift + off)[:, -1])
    return (special.softmax(evidence, axis=0) * forecasts).sum(axis=0)
