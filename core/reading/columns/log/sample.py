"""The same rows of every column, so that columns can be compared row by row."""

import numpy as np
import pandas as pd

from ....numerics.arrays import thinned
from ....numerics.grouping import codes
from ...formats.cells import Column
from ...layout.blocks import Block
from ...values.amounts import read_amounts
from ...values.instants import read_clocks, read_instants

_ROWS = 1500


class RowSample:
    """Arrays have one entry for each sampled row, and NaN where a cell is not of their type."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._rows = thinned(np.flatnonzero(~block.repeated), _ROWS)
        self._columns: dict[int, Column] = {}
        self._instants: dict[int, np.ndarray] = {}

    def __len__(self) -> int:
        return len(self._rows)

    def cells(self, at: int) -> Column:
        if at not in self._columns:
            self._columns[at] = self._block.columns[at].take(self._rows)
        return self._columns[at]

    def texts(self, at: int) -> pd.Series:
        return self.cells(at).strings()

    def instants(self, at: int) -> np.ndarray:
        """Seconds since 1970, in the order of day and month that reads most cells."""
        if at not in self._instants:
            self._instants[at] = instants_of(self.cells(at))
        return self._instants[at]

    def clocks(self, at: int) -> np.ndarray:
        """Seconds since midnight."""
        return read_clocks(self.cells(at))[self.cells(at).codes]

    def numbers(self, at: int) -> np.ndarray:
        amounts = read_amounts(self.cells(at))
        return amounts.values("comma" if amounts.marks == {"comma"} else "point")[
            self.cells(at).codes
        ]

    def determines(self, first: int, second: int) -> bool:
        """Whether each value of one column nearly always goes with the same value of another."""
        left, right = self.cells(first).codes, self.cells(second).codes
        both = (left > 0) & (right > 0)
        pairs = pd.Series(codes(left[both], right[both]))
        usual = pairs.groupby(pairs).transform("size").groupby(left[both]).max().sum()
        return bool(usual >= 0.95 * both.sum())


def instants_of(column: Column) -> np.ndarray:
    read = read_instants(column)
    days = max(read.days.values(), key=lambda days: np.count_nonzero(~np.isnan(days)))
    return (days + np.nan_to_num(read.clock))[column.codes]


def share(holds: np.ndarray, *values: np.ndarray) -> float:
    """The share of rows for which something holds, of those that have all of these values."""
    known = ~np.isnan(np.sum(values, axis=0))
    return float(holds[known].mean()) if known.any() else 0.0
