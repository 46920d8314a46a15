"""Turns columns of arrays into result objects, in which NaN and infinity are `None`."""

import datetime as dt
from collections.abc import Callable
from dataclasses import fields
from functools import cache
from itertools import pairwise, starmap
from typing import Any, TypeVar

import numpy as np

from ..numerics.arrays import Flags, Floats, Groups

T = TypeVar("T")

FARTHEST_DAYS = 36500


def records(kind: Callable[..., T], /, **columns: Any) -> list[T]:
    """One of the dataclass `kind` for each row of the columns, which are arrays or lists."""
    ordered = [plain(columns[name]) for name in _field_names(kind)[: len(columns)]]
    return list(starmap(kind, zip(*ordered, strict=True)))


@cache
def _field_names(kind: Any) -> list[str]:
    return [part.name for part in fields(kind)]


def only(kept: Flags, items: list[T]) -> list[T | None]:
    return [item if keep else None for item, keep in zip(items, kept.tolist(), strict=True)]


def grouped(groups: Groups, items: list[T]) -> list[tuple[T, ...]]:
    edges = groups.offsets.tolist()
    return [tuple(items[start:end]) for start, end in pairwise(edges)]


def plain(column: Any) -> list[Any]:
    if not isinstance(column, np.ndarray):
        return list(column)
    if column.dtype.kind == "f":
        return np.where(np.isfinite(column), column, None).tolist()  # type: ignore[call-overload]
    return column.tolist()


def whole(column: Floats) -> list[int | None]:
    return [None if value is None else round(value) for value in plain(column)]


def dates(today: dt.date, days: Floats) -> list[dt.date | None]:
    """The day within which each moment falls; none for one that is a century away."""
    near = np.where(np.abs(days) < FARTHEST_DAYS, np.floor(days + 1e-9), np.nan)
    return [None if day is None else today + dt.timedelta(day) for day in plain(near)]
