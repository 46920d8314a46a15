"""The number of events in a lead time: Poisson, at a rate that may be uncertain."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..numerics.arrays import Floats

_SURE = 1e-6  # a smaller variation is none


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

    def served_and_left(self, level: Floats) -> tuple[Floats, Floats]:
        """With y = `level` in stock: P(X < y) `before_event`, and E[(y - X)+]."""
        served, edge = self.before_event.below(level), level * self.chance(level)
        below = served + self.variation * edge
        return served, (level - self.mean) * below + (1 + self.odds) * edge

    def losses(self, level: Floats) -> tuple[Floats, Floats]:
        """n(y) = E[(X - y)+] at y = `level` `before_event`, and the sum of n over higher levels.

        With m the mean, (x + 1)(1 + t) P(x + 1) = (m + t x) P(x) gives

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
