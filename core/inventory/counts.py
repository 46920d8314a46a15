"""The number of events in a lead time: Poisson, at a rate that may be uncertain."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from ..numerics.arrays import Floats, Ints, quiet

_SURE = 1e-6  # a smaller variation is none
_TABLED = 80  # counts, from 0
_NEVER = 1e-18  # a chance


@dataclass(frozen=True)
class Counts:
    """X is Poisson, and its mean is gamma with the squared coefficient of variation v.

    With v above 0, X is negative binomial with shape 1 / v. Arrays are (rows,).
    """

    mean: Floats
    variation: Floats

    @property
    def odds(self) -> Floats:
        """t, by which Var X = (1 + t) E X."""
        return self.mean * self.variation

    @property
    def deviation(self) -> Floats:
        return np.sqrt(self.mean * (1 + self.odds))

    @property
    def before_event(self) -> "Counts":
        """X given an event just after it, which adds 1 to the shape of the rate."""
        return Counts(self.mean + self.odds, self.variation / (1 + self.variation))

    def chance(self, count: Floats) -> Floats:
        """P(X = count)."""
        return (count >= 0) * self._either(
            count,
            lambda x, mean: np.exp(special.xlogy(x, mean) - mean - special.gammaln(x + 1)),
            lambda x, shape, share: (
                np.exp(
                    special.xlogy(x, share)
                    + shape * np.log1p(-share)
                    - special.betaln(x + 1, shape)
                )
                / (x + shape)
            ),
        )

    def above(self, level: Floats) -> Floats:
        """P(X > level)."""
        tail = self._either(
            level, special.pdtrc, lambda x, shape, share: special.betainc(x + 1, shape, share)
        )
        return np.where(level >= 0, tail, 1.0)

    def below(self, level: Floats) -> Floats:
        """P(X < level)."""
        head = self._either(
            level - 1,
            special.pdtr,
            lambda x, shape, share: special.betainc(shape, x + 1, 1 - share),
        )
        return np.where(level > 0, head, 0.0)

    def served(self, level: Floats) -> Floats:
        """P(X < level) `before_event`: the chance that this much stock serves an event."""
        return self.before_event.below(level)

    def served_and_left(self, level: Floats) -> tuple[Floats, Floats]:
        """`served`, and E[(level - X)+]."""
        served, edge = self.served(level), level * self.chance(level)
        below = served + self.variation * edge
        return served, (level - self.mean) * below + (1 + self.odds) * edge

    def losses(self, level: Floats) -> tuple[Floats, Floats]:
        """n(`level`) for X `before_event`; and for X itself, the sum of n over all higher levels.

        With n(y) = E[(X - y)+] and m the mean, (x + 1)(1 + t) P(x + 1) = (m + t x) P(x) gives

            n(y) = (m - y) P(X > y) + (m + t y) P(y)
            sum  = ((m - y + t) n(y) + (1 + t) y P(X > y)) / 2

        Before an event, the mean is m + t, P(y) grows by (1 + v y) / (1 + t), and P(X > y) gains
        t times that P(y). So one tail, which is slow to compute, serves both.
        """
        above, chance = self.above(level), self.chance(level)
        gap, odds = self.mean - level, self.odds
        loss = gap * above + (self.mean + odds * level) * chance
        chance = chance * (1 + self.variation * level) / (1 + odds)
        before_event = (gap + odds) * above + (self.mean + odds) * (1 + odds) * chance
        return before_event, ((gap + odds) * loss + (1 + odds) * level * above) / 2

    def _either(
        self,
        count: Floats,
        poisson: Callable[[Floats, Floats], Floats],
        negative_binomial: Callable[[Floats, Floats, Floats], Floats],
    ) -> Floats:
        """The second function takes the count, the shape and t / (1 + t)."""
        count, unsure = np.maximum(count, 0), self.variation > _SURE
        if not unsure.any():
            return poisson(count, self.mean)
        found, odds = np.empty(len(unsure)), self.odds[unsure]
        found[~unsure] = poisson(count[~unsure], self.mean[~unsure])
        shape = 1 / self.variation[unsure]
        found[unsure] = negative_binomial(count[unsure], shape, odds / (1 + odds))
        return found


@dataclass(frozen=True)
class TabledCounts(Counts):
    """For a search, which asks about each row many times. Small counts are looked up.

    `tables` is (3, levels from -1, first rows), and `row` is -1 where the counts do not fit in it.
    """

    tables: Floats
    row: Ints

    @classmethod
    @quiet()
    def of(cls, counts: Counts) -> Self:
        mean, variation = counts.mean, counts.variation * (counts.variation > _SURE)
        odds, tables = mean * variation, np.zeros((3, _TABLED + 3, len(mean)))
        chance, above, served = tables
        chance[1] = counts.chance(np.zeros(len(mean)))
        for x in range(_TABLED + 1):
            before_event = chance[x + 1] * (1 + variation * x) / (1 + odds)
            served[x + 2] = served[x + 1] + before_event
            chance[x + 2] = before_event * mean / (x + 1)
        fits = (mean < _TABLED / 2) & (chance[-1] < _NEVER)
        above[-2::-1] = np.cumsum(chance[:0:-1], axis=0)
        chance[-1] = 0
        return cls(counts.mean, counts.variation, tables, np.where(fits, np.arange(len(mean)), -1))

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(self.mean[rows], self.variation[rows], self.tables, self.row[rows])

    def chance(self, count: Floats) -> Floats:
        return self._look_up(self.tables[0], count, Counts.chance)

    def above(self, level: Floats) -> Floats:
        return self._look_up(self.tables[1], level, Counts.above)

    def served(self, level: Floats) -> Floats:
        return self._look_up(self.tables[2], level, Counts.served)

    def _look_up(
        self, table: Floats, level: Floats, formula: Callable[[Counts, Floats], Floats]
    ) -> Floats:
        place = np.fmax(np.fmin(level, _TABLED + 1), -1).astype(np.int64) + 1
        found = table.take(place * table.shape[1] + self.row)
        if (rest := (self.row < 0) | (level != np.floor(level))).any():
            found[rest] = formula(Counts(self.mean[rest], self.variation[rest]), level[rest])
        return found
