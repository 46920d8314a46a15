"""Life distributions, one to a row, of any mix of families."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.arrays import Flags, Floats, Ints, Rows, quiet
from .families import FAMILIES, FITTED, NORMAL, POSITIVE_NORMAL, UNKNOWN

FAMILY_NAMES = tuple(family.name for family in FITTED)
PARAMETER_NAMES = ("shape", "scale", "mu", "sigma", "mean", "sd")


@dataclass(frozen=True)
class LifeDistribution(Rows):
    """A time is a number, one for each row, or a table with one row for each row.

    Rows whose family is `UNKNOWN` give NaN.

    >>> LifeDistribution.of("weibull", shape=2, scale=100).reliability(100).round(4)
    array([0.3679])
    """

    family: Ints
    location: Floats
    spread: Floats

    @classmethod
    def of(cls, name: str, **parameters: ArrayLike) -> Self:
        """Lives of one family, from the parameters that users know."""
        columns = np.broadcast_arrays(
            *(np.atleast_1d(parameters.get(key, np.nan)).astype(float) for key in PARAMETER_NAMES)
        )
        family = np.full(len(columns[0]), FAMILY_NAMES.index(name))
        return cls.typed(family, dict(zip(PARAMETER_NAMES, columns, strict=True)))

    @classmethod
    @quiet()
    def typed(cls, family: Ints, given: Mapping[str, Floats]) -> Self:
        """From the columns of a known life. Unknown where they give none that can be computed."""
        options = [formulas.typed(given) for formulas in FITTED]
        location, spread = (
            np.choose(family, part, mode="clip") for part in zip(*options, strict=True)
        )
        life = cls(family, location, spread)
        return life.only(life.known & (life.mean < 1e100) & (life.quantile(0.5) > 1e-100))

    @classmethod
    def join(cls, lives: list["LifeDistribution"]) -> Self:
        parts = [(life.family, life.location, life.spread) for life in lives]
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def known(self) -> Flags:
        return self.family != UNKNOWN

    def only(self, kept: Flags) -> Self:
        """Unknown in all other rows."""
        return type(self)(
            np.where(kept, self.family, UNKNOWN),
            np.where(kept, self.location, np.nan),
            np.where(kept, self.spread, np.nan),
        )

    def otherwise(self, other: "LifeDistribution") -> Self:
        """With `other` in the rows that are unknown."""
        return type(self)(
            np.where(self.known, self.family, other.family),
            np.where(self.known, self.location, other.location),
            np.where(self.known, self.spread, other.spread),
        )

    def positive(self) -> Self:
        """With each normal truncated at zero."""
        return replace(self, family=np.where(self.family == NORMAL, POSITIVE_NORMAL, self.family))

    def stretched(self, factor: ArrayLike) -> Self:
        """With every life `factor` times as long: one number, or one for each row."""
        factor = np.asarray(factor, dtype=float)
        plain = np.isin(self.family, (NORMAL, POSITIVE_NORMAL))
        return replace(
            self,
            location=np.where(plain, self.location * factor, self.location + np.log(factor)),
            spread=np.where(plain, self.spread * factor, self.spread),
        )

    @cached_property
    def mean(self) -> Floats:
        return self._apply("mean")

    def by_family(self) -> list[Flags]:
        """The rows of each family. Long work is quicker on one family at a time."""
        families = (self.family == code for code in (UNKNOWN, *range(len(FAMILIES))))
        return [rows for rows in families if rows.any()]

    def wears_until(self) -> Floats:
        """The age up to which the hazard rises."""
        return self._apply("wears_until")

    def quantile(self, share: ArrayLike) -> Floats:
        return self._apply("quantile", share)

    def cumulative_hazard(self, time: ArrayLike) -> Floats:
        return self._apply("cumulative_hazard", time)

    def reliability(self, time: ArrayLike) -> Floats:
        return np.exp(-self.cumulative_hazard(time))

    def unreliability(self, time: ArrayLike) -> Floats:
        return -np.expm1(-self.cumulative_hazard(time))

    def log_density(self, time: ArrayLike) -> Floats:
        return self._apply("log_density", time)

    def density(self, time: ArrayLike) -> Floats:
        return np.exp(self.log_density(time))

    def hazard(self, time: ArrayLike) -> Floats:
        return self._apply("hazard", time)

    def hazard_elasticity(self, time: ArrayLike) -> Floats:
        return self._apply("hazard_elasticity", time)

    def cycle(self, age: ArrayLike) -> tuple[Floats, Floats]:
        """For a part replaced at `age` or at failure: the chance that it fails, and its mean stay.

        An infinite age is running to failure. Normals must have been made `positive`.
        """
        never = np.equal(age, np.inf)
        if not never.any():
            failing, length = self._apply("cycle", age, results=2)
            return failing, length
        (ages,) = self._by_row((age,))
        mean = np.broadcast_to(self.mean.reshape(-1, *[1] * (ages.ndim - 1)), ages.shape)
        if never.all():
            return mean / mean, mean.copy()
        failing, length = self._apply("cycle", age, results=2)
        return np.where(never, mean / mean, failing), np.where(never, mean, length)

    @quiet()
    def _apply(self, formula: str, *times: ArrayLike, results: int = 1) -> Any:
        """Runs each family's formula on its own rows."""
        arrays = self._by_row(times)
        shape = arrays[0].shape if arrays else (len(self),)
        column = (-1, *[1] * (len(shape) - 1))
        # Times that all rows share stay one row, so that what depends on them alone is done once.
        arrays = [array if array.strides[0] else array[:1] for array in arrays]
        arguments = [self.location.reshape(column), self.spread.reshape(column), *arrays]
        if len(self._rows_by_family) == 1 and self.known.all():
            return getattr(FAMILIES[self.family[0]], formula)(*arguments)
        result = np.full((results, *shape), np.nan)
        for code, rows in self._rows_by_family:
            found = getattr(FAMILIES[code], formula)(
                *(array.take(rows, axis=0) if len(array) > 1 else array for array in arguments)
            )
            for table, values in zip(result, found if results > 1 else [found], strict=True):
                table[rows] = values
        return result if results > 1 else result[0]

    def _by_row(self, times: tuple[ArrayLike, ...]) -> list[Floats]:
        arrays = [np.atleast_1d(np.asarray(time, dtype=float)) for time in times]
        return [np.broadcast_to(array, (len(self), *array.shape[1:])) for array in arrays]

    @cached_property
    def _rows_by_family(self) -> list[tuple[int, Ints]]:
        found = ((code, np.flatnonzero(self.family == code)) for code in range(len(FAMILIES)))
        return [(code, rows) for code, rows in found if len(rows)]
