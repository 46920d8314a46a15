"""Rows that tell of one event: repeats, a failure in two files, a stop in several pieces."""

import numpy as np
import pandas as pd

from ..i18n import Text
from ..model.kinds import FAILURE, REPLACEMENT
from ..model.questions import WEIGHTY_SHARE, Option, Question
from ..model.settings.reading import ReadingChoices
from ..model.tables.log import LOG
from ..numerics.grouping import anywhere_in, codes
from .dates import DAY, has_clock
from .ledger import Ledger, parts, seconds

_MEASURES = ("downtime_min", "cost", "quantity", "meter", "time_between_failures_days")
_END_A_LIFE = (FAILURE, REPLACEMENT)
_FEW_REPEATS = 3
_HALF_HOUR = 1800


def drop_repeats(ledger: Ledger, choices: ReadingChoices) -> None:
    """Rows of one source that agree in every column. `reference` stands for those not read."""
    log = ledger.log
    suspect = pd.Series(codes(parts(log), log["date"])).duplicated(keep=False).to_numpy()
    repeated = np.zeros(len(log), dtype=bool)
    repeated[suspect] = log.loc[
        suspect, ["source", *(field.name for field in LOG.fields)]
    ].duplicated()
    _ask_if_many(ledger, "repeats", repeated, choices)
    ledger.set_aside("warning", "repeated_row", repeated)


def drop_doubles(ledger: Ledger) -> None:
    """An event that stands in two sources counts once, and as a failure if either says so."""
    if ledger.log["source"].nunique() > 1:
        log = ledger.log
        event, source = codes(_occasions(log), log["kind"]), codes(log["source"])
        # The second row of a day in one file is the double of the second row in the other.
        nth = pd.Series(event).groupby(codes(event, source)).cumcount()
        _keep_first(ledger, codes(event, nth), np.arange(len(log)), "in_two_files")

    log = ledger.log
    failed, replaced = ((log["kind"] == kind).to_numpy() for kind in (FAILURE, REPLACEMENT))
    if failed.any() and replaced.any():
        occasion = _occasions(log)
        first_failure = failed & ~pd.Series(codes(occasion, failed)).duplicated().to_numpy()
        joined = first_failure | (replaced & anywhere_in(occasion, failed))
        event = np.where(joined, occasion, -1 - np.arange(len(log)))
        _keep_first(ledger, event, np.argsort(~failed, kind="stable"), "replaced_at_failure")


def merge_stops(ledger: Ledger, choices: ReadingChoices) -> None:
    """Joins the pieces of a split stop, and failures within the merge window, into one event."""
    log = ledger.log
    run = codes(parts(log), log["kind"])
    start, end = seconds(log["date"]), seconds(log["end"])
    order = np.lexsort((start, run))
    run, start, end, timed = run[order], start[order], end[order], has_clock(log)[order]
    downtime = log["downtime_min"].to_numpy()[order] * 60
    finish = np.where(np.isnan(end), start + np.where(timed, np.nan_to_num(downtime), 0), end)
    reached = np.roll(pd.Series(finish).groupby(run).cummax().to_numpy(), 1)
    follows = (np.diff(run, prepend=-1) == 0) & log["kind"].isin(_END_A_LIFE).to_numpy()[order]
    gap, together = start - reached, start == np.roll(start, 1)

    # 23:59 runs on into 00:00. Where the end is only implied, the cut must look like a shift's.
    on_the_clock = start % _HALF_HOUR <= 60
    touches = (gap == 0) & ~np.isnan(np.roll(end, 1)) | (gap >= 0) & (gap <= 60) & on_the_clock
    split = follows & timed & np.roll(timed, 1) & touches & ~together
    same = follows & timed & together & (start % DAY > 0) & (not choices.keep_repeats)
    if choices.merge_hours is not None:
        same |= follows & (gap <= choices.merge_hours * 3600)
    joins = split | same

    failed = (log["kind"] == FAILURE).to_numpy()[order]
    close = follows & failed & ~joins & (together | (gap < 0))
    ledger.note("warning", "close_failures", log.iloc[np.sort(order[close])])
    if joins.any():
        log = _joined(log, order, joins, np.where(timed, finish, np.nan) - start)
    # A life cannot start after the failure that ends it.
    overrun = np.zeros(len(log), dtype=bool)
    leaders = np.flatnonzero(~joins)
    overrun[order[leaders[:-1]]] = (follows & (gap < 0))[leaders[1:]]
    ledger.log = log.assign(end=log["end"].mask(overrun))
    del log  # or its memory is held while two more copies are made

    reason = np.zeros(len(order), dtype=np.int8)
    reason[order] = np.where(split, 1, 2 * same)
    if choices.merge_hours is None:
        _ask_if_many(ledger, "same_instant", reason == 2, choices)
    ledger.set_aside("info", "split_stop", reason == 1)
    ledger.set_aside("info", "same_failure", reason[reason != 1] == 2)


def _ask_if_many(ledger: Ledger, code: str, dropped: np.ndarray, choices: ReadingChoices) -> None:
    """A few rows are typed twice. A large share suggests separate events that look alike."""
    count, total = int(dropped.sum()), len(dropped)
    if choices.keep_repeats is not None or count < max(_FEW_REPEATS, WEIGHTY_SHARE * total):
        return
    options = tuple(
        Option(Text(f"answer.{name}"), {"keep_repeats": flag}, effect=effect)
        for name, flag, effect in (
            ("count_once", "no", Text("effect.rows", count=total - count)),
            ("count_each", "yes", Text("effect.other_rows", count=total, now=total - count)),
        )
    )
    text = Text(f"question.{code}", count=count, total=total)
    source = ledger.log["source"][dropped].mode()[0] or None
    ledger.questions.append(Question(text, options, source, weight=count / total))


def _occasions(log: pd.DataFrame) -> np.ndarray:
    """Equal for rows of one part at one instant, or on one day if any of them has no clock."""
    place = codes(log["component"], log["asset"])
    group = log["group"].replace("", None)
    if group.isna().any() and group.notna().any():
        known = group.groupby(place)
        group = group.fillna(known.transform("first").where(known.transform("nunique") == 1))
    when = seconds(log["date"])
    day = codes(place, group, when // DAY)
    return codes(day, np.where(anywhere_in(day, ~has_clock(log)), 0, when // 60))


def _keep_first(ledger: Ledger, event: np.ndarray, order: np.ndarray, code: str) -> None:
    """Keeps the first row of each event in this order, with its gaps filled from the others."""
    log = ledger.log
    events = pd.Series(event[order], index=order)
    shared = events[events.duplicated(keep=False)]
    if len(shared):
        filled = log.loc[shared.index, list(_MEASURES)].groupby(shared).transform("first")
        ledger.log = log.fillna({name: filled[name] for name in _MEASURES})
        ledger.set_aside("info", code, events.duplicated().sort_index().to_numpy())


def _joined(
    log: pd.DataFrame, order: np.ndarray, joins: np.ndarray, lengths: np.ndarray
) -> pd.DataFrame:
    """The log with the first row of each joined event standing for the whole of it."""
    member = joins | np.roll(joins, -1)
    rows = log.iloc[order[member]]
    start = seconds(rows["date"])
    rows = rows.assign(start=start, finish=start + lengths[member])
    events = rows.groupby(np.cumsum(~joins)[member])
    whole = events[["downtime_min", "cost", "quantity"]].sum(min_count=1)
    # Orders that ran side by side did not stop the machine twice.
    span = (events["finish"].max(skipna=False) - events["start"].min()) / 60
    longest = events["downtime_min"].max()
    whole["downtime_min"] = whole["downtime_min"].clip(upper=np.maximum(span, longest))
    whole["end"] = events["end"].max()
    whole[["meter", "time_between_failures_days"]] = events[
        ["meter", "time_between_failures_days"]
    ].first()
    log = log.copy(deep=False)
    for name in whole:
        log.loc[order[member & ~joins], name] = whole[name].to_numpy()
    return log
