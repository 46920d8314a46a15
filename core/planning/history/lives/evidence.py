"""All that the records show of each component's life, ready to be fitted."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....life.data import LifeData
from ....life.likelihood import Likelihood
from ....model.settings import Settings
from ....numerics.arrays import Flags, Floats, Ints, Rows, quiet
from ..clock import Clock
from ..component_index import ComponentIndex
from ..units import by_owner
from . import observation
from .current_policy import CurrentPolicy, window_factors
from .life_records import ModeLives, at_midpoints, by_failure_mode, factors_of, samples_of
from .like_parts import Borrowed, borrow
from .unlike import unlike_pools

_OF_A_SPELL = ["owner", "time", "count", "failed", "running", "planned"]
_FEW_PARTS = 8  # too few to show how a plant chooses what to replace


@dataclass(frozen=True)
class Evidence(Rows):
    """A pooled component has the `samples`, `likelihood` and `failures` of its whole pool.

    `samples` are the lives of known age, with an interval at its midpoint; they are `inexact` if
    any is an interval or began unwatched. The `likelihood` has these as they are, and the first
    intervals too. `failures` counts those in it, and `oldest` is the greatest age that it shows.
    A part is `passed_over` if the log shows no age for it, and does for most of its other parts.
    """

    samples: LifeData
    likelihood: Likelihood
    failures: Floats
    suspensions: Floats
    oldest: Floats
    inexact: Flags
    pooled: Flags
    policy: CurrentPolicy
    modes: ModeLives
    borrowed: Borrowed
    passed_over: Flags


def as_observed(
    lives: pd.DataFrame, has_lives: Flags, clock: Clock, settings: Settings
) -> tuple[pd.DataFrame, Floats, Floats]:
    """A log's lives as exactly as it shows them; each component's rework, and its round in days."""
    size = len(has_lives)
    hours = observation.REWORK_HOURS if settings.rework_hours is None else settings.rework_hours
    rework = observation.find_rework(lives, size, hours) & has_lives[lives["owner"]]
    rework &= hours > 0 and settings.merge_hours is None
    count = np.bincount(lives["owner"], rework, size).astype(float)
    rounds = observation.find_rounds(lives[~rework], size)
    rounds = np.where(has_lives & (not clock.by_meter), rounds, np.nan)
    lives = observation.to_the_day(lives, clock.per_day)
    lives = observation.on_rounds(lives, rounds * clock.per_day)
    window = np.nan_to_num(hours / 24 * clock.per_day)
    return observation.past_rework(lives, rework, window), count, rounds


@quiet()
def gather_evidence(
    index: ComponentIndex,
    logged: pd.DataFrame,
    first_intervals: pd.DataFrame,
    policy: CurrentPolicy,
    listed: pd.DataFrame,
    pool: Floats,
    lends: Flags,
    tests_pools: bool,
) -> Evidence:
    """From the `logged` lives, and those `listed` in tables. Only parts that `lend` borrow."""
    size = len(index)
    lives = at_midpoints(pd.concat([logged, listed], ignore_index=True))
    first_intervals = first_intervals.assign(lower=first_intervals["time"])
    spells = pd.concat([lives, first_intervals], ignore_index=True)[_OF_A_SPELL]
    used = first_intervals[~policy.irregular[first_intervals["owner"]]]

    def total(rows: pd.DataFrame, values: pd.Series) -> Floats:
        return np.bincount(rows["owner"], rows["count"] * values, size).astype(float)

    leader = _leaders(pool)
    if tests_pools and (leader != np.arange(size)).any():
        ended = spells["failed"] | spells["running"].eq(False) | spells["planned"].eq(True)
        unlike = unlike_pools(leader, total(spells, ended), total(spells, spells["time"]))
        leader = np.where(unlike, np.arange(size), leader)
    pooled = np.bincount(leader, minlength=size)[leader] > 1
    factors = factors_of(lives) + window_factors(first_intervals, policy)
    shared = (terms._replace(owner=leader[terms.owner]) for terms in factors)
    likelihood = Likelihood.gather(size, shared)[leader]
    failures = total(lives, lives["failed"]) + total(used, used["failed"])
    failures = np.bincount(leader, failures, size).astype(float)[leader]
    in_pool = lives.assign(owner=leader[lives["owner"]])
    inexact = (lives["entry"] > 0) | (lives["failed"] & (lives["upper"] > lives["lower"]))
    oldest = by_owner(spells.assign(owner=leader[spells["owner"]]), "time", "max", size)
    idle = ~spells["failed"] & ~spells["planned"].eq(True)
    in_log = np.isin(np.arange(size), np.append(logged["owner"], first_intervals["owner"]))
    scheduled = in_log & np.isfinite(policy.age)
    return Evidence(
        samples=samples_of(in_pool, size)[leader],
        likelihood=likelihood,
        failures=failures,
        suspensions=total(spells, idle),
        oldest=oldest[leader],
        inexact=(total(in_pool, inexact) > 0)[leader],
        pooled=pooled,
        policy=policy,
        modes=by_failure_mode(lives, ~pooled),
        borrowed=borrow(index, likelihood, failures, policy.age, pool, leader, lends, in_log),
        passed_over=in_log & ~scheduled & (2 * scheduled.sum() > max(in_log.sum(), _FEW_PARTS)),
    )


def _leaders(pool: Floats) -> Ints:
    """For each component, the first member of its pool, or else itself."""
    alone = -1.0 - np.arange(len(pool))
    _, first, member = np.unique(
        np.where(np.isnan(pool), alone, pool), return_index=True, return_inverse=True
    )
    return first[member]
