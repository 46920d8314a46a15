"""Fitting and planning a fleet, beside the peers' fits, in one process and one thread.

    python -m tests.benchmarks.speed [COMPONENTS] [--profile]

Needs the `benchmark` extra. The peers are timed on the first of the same components.
"""

import cProfile
import pstats
import sys
import time
import warnings
from functools import partial

import numpy as np
import predictr
import surpyval
from reliability import Fitters

from core import plan
from core.life.fitting import fit
from core.maintenance.age_replacement import optimal_age
from tests.benchmarks.fleet import synthetic_fleet


def with_predictr(failures, suspensions):
    for family in ("weibull", "lognormal", "normal", "exponential"):
        predictr.Analysis(df=list(failures), ds=list(suspensions) or None, dist=family).mle()


def with_surpyval(failures, suspensions):
    censored = np.repeat([0, 1], [len(failures), len(suspensions)])
    for family in (surpyval.Weibull, surpyval.LogNormal, surpyval.Normal, surpyval.Exponential):
        family.fit(np.concatenate([failures, suspensions]), c=censored)


def with_reliability(failures, suspensions):
    for family in ("Weibull_2P", "Lognormal_2P", "Normal_2P", "Exponential_1P"):
        getattr(Fitters, f"Fit_{family}")(
            failures,
            suspensions if len(suspensions) else None,
            show_probability_plot=False,
            print_results=False,
        )


# Components for each peer: enough that its time is as long as a whole plan's, and as steady.
PEERS = {with_predictr: 1000, with_surpyval: 100, with_reliability: 100}


def succeeds(peer, pair):
    """A peer is timed only on the components that it can fit."""
    try:
        peer(*pair)
    except ValueError:
        return False
    return True


def fit_all(peer, pairs):
    for pair in pairs:
        peer(*pair)


def seconds(works, rounds=3):
    """The best time of each work. They run by turns, because the machine's speed drifts."""
    best = dict.fromkeys(works, np.inf)
    for _ in range(rounds):
        for name, work in works.items():
            started = time.perf_counter()
            work()
            best[name] = min(best[name], time.perf_counter() - started)
    return best


def main(size):
    project = synthetic_fleet(size)
    first, dearer = plan(project), project.with_what_if(downtime_cost_factor=2)
    samples = first.stages.prepared.fleet.history.samples
    ratio = (project.components.failure_cost / project.components.price).to_numpy()

    def fits_and_age():
        fits = fit(samples[np.arange(size)])
        optimal_age(fits.life(fits.likeliest()), ratio)

    ours = {"four fits, choice and age": fits_and_age, "whole plan": lambda: plan(project)}
    few = [samples[[row]] for row in range(min(size, max(PEERS.values())))]
    lists = [(lives.time[lives.failed], lives.time[~lives.failed]) for lives in few]
    with warnings.catch_warnings(action="ignore"):
        done = {
            peer: [pair for pair in lists[:count] if succeeds(peer, pair)]
            for peer, count in PEERS.items()
        }
        taken = seconds(
            ours
            | {peer: partial(fit_all, peer, pairs) for peer, pairs in done.items()}
            | {"slider": lambda: plan(dearer, previous=first).summary}
        )
    slider = taken["slider"] / taken["whole plan"]
    print(f"A plant-wide slider, to the summary: {slider:.2f} of a whole plan")
    print(f"{size} components, ms for each")
    for name in ours:
        print(f"Rawat, {name}: {1000 * taken[name] / size:.4f}")
    for peer, pairs in done.items():
        theirs, tried = taken[peer] / len(pairs), min(size, PEERS[peer])
        ratios = "; ".join(f"{theirs * size / taken[name]:.1f} x {name}" for name in ours)
        print(
            f"{peer.__name__.removeprefix('with_')}, four fits: {1000 * theirs:.2f}"
            f" ({ratios}); fails on {tried - len(pairs)} of {tried}"
        )
    if "--profile" in sys.argv:
        with cProfile.Profile() as profile:
            plan(project)
        pstats.Stats(profile).strip_dirs().sort_stats("cumulative").print_stats(45)


if __name__ == "__main__":
    main(next((int(word) for word in sys.argv[1:] if word.isdecimal()), 10_000))
