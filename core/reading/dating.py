"""A log's date columns as instants: the order of day and month, clock times, time zones."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ..wording import Text
from .body import Body
from .cells import DATE, DAY, TEXT, Column, matches
from .instants import Instants, read_clocks, read_instants
from .measures import Question

_YEAR = 365.25 * DAY


class Dated(NamedTuple):
    """For each row, in seconds: the midnight of its day, and the time since then or NaN."""

    column: Column
    day: np.ndarray
    clock: np.ndarray

    @property
    def instant(self) -> np.ndarray:
        return self.day + np.nan_to_num(self.clock)


def read_dates(body: Body, positions: list[int], proven: str | None) -> list[Dated]:
    """The columns share one order and one zone. `proven` is the order of the file's other sheets."""
    columns = [body.column(position) for position in positions]
    read = [read_instants(column) for column in columns]
    order = _order(body, positions, columns, read, proven)
    zones = np.concatenate([own.zone[column.codes] for column, own in zip(columns, read, strict=True)])
    offsets, counts = np.unique(zones[~np.isnan(zones)], return_counts=True)
    home = offsets[counts.argmax()] if len(offsets) else 0.0
    if len(offsets) > 1:
        zone = f"UTC{'-' if home < 0 else '+'}{abs(home) // 3600:02.0f}:{abs(home) % 3600 // 60:02.0f}"
        body.remark("info", "time_zones", zone=zone)
    dated = []
    for position, column, own in zip(positions, columns, read, strict=True):
        days = _unswapped(body, position, column, own.days[order])
        clock = own.clock + np.nan_to_num(home - own.zone)
        dated.append(Dated(column, days[column.codes], clock[column.codes]))
    return dated


def with_clock(body: Body, dated: Dated, role: str) -> Dated:
    """The same days, with the times of a column of clock times."""
    if role not in body.roles:
        return dated
    column = body.column(role)
    clocks = read_clocks(column)[column.codes]
    body.bad_cells(role, column, column.filled & np.isnan(clocks), Text("reading.expects_clock"))
    own = np.where(dated.clock > 0, dated.clock, np.nan)
    return dated._replace(clock=np.where(np.isnan(clocks), own, clocks))


def as_dates(seconds: np.ndarray) -> np.ndarray:
    empty = np.isnan(seconds)
    dates = np.where(empty, 0, seconds).astype("int64").astype("datetime64[s]")
    return np.where(empty, np.datetime64("NaT", "s"), dates)


def _order(
    body: Body, positions: list[int], columns: list[Column], read: list[Instants], proven: str | None
) -> str:
    dmy, mdy, ymd = (np.concatenate([own.days[o] for own in read]) for o in ("dmy", "mdy", "ymd"))
    day_first = int((~np.isnan(dmy) & np.isnan(mdy)).sum())
    month_first = int((np.isnan(dmy) & ~np.isnan(mdy)).sum())
    two_ways = np.abs(dmy - mdy) > 0
    if not (day_first or month_first or two_ways.any() or (np.abs(dmy - ymd) > 0).any()):
        return "ymd"  if np.isnan(dmy).all() else "dmy"

    def ask(code: str, doubtful: list[np.ndarray]) -> Question:
        at = next(at for at, cells in enumerate(doubtful) if cells.any())
        row = int(doubtful[at][columns[at].codes].argmax())
        place = {"source": body.source, "header": body.heading(positions[at]).label}
        return Question.of(code, row=str(body.block.rows[row]), value=columns[at].shown(row), **place)

    chosen = body.settings.date_order
    shown = "dmy" if day_first > month_first else "mdy"
    support, against = max(day_first, month_first), min(day_first, month_first)
    year_first_fits = not (np.isnan(ymd) & ~(np.isnan(dmy) & np.isnan(mdy))).any()
    if chosen == "ymd" and not year_first_fits:
        chosen = None
    if chosen == "ymd":
        order = chosen
    elif chosen:
        # One odd cell is a slip; several, with none to the contrary, show another kind of file.
        overruled = shown != chosen and not against and support > min(1, two_ways.sum() / 3)
        order = shown if overruled else chosen
        if overruled:
            body.remark("warning", "order_overruled", order=Text(f"choice.{order}"))
    elif stated := body.heading(positions[0]).date_order:
        order = shown if support and stated != "ymd" else stated
    elif year_first_fits and _span(ymd) + 3 * _YEAR < _span(mdy if support and shown == "mdy" else dmy):
        raise ask("year_order", [np.abs(own.days["dmy"] - own.days["ymd"]) > 0 for own in read])
    elif against and against > support / 5:
        rarer, usual = ("mdy", "dmy") if shown == "dmy" else ("dmy", "mdy")
        raise ask("mixed_order", [np.isnan(o.days[usual]) & ~np.isnan(o.days[rarer]) for o in read])
    elif support:
        order = shown
    elif not two_ways.any():
        return "dmy"
    elif proven:
        order = proven
    elif all(_dotted(column, own) for column, own in zip(columns, read, strict=True)):
        order = "dmy"
    else:
        raise ask("date_order", [np.abs(own.days["dmy"] - own.days["mdy"]) > 0 for own in read])
    if two_ways.any() or support:
        body.found.date_order = order
        body.remark("info", "order_used", order=Text(f"choice.{order}"))
    return order


def _span(days: np.ndarray) -> float:
    known = days[~np.isnan(days)]
    return float(np.ptp(known)) if len(known) else 0.0


def _dotted(column: Column, read: Instants) -> bool:
    """03.02.2024 is day first wherever dates are written with points."""
    doubtful = np.abs(read.days["dmy"] - read.days["mdy"]) > 0
    return bool(matches(column.texts.filter(doubtful), r"^\d\d?\.\d\d?\.\d\d").all())


def _unswapped(body: Body, position: int, column: Column, days: np.ndarray) -> np.ndarray:
    """Excel turns 03/02 into a date in its own order and leaves 13/02 as text.

    That shows in real dates that all fall on days 1 to 12, beside texts that all fall later.
    """
    real = (column.types == DATE) & ~np.isnan(days)
    typed = (column.types == TEXT) & ~np.isnan(days)
    if real.sum() < 2 or typed.sum() < 2:
        return days
    dates = pd.DatetimeIndex(as_dates(days))
    numeric = matches(column.texts.filter(typed), r"^\d\d?[-/.]\d\d?[-/.]\d\d").all()
    if not numeric or (dates[real].day > 12).any() or (dates[typed].day <= 12).any():
        return days
    parts = {"year": dates[real].year, "month": dates[real].day, "day": dates[real].month}
    swapped = days.copy()
    swapped[real] = pd.to_datetime(pd.DataFrame(parts)).to_numpy("datetime64[s]").astype("int64")
    before, after = (np.nansum(np.abs(np.diff(own[column.codes]))) for own in (days, swapped))
    code = "swap_mended" if after < 0.8 * before else "swap_suspected"
    rows = (swapped != days)[column.codes] & real[column.codes]
    body.remark("warning", code, rows, column, header=body.heading(position).label)
    return swapped if code == "swap_mended" else days
