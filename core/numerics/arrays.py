"""Many short lists held as one flat array, so that NumPy works on all components at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

_CHUNK = 65536  # values at a time, so that they stay in the processor's cache


def quiet() -> np.errstate:
    """For kernels in which NaN means "no answer" and infinity "never". Use as a decorator."""
    return np.errstate(all="ignore")


def first_known(*choices: Any) -> Floats:
    """In each place, the first of the choices that is not NaN."""
    known = np.asarray(choices[-1], dtype=float)
    for choice in choices[-2::-1]:
        known = np.where(np.isnan(choice), known, choice)
    return known


def pick(table: NDArray[Any], columns: Ints) -> NDArray[Any]:
    """One cell from each row."""
    return table[np.arange(len(table)), columns]


def thinned(rows: Ints, most: int) -> Ints:
    """At `most` so many of the rows, evenly spaced."""
    return rows[:: max(math.ceil(len(rows) / most), 1)]


class Rows:
    """For a dataclass whose every attribute has one row for each component."""

    __match_args__: ClassVar[tuple[str, ...]]

    def __len__(self) -> int:
        return len(getattr(self, self.__match_args__[0]))

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, name)[rows] for name in self.__match_args__))


@dataclass(frozen=True)
class Groups:
    """Group `i` owns the entries from `offsets[i]` up to `offsets[i + 1]` of a flat array."""

    offsets: Ints

    @classmethod
    def of_sizes(cls, sizes: ArrayLike) -> Self:
        return cls(np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64))

    @classmethod
    def of_owners(cls, owner: Ints, count: int) -> Self:
        """For entries that are sorted by their owner."""
        return cls.of_sizes(np.bincount(owner, minlength=count))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def sizes(self) -> Ints:
        return np.diff(self.offsets)

    @cached_property
    def owner(self) -> Ints:
        return self.each(np.arange(len(self)))

    @cached_property
    def position(self) -> Ints:
        """Each entry's place in its group, from 0."""
        return np.arange(self.offsets[-1]) - self.each(self.offsets[:-1])

    def each(self, values: NDArray[Any]) -> NDArray[Any]:
        """A value for each group, repeated for each of its entries."""
        return np.repeat(values, self.sizes, axis=0)

    def sum(self, values: NDArray[Any]) -> Floats:
        return self._reduce(np.add, np.asarray(values, dtype=float), 0.0)

    def max(self, values: Floats) -> Floats:
        return self._reduce(np.fmax, values, np.nan)

    def min(self, values: Floats) -> Floats:
        return self._reduce(np.fmin, values, np.nan)

    def argmin(self, values: Floats) -> Ints:
        """The flat index of each group's first least entry. No group may be empty."""
        beaten = values > self.each(self.min(values))
        return self.min(np.where(beaten, np.inf, np.arange(len(values)))).astype(np.int64)

    def cumsum(self, values: Floats) -> Floats:
        """Running totals that start anew in each group. Groups must be of like magnitude."""
        running = np.concatenate([[0.0], np.cumsum(values)])
        return running[1:] - self.each(running[self.offsets[:-1]])

    def sum_of(self, terms: Callable[[slice, Ints], Floats], shape: Sequence[int]) -> Floats:
        """`sum` of wide rows that `terms(entries, their owners)` makes a few at a time."""
        total = np.zeros((len(self), *shape))
        rows = _CHUNK // max(math.prod(shape), 1) + 1
        for start in range(0, self.offsets[-1], rows):
            entries = slice(start, start + rows)
            owner = self.owner[entries]
            firsts = np.flatnonzero(np.diff(owner, prepend=-1))
            total[owner[firsts]] += np.add.reduceat(terms(entries, owner), firsts)
        return total

    def quantiles(self, values: Floats, weights: Floats, levels: Sequence[float]) -> Floats:
        """One column for each level. Each group's weights add up to one."""
        filled = np.arange(self.sizes.max(initial=1)) < self.sizes[:, None]
        padded, mass = np.full(filled.shape, np.nan), np.zeros(filled.shape)
        padded[filled], mass[filled] = values, weights
        order = np.argsort(padded, axis=1) + filled.shape[1] * np.arange(len(self))[:, None]
        below = np.cumsum(mass.take(order), axis=1)
        places = [pick(order, np.argmax(below >= level, axis=1)) for level in levels]
        return padded.take(np.stack(places, axis=1))

    def take(self, rows: Any) -> tuple["Groups", Ints]:
        """Some of the groups, and the flat indices of their entries."""
        taken = Groups.of_sizes(self.sizes[rows])
        return taken, taken.each(self.offsets[:-1][rows]) + taken.position

    def _reduce(self, operation: np.ufunc, values: Floats, empty: float) -> Floats:
        filled = self.sizes > 0
        result = np.full((len(self), *values.shape[1:]), empty)
        result[filled] = operation.reduceat(values, self.offsets[:-1][filled], axis=0)
        return result


class Ragged:
    """For a dataclass of `groups`, followed by flat arrays. Indexing takes whole groups."""

    groups: Groups

    def __len__(self) -> int:
        return len(self.groups)

    def __getitem__(self, rows: Any) -> Self:
        return self._entries(*self.groups.take(rows))

    def where(self, kept: Flags) -> Self:
        """The same groups, with only some of their entries."""
        return self._entries(Groups.of_owners(self.groups.owner[kept], len(self)), kept)

    def _entries(self, groups: Groups, entries: Any) -> Self:
        flat = [getattr(self, part.name)[entries] for part in fields(self)[1:]]  # type: ignore[arg-type]
        return type(self)(groups, *flat)  # type: ignore[call-arg]
