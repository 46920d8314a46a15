"""The standard distributions of which the life families are shifted and stretched copies."""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from ..numerics.arrays import Floats

_TINY = 1e-300


class Standard(ABC):
    """The distribution of a score Z with no parameters. Every function keeps its array's shape."""

    @staticmethod
    @abstractmethod
    def log_survival(z: Floats) -> Floats:
        """ln P(Z > z)."""

    @staticmethod
    @abstractmethod
    def log_density(z: Floats) -> Floats: ...

    @staticmethod
    @abstractmethod
    def quantile(share: Floats) -> Floats: ...

    @classmethod
    def hazard(cls, z: Floats) -> Floats:
        return np.exp(cls.log_density(z) - cls.log_survival(z))

    @classmethod
    def hazard_growth(cls, z: Floats) -> Floats:
        """The slope of the logarithm of the hazard."""
        return np.log(cls.hazard(z + 1e-4) / cls.hazard(z - 1e-4)) / 2e-4


class Extreme(Standard):
    """The standard smallest extreme value: the logarithm of a unit exponential."""

    @staticmethod
    def log_survival(z: Floats) -> Floats:
        return -np.exp(z)

    @staticmethod
    def log_density(z: Floats) -> Floats:
        return z - np.exp(z)

    @staticmethod
    def quantile(share: Floats) -> Floats:
        return np.log(-np.log1p(-share))

    @classmethod
    def hazard(cls, z: Floats) -> Floats:
        return np.exp(z)

    @classmethod
    def hazard_growth(cls, z: Floats) -> Floats:
        return np.ones_like(z)


class Gauss(Standard):
    """The standard normal."""

    @staticmethod
    def log_survival(z: Floats) -> Floats:
        """As `special.log_ndtr(-z)`, in three quarters of its time."""
        tail = special.ndtr(-np.abs(z))
        found = np.where(z < 0, np.log1p(-tail), np.log(np.maximum(tail, _TINY)))
        if np.any(far := tail < _TINY):
            found[far] = special.log_ndtr(-np.asarray(z)[far])
        return found

    @staticmethod
    def log_density(z: Floats) -> Floats:
        return -(z * z + math.log(2 * math.pi)) / 2

    @staticmethod
    def quantile(share: Floats) -> Floats:
        return special.ndtri(share)

    @classmethod
    def hazard(cls, z: Floats) -> Floats:
        return math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))

    @classmethod
    def hazard_growth(cls, z: Floats) -> Floats:
        return cls.hazard(z) - z

    @classmethod
    def loss(cls, z: Floats) -> Floats:
        """E[(Z - z)+]."""
        return np.exp(cls.log_density(z)) - z * special.ndtr(-z)
