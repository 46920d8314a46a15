"""Tables of lives to the arrays that are fitted. The columns are those of `observation`."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....life.data import LEAST_FAILURES, LifeData
from ....life.likelihood import Factors, of_lives
from ....life.posterior import MOST_MODES
from ....life.trend import Sequences
from ....numerics.arrays import Flags, Floats, Groups, Ints, Ragged


@dataclass(frozen=True)
class ModeLives(Ragged):
    """The lives of each component that has two or more failure modes to fit; none of the others.

    `mode` ranks a failure's mode from 0, the commonest, and is -1 for a suspension. Failures of a
    rare mode, or of none, share the last rank and have no `name`.
    """

    groups: Groups
    time: Floats
    lower: Floats
    upper: Floats
    entry: Floats
    count: Floats
    mode: Ints
    name: np.ndarray


def samples_of(lives: pd.DataFrame, size: int) -> LifeData:
    owner, failed = lives["owner"].to_numpy(np.int64), lives["failed"].to_numpy(bool)
    time, count = lives["time"].to_numpy(float), lives["count"].to_numpy(float)
    return LifeData.gather(owner, size, time, failed, count)


def at_midpoints(lives: pd.DataFrame) -> pd.DataFrame:
    """With the one `time` that stands for each life on a plot."""
    time = ((lives["lower"] + lives["upper"]) / 2).where(lives["failed"], lives["lower"])
    return lives.assign(time=time)[time > 0]


def factors_of(lives: pd.DataFrame) -> list[Factors]:
    lower, upper, count, entry = lives[["lower", "upper", "count", "entry"]].to_numpy(float).T
    return of_lives(lives["owner"].to_numpy(np.int64), lower, upper, count, entry)


def sequences_of(lives: pd.DataFrame, size: int) -> Sequences:
    lives = lives.sort_values("owner", kind="stable")
    by_place = lives.groupby("place")["time"]
    return Sequences(
        Groups.of_owners(lives["owner"].to_numpy(np.int64), size),
        by_place.cumsum().to_numpy(float),
        by_place.transform("sum").to_numpy(float),
        lives["failed"].to_numpy(bool),
        ~lives["place"].duplicated(keep="last").to_numpy(),
    )


def by_failure_mode(lives: pd.DataFrame, wanted: Flags) -> ModeLives:
    """Of the components that are `wanted`."""
    size, has_mode = len(wanted), lives["failed"] & (lives["failure_mode"] != "")
    named = lives.loc[has_mode & wanted[lives["owner"]], ["owner", "failure_mode", "count"]]
    counts = named.groupby(["owner", "failure_mode"], as_index=False)[["count"]].sum()
    modes = counts[counts["count"] >= LEAST_FAILURES].sort_values(
        ["owner", "count"], ascending=[True, False], kind="stable"
    )
    modes = modes[modes["owner"].duplicated(keep=False)].groupby("owner").head(MOST_MODES - 1)
    modes = modes.assign(mode=modes.groupby("owner").cumcount()).drop(columns="count")
    kept = lives[lives["owner"].isin(modes["owner"])].sort_values("owner", kind="stable")
    kept = kept.merge(modes, how="left", on=["owner", "failure_mode"])
    rest = np.bincount(modes["owner"], minlength=size)[kept["owner"]]
    mode = np.where(kept["failed"], np.where(kept["mode"].isna(), rest, kept["mode"]), -1)
    time, lower, upper, entry, count = (
        kept[name].to_numpy(float) for name in ("time", "lower", "upper", "entry", "count")
    )
    groups = Groups.of_owners(kept["owner"].to_numpy(np.int64), size)
    name = kept["failure_mode"].where(kept["mode"].notna(), "").to_numpy(object)
    return ModeLives(groups, time, lower, upper, entry, count, mode.astype(np.int64), name)
