"""Cells, kept column by column with each distinct value once, so that each is parsed once."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...i18n.words import source_name
from ...model.notes import Note
from ...numerics import grouping

DAY = 86_400
EMPTY, TEXT, NUMBER, DATE, CLOCK = range(5)

_EPOCH = dt.datetime(1970, 1, 1)
# Excel shows a duration of a day or more, in a clock's format, as a date soon after its calendar
# begins. For each stretch of such dates: its first day, and the day from which it counts.
_STRETCHES = np.array(
    [("1899-12-31", "1899-12-31"), ("1900-03-01", "1899-12-30"), ("1904-01-01", "1904-01-01")],
    dtype="datetime64[s]",
).astype(np.int64)
_REAL_DATES = (dt.datetime(1908, 1, 1) - _EPOCH).total_seconds()
# A figure, and at most two words with it. Unicode's classes of letters take long to compile.
_FIGURES = r"^(?:[-+(<>]|Rp\.?|R?\$|€|£)?\s*\d[^A-Za-z]*(?:[A-Za-z]+[^A-Za-z]*){0,2}$"
_DEBRIS = r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x{feff}]|_x000D_"


@dataclass(frozen=True, eq=False)
class Column:
    """`codes` gives each row's position among the distinct values, of which the first is empty.

    `numbers` holds seconds for a date (since 1970) and for a clock time or a duration.
    """

    codes: np.ndarray
    types: np.ndarray
    numbers: np.ndarray
    texts: pa.Array

    @classmethod
    def of_texts(cls, texts: Any) -> "Column":
        if not isinstance(texts, pa.ChunkedArray):
            texts = pa.chunked_array([pa.array(texts, pa.string())])
        encoded = pa.chunked_array([[""], *texts.chunks], pa.string()).dictionary_encode()
        encoded = encoded.combine_chunks()
        distinct = encoded.dictionary
        if pc.any(pc.match_substring_regex(distinct, _DEBRIS)).as_py():
            distinct = pc.replace_substring_regex(distinct, _DEBRIS, "")
        distinct = pc.utf8_trim_whitespace(distinct)
        types = (pc.binary_length(distinct).to_numpy() > 0).astype(np.uint8)
        codes = encoded.indices.to_numpy()[1:]
        return cls(codes * types[codes], types, np.full(len(types), np.nan), distinct)

    @classmethod
    def of_values(cls, values: np.ndarray) -> "Column":
        """From the Python objects that a workbook gives."""
        classes = set(map(type, values))
        if classes == {str}:
            return cls.of_texts(values)
        class_of = np.fromiter(map(id, map(type, values)), np.int64, len(values))
        column = cls.of_texts([""]).take(np.zeros(len(values), dtype=np.int64))
        for kind in sorted(classes - {type(None)}, key=str):
            rows = np.flatnonzero(class_of == id(kind))
            column = column.replaced(rows, _typed(kind, values[rows]))
        return column

    @classmethod
    def stacked(cls, columns: Sequence["Column"]) -> "Column":
        """One column below another."""
        offsets = np.cumsum([0, *(len(column.types) for column in columns)], dtype=np.int32)
        return cls(
            np.concatenate([(c.codes + offsets[at]) * c.filled for at, c in enumerate(columns)]),
            np.concatenate([column.types for column in columns]),
            np.concatenate([column.numbers for column in columns]),
            pa.concat_arrays([column.texts for column in columns]),
        )

    @classmethod
    def joined(cls, pieces: Sequence["Column"]) -> "Column":
        """`stacked`, with a value that is in several pieces held once."""
        if len(pieces) == 1:
            return pieces[0]
        whole = cls.stacked(pieces)
        words = whole.texts.dictionary_encode().indices.to_numpy()
        same = grouping.codes(whole.types, whole.numbers, words)
        firsts = np.unique(same, return_index=True)[1]
        codes = same.astype(np.int32)[whole.codes]
        return cls(codes, whole.types[firsts], whole.numbers[firsts], whole.texts.take(firsts))

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def filled(self) -> np.ndarray:
        return self.codes > 0

    @cached_property
    def valued(self) -> np.ndarray:
        """For each row, whether it holds a number, a date or a time rather than words."""
        figures = self.search(_FIGURES)
        return figures | (self.types > TEXT)[self.codes]

    def search(self, pattern: str) -> np.ndarray:
        """For each row, whether its text has this pattern."""
        return matches(self.texts, pattern)[self.codes]

    def take(self, rows: Any) -> "Column":
        """These rows, with only the values that they use."""
        codes = self.codes[rows]
        used = np.zeros(len(self.types), dtype=bool)
        used[codes] = used[0] = True
        renumbered = (np.cumsum(used, dtype=np.int32) - 1)[codes]
        return Column(renumbered, self.types[used], self.numbers[used], self.texts.filter(used))

    def replaced(self, rows: Any, cells: "Column") -> "Column":
        """With other cells in these rows."""
        both = Column.stacked([self, cells])
        codes = self.codes.copy()
        codes[rows] = both.codes[len(self) :]
        return Column(codes, both.types, both.numbers, both.texts)

    def emptied(self, rows: np.ndarray) -> "Column":
        if not rows.any():
            return self
        codes = np.where(rows, 0, self.codes)
        return Column(codes, self.types, self.numbers, self.texts).take(slice(None))

    def filled_down(self, rows: np.ndarray) -> "Column":
        """With each of these rows as the nearest filled row above it."""
        giving = self.filled & ~rows
        above = np.maximum.accumulate(np.where(giving, np.arange(len(self)), -1))
        codes = np.where(rows, self.codes[above] * (above >= 0), self.codes)
        return Column(codes, self.types, self.numbers, self.texts)

    def shown(self, row: int) -> str:
        """One cell, as a spreadsheet would show it."""
        return self._shown(int(self.codes[row]))

    def distinct(self) -> list[str]:
        return self._all_shown().to_pylist()

    def strings(self) -> pd.Series:
        return pd.Series(pd.array(self._all_shown().take(self.codes), dtype="str"))

    def _all_shown(self) -> pa.Array:
        typed = self.types > TEXT
        if not typed.any():
            return self.texts
        shown = pa.array(
            [self._shown(code) for code in np.flatnonzero(typed).tolist()], pa.string()
        )
        return pc.replace_with_mask(self.texts, typed, shown)

    def _shown(self, code: int) -> str:
        kind, number = self.types[code], float(self.numbers[code])
        if kind == NUMBER:
            return f"{number:.15g}"
        if kind == DATE:
            return f"{_EPOCH + dt.timedelta(seconds=number):%Y-%m-%d %H:%M}".removesuffix(" 00:00")
        if kind == CLOCK:
            return f"{number // 3600:.0f}:{number % 3600 // 60:02.0f}"
        return self.texts[code].as_py()


class Merge(NamedTuple):
    """A merged range. Rows count from one and columns from zero; both ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True, eq=False)
class Grid:
    """One sheet or text file. `rows` has the number under which a spreadsheet shows each row."""

    file: str
    sheet: str
    columns: Sequence[Column]
    rows: np.ndarray
    merges: Sequence[Merge] = ()
    hidden: bool = False
    separator: str = ""
    fields: np.ndarray | None = None  # How many each line of a text file had.
    notes: Sequence[Note] = field(default=())

    @property
    def source(self) -> str:
        return source_name(self.file, self.sheet)


def columns_of(rows: Sequence[Sequence[Any]]) -> list[Column]:
    """From rows of one length, of the Python objects that a workbook gives."""
    return [Column.of_values(np.fromiter(cells, object)) for cells in zip(*rows, strict=True)]


def matches(texts: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(texts, pattern).to_numpy(zero_copy_only=False)


def letter(position: int) -> str:
    """A column's letter in a spreadsheet."""
    return (letter(position // 26 - 1) if position >= 26 else "") + chr(ord("A") + position % 26)


def _typed(kind: type, values: np.ndarray) -> Column:
    if kind is str:
        return Column.of_texts(values)
    if kind is bool:
        return Column.of_texts([str(value) for value in values])
    if issubclass(kind, dt.date):
        numbers = pa.array(values).cast(pa.timestamp("us")).cast(pa.int64()).to_numpy() / 1e6
        stretch = np.searchsorted(_STRETCHES[:, 0], numbers, side="right") - 1
        early = (stretch >= 0) & (numbers < _REAL_DATES)
        types = np.where(early, CLOCK, DATE)
        numbers = np.round(numbers - early * _STRETCHES[stretch, 1])
        numbers = np.minimum(numbers, (dt.datetime(9999, 12, 31) - _EPOCH).total_seconds())
    elif kind in (dt.time, dt.timedelta):
        numbers = np.round(pa.array(values).cast(pa.int64()).to_numpy() / 1e6)
        types = np.full(len(values), CLOCK)
    else:
        numbers, types = values.astype(np.float64), np.full(len(values), NUMBER)
    codes, distinct = pd.factorize(numbers, use_na_sentinel=False)
    types_by_code = np.zeros(len(distinct) + 1, dtype=np.uint8)
    types_by_code[codes + 1] = types
    texts = pa.repeat("", len(types_by_code))
    return Column((codes + 1).astype(np.int32), types_by_code, np.append(np.nan, distinct), texts)
