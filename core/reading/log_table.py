"""A block of cells to the log."""

from typing import Any

import numpy as np
import pandas as pd

from ..events.kinds import FAILURE, OTHER
from ..events.words import plain_words
from ..wording import Text
from .body import Body
from .cells import DAY
from .dating import Dated, as_dates, read_dates, with_clock
from .headings import ROLES
from .measures import checked, duration, life, measure, number
from .vocabulary import finder

_FIELDS = ROLES["log"]
_ADDED_UP = ("downtime_min", "cost", "quantity")


def read_log(body: Body, proven_order: str | None) -> dict[str, Any]:
    roles = body.roles
    for position, role in roles.by_column().items():
        if role in _ADDED_UP:  # A merged cell's amount belongs to its rows together.
            body.columns[position] = body.columns[position].emptied(body.block.copied[position])
    if "order_status" in roles:
        _set_aside_cancelled(body)
    start, end, installed = _instants(body, proven_order)
    columns: dict[str, Any] = {"date": as_dates(start), "end": as_dates(end)}
    if "downtime_min" in roles:
        columns["downtime_min"] = duration(body, "downtime_min", end - start)
    if "quantity" in roles:
        columns["quantity"] = number(body, "quantity")
    if (cost := _cost(body, columns.get("quantity"))) is not None:
        columns["cost"] = cost
    if "time_between_failures_days" in roles:
        columns["time_between_failures_days"] = duration(body, "time_between_failures_days")
    elif installed is not None:
        ages = (start - installed) / DAY
        column, expects = body.columns[body.position("installed")], Text("reading.expects_earlier")
        body.bad_cells("installed", column, ages < 0, expects)
        columns["time_between_failures_days"] = np.where(ages < 0, np.nan, ages)
    if "meter" in roles:
        columns["meter"] = _meter(body)
    if "breakdown" in roles:
        columns["kind"] = np.where(body.flag("breakdown") == 1, FAILURE, OTHER)
    return columns


def _set_aside_cancelled(body: Body) -> None:
    column = body.columns[body.position("order_status")]
    cancelled = [bool(finder("cells", "cancelled").search(plain_words(t))) for t in column.distinct()]
    body.set_aside("info", "cancelled_row", np.array(cancelled)[column.codes], column)


def _instants(body: Body, proven: str | None) -> tuple[np.ndarray, np.ndarray, np.ndarray | None]:
    roles = body.roles
    positions = {role: roles.columns[role] for role in ("date", "end", "installed") if role in roles}
    undated = body.kept & ~body.columns[positions["date"]].filled
    if roles.second_date is not None and (undated & body.columns[roles.second_date].valued).any():
        positions["second"] = roles.second_date
    dated = dict(zip(positions, read_dates(body, list(positions.values()), proven), strict=True))
    start = with_clock(body, dated["date"], "clock")
    if second := dated.get("second"):
        lent = ~start.column.filled & ~np.isnan(second.day)
        start = start._replace(day=np.where(lent, second.instant, start.day))
        body.remark("info", "second_date", lent, header=body.heading(positions["second"]).label)
    _set_aside_undated(body, start)
    installed = dated["installed"].instant if "installed" in dated else None
    if "end" not in dated and "end_clock" not in roles:
        return start.instant, np.full(len(body), np.nan), installed

    if "end" in dated:
        end = dated["end"]
        body.bad_cells("end", end.column, end.column.filled & np.isnan(end.day), _FIELDS["end"].expects)
    else:
        end = start._replace(clock=np.full(len(body), np.nan))
    end = with_clock(body, end, "end_clock")
    return *_in_order(body, start, end, same_day="end" not in dated), installed


def _in_order(body: Body, start: Dated, end: Dated, same_day: bool) -> tuple[np.ndarray, np.ndarray]:
    """The start and the end. "Stop" and "Start" may well be the machine's, and so the reverse."""
    first, last = start.instant, end.instant
    timed = ~np.isnan(start.clock) & ~np.isnan(end.clock) & ~np.isnan(last - first)
    lengths = (last - first)[timed & body.kept]
    backward = lengths % DAY > DAY / 2 if same_day else lengths < 0
    stops = "stop" in body.heading("end_clock" if same_day else "end").ideas
    if stops and len(lengths) and backward.mean() > 0.7:
        first, last = np.where(timed, last, first), first
        body.remark("info", "ends_swapped")
    if same_day:
        last = np.where(last < first, last + DAY, last)
    # Where times of day are kept, a row that lacks one has no length that can be trusted.
    if same_day or timed.any():
        body.remark("warning", "missing_clock", ~timed & ~np.isnan(last) & (~np.isnan(end.clock) | (not same_day)))
        last = np.where(timed, last, np.nan)
    return first, last


def _set_aside_undated(body: Body, start: Dated) -> None:
    """Tells a record that lacks its date from a subtotal, a remark or a signature."""
    undated = body.kept & np.isnan(start.day)
    if not undated.any():
        return

    def typed(*roles: str) -> np.ndarray:
        own = [body.position(role) for role in roles if role in body.roles]
        cells = [body.columns[at].filled & ~body.block.copied[at] for at in own]
        return np.any([np.zeros(len(body), dtype=bool), *cells], axis=0)

    amounts = np.zeros(len(body), dtype=bool)
    for position, role in body.roles.by_column().items():
        amounts |= body.columns[position].valued & (role in _ADDED_UP)
    named = typed("component", "description") if typed("component").any() else typed("asset", "description")
    attempted = start.column.search(r"\d") & ~start.column.search(r"\pL{3}.*\pL{3}.*:|\pL{10}") | start.column.valued
    dated = np.flatnonzero(body.kept & ~undated)
    below = np.arange(len(body)) > (dated[-1] if len(dated) else len(body))
    sparse = body.block.cell_counts <= 1
    bare = not typed("component", "asset", "description").any()

    header = body.heading("date").label
    subtotal = amounts & ~named & ~start.column.filled & (not bare or _sums_above(body, undated))
    body.set_aside("info", "total_row", undated & subtotal)
    lone = sparse & (len(body.columns) > 1) & ~(attempted & ~below) & ~(named & ~below & ~start.column.filled)
    footer = below & ~amounts & (~named | ~attempted & start.column.filled) & ~start.column.valued
    body.set_aside("info", "not_a_record", undated & (lone & ~start.column.valued | footer))
    body.set_aside("warning", "bad_date", undated & start.column.filled, start.column, header=header)
    body.set_aside("warning", "no_date", undated, header=header)


def _sums_above(body: Body, undated: np.ndarray) -> bool:
    """Whether the only row with no date is the last, as a total would be."""
    return bool(undated.sum() == 1 and undated[np.flatnonzero(body.kept)[-1]])


def _cost(body: Body, quantity: np.ndarray | None) -> np.ndarray | None:
    roles = body.roles
    if "cost" in roles:
        return number(body, "cost")
    if roles.cost_shares:
        shares = pd.DataFrame({at: number(body, at, _FIELDS["cost"]) for at in roles.cost_shares})
        if len(roles.cost_shares) > 1:
            body.remark("info", "costs_added", headers=[body.heading(at).label for at in shares])
        unread = np.any([body.columns[at].search(r"[\pL\pN]") & shares[at].isna() & body.faulty for at in shares], axis=0)
        return np.where(unread, np.nan, shares.sum(axis=1, min_count=1))
    if "price" in roles:
        body.remark("info", "cost_from_price", header=body.heading("price").label)
        return number(body, "price") * (1 if quantity is None else np.nan_to_num(quantity, nan=1))
    return None


def _meter(body: Body) -> np.ndarray:
    measured = measure(body, "meter", _FIELDS["meter"])
    values, units = life(body, "meter", measured)
    read = units[~np.isnan(values)]
    if len(read):
        unit = pd.Series(read).mode()[0]
        values = np.where(units == unit, values, np.nan)
        if not unit and not body.settings.time_unit:
            header, unit = body.heading("meter").label, "hours"
            body.found.units[header] = unit
            body.remark("warning", "unit_assumed", header=header, unit=Text("reading.unit.hours"))
        body.found.time_unit = unit or None
    return checked(body, "meter", _FIELDS["meter"], measured.column, values)
