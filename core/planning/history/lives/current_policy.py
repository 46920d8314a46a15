"""Today's replacement policy, as far as the log shows it."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....life.likelihood import Factors, of_first_intervals
from ....numerics.arrays import Flags, Floats, Rows, quiet

# Under a policy, most planned replacements are near its age, and little time is run far past it.
_NEAR, _MOST_NEAR = 0.3, 0.6
_OVERDUE, _MOST_OVERDUE = 1.25, 0.1
_STRAY_SHARE, _LONE_SHARE = 0.1, 0.25
_LEAST_FROM_TEXT = 3


@dataclass(frozen=True)
class CurrentPolicy(Rows):
    """`age` is the one at which parts are replaced, or infinite where the log shows none.

    It is only `guessed` where no part was seen from fitting to planned replacement.
    `irregular` marks planned replacements that are common, but follow no age.
    """

    age: Floats
    guessed: Flags
    irregular: Flags


@quiet()
def infer_policy(
    lives: pd.DataFrame, first_intervals: pd.DataFrame, from_text: Flags
) -> CurrentPolicy:
    """The median age at a planned replacement, where the rest of the log bears it out.

    Parts that were found in the text need more such ages, as some of their jobs are misread.
    """
    size = len(from_text)
    lives = lives.assign(planned=~lives["failed"] & ~lives["running"], whole=True)
    spells = pd.concat([lives, first_intervals.assign(whole=False)], ignore_index=True)
    owner, time, count = (spells[name].to_numpy() for name in ("owner", "time", "count"))
    planned, failed, whole = (
        spells[name].to_numpy(bool) for name in ("planned", "failed", "whole")
    )

    def total(values: np.ndarray) -> Floats:
        return np.bincount(owner, values * count, size).astype(float)

    def statistic(rows: pd.DataFrame, name: str) -> Floats:
        return rows.groupby("owner")["time"].agg(name).reindex(range(size)).to_numpy(float)

    jobs, complete = total(planned), total(planned & whole)
    share = jobs / (jobs + total(failed))
    # The largest of n uniform draws falls short of their upper end by about a share 1/n of itself.
    at_least = statistic(spells, "max") * (1 + 1 / np.maximum(total(np.ones(len(time))), 2))
    age = np.where(complete > 0, statistic(spells[planned & whole], "median"), at_least)
    near = total(planned & whole & (np.abs(time / age[owner] - 1) <= _NEAR))
    overdue = total(np.maximum(time - _OVERDUE * age[owner], 0)) / total(time)
    shown = np.where(complete > 0, (jobs > 1) | (share >= _LONE_SHARE), share >= 0.5)
    regular = shown & (near >= _MOST_NEAR * complete) & (overdue <= _MOST_OVERDUE)
    regular &= ~from_text | (complete >= _LEAST_FROM_TEXT)
    common = (np.where(from_text, jobs, complete) > 1) & (share >= _STRAY_SHARE)
    return CurrentPolicy(
        age=np.where(regular, age, np.inf),
        guessed=regular & (complete == 0),
        irregular=~regular & common,
    )


def window_factors(first_intervals: pd.DataFrame, policy: CurrentPolicy) -> list[Factors]:
    """What the first intervals say of the life.

    Under an irregular policy the age of the first part has no known distribution, so they are all
    left out. The later lives alone are unbiased, as none is kept or dropped for how it ended.
    """
    spells = first_intervals[~policy.irregular[first_intervals["owner"]]]
    owner, time = spells["owner"].to_numpy(np.int64), spells["time"].to_numpy(float)
    age = np.maximum(policy.age[owner], 1.02 * time)
    planned = spells["planned"].to_numpy(bool) & np.isfinite(age)
    failed, count = spells["failed"].to_numpy(bool), spells["count"].to_numpy(float)
    return of_first_intervals(owner, time, age, failed, planned, count)
