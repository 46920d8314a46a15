"""Learns each part's prior from the plant's other parts: first those of its kind, then all.

Three quantities are modelled alike. Each is normal about a mean for its kind, which is normal
about a mean for the plant:

    u = ln(spread)        v = the location        v - ln(a), where parts are replaced at age a

The last takes today's age as a noisy measurement of the scale. How far kinds differ, and parts
within a kind, is learnt too, so where like parts prove unlike little is borrowed.

What a part's records say of a quantity is summed up as a normal factor, exp(h x - p x²/2), matched
to the mean and variance of its posterior, as in expectation propagation. A part's prior is made of
the factors of the others alone.
"""

from dataclasses import astuple, dataclass, replace
from itertools import product

import numpy as np
from scipy import special

from ..numerics.arrays import Flags, Floats, Ints, Rows, quiet
from .data import LEAST_FAILURES
from .families import FITTED, LOGNORMAL, WEIBULL
from .likelihood import Likelihood
from .numerical.integration import NODES, TYPICAL_SPREAD, Priors, integrate, rough_location

_SWEEPS = 3
_LEAST_NARROWING, _MOST_PRECISION = 1.01, 1e4
_FARTHEST = 2.5  # deviations from the like parts
_MARGIN_SD = 0.6
_PARTS_AT_ONCE = 250


@dataclass(frozen=True)
class Hierarchy:
    """The plant's mean is N(mean, sd²). The deviations `between` kinds and `within` one are each
    one of those listed, all as likely; so is the `offset` of parts that are replaced by age."""

    mean: float
    sd: float
    between: tuple[float, ...]
    within: tuple[float, ...]
    offset: tuple[float, ...] = (0.0,)


# A plant tends to replace by age the parts that wear most sharply.
SPREAD = Hierarchy(
    np.log(TYPICAL_SPREAD), 0.5, (0.15, 0.3, 0.45, 0.65), (0.18, 0.28, 0.42, 0.6), (0.0, -0.4, -0.8)
)
LOCATION = Hierarchy(0.0, 10.0, (0.15, 0.4, 0.8, 1.4), (0.35, 0.55, 0.8, 1.2, 1.8))
MARGIN = Hierarchy(0.8, 0.35, (0.1, 0.3), (0.35, 0.5, 0.7))


@dataclass(frozen=True)
class Factor:
    """exp(shift x - precision x²/2), for each part."""

    precision: Floats
    shift: Floats

    @classmethod
    def normal(cls, mean: Floats, variance: Floats) -> "Factor":
        return cls(1 / variance, mean / variance)

    def __mul__(self, other: "Factor") -> "Factor":
        return Factor(self.precision + other.precision, self.shift + other.shift)

    def __truediv__(self, other: "Factor") -> "Factor":
        return Factor(self.precision - other.precision, self.shift - other.shift)

    def __getitem__(self, rows: Ints) -> "Factor":
        return Factor(self.precision[..., rows], self.shift[..., rows])

    @property
    def mean(self) -> Floats:
        return self.shift / self.precision

    def moved(self, by: Floats) -> "Factor":
        """As a factor in x + `by`."""
        return Factor(self.precision, self.shift + self.precision * by)

    def only(self, kept: Flags) -> "Factor":
        return Factor(self.precision * kept, self.shift * kept)

    def blurred(self, variance: Floats) -> "Factor":
        """As a factor in the mean of a normal x of this variance."""
        damping = 1 + self.precision * variance
        return Factor(self.precision / damping, self.shift / damping)

    def log_mass(self, variance: Floats) -> Floats:
        """ln of its mean over a normal x of mean zero."""
        damping = 1 + self.precision * variance
        return (self.shift**2 * variance / damping - np.log(damping)) / 2


def predict(factors: Factor, kind: Ints, scheduled: Flags, model: Hierarchy) -> Factor:
    """The normal prior of each part, given the factors of all the others. Shapes (parts,)."""
    options = np.array(list(product(model.between, model.within, model.offset))).T[..., None]
    between, within = options[:2] ** 2
    centre = model.mean + options[2] * (scheduled - scheduled.mean())
    centred = Factor(factors.precision + 0 * centre, factors.shift - factors.precision * centre)
    from_part = centred.blurred(within)
    of_kind = Factor(
        *(
            np.array([np.bincount(kind, row) for row in table], dtype=float)
            for table in (from_part.precision, from_part.shift)
        )
    )
    from_kind = of_kind.blurred(between)
    of_plant = Factor(from_kind.precision.sum(1)[:, None], from_kind.shift.sum(1)[:, None])
    plant_variance = np.array(model.sd**2)
    levels = (centred, within), (of_kind, between), (of_plant, plant_variance)
    at_centre = (centre * (factors.shift - factors.precision * centre / 2)).sum(axis=1)
    weight = special.softmax(at_centre + sum(part.log_mass(v).sum(axis=1) for part, v in levels))

    plant = Factor.normal(np.array(0.0), plant_variance) * of_plant / from_kind
    kin = plant.blurred(between)[kind] * of_kind[kind] / from_part
    means = kin.mean + centre
    mean = weight @ means
    return Factor.normal(mean, weight @ (1 / kin.precision + within + (means - mean) ** 2))


@dataclass(frozen=True)
class PartPriors(Rows):
    """Each part's prior from the others, and the normal on ln(scale / a) if it is replaced at a."""

    kin: Priors
    margin: Floats
    margin_sd: Floats

    @classmethod
    def unlearnt(cls, likelihood: Likelihood) -> "PartPriors":
        ones = np.ones(len(likelihood))
        return cls(Priors.usual(likelihood), MARGIN.mean * ones, _MARGIN_SD * ones)

    def replaced(self, rows: Ints, other: "PartPriors") -> "PartPriors":
        table = np.array([*astuple(self.kin), self.margin, self.margin_sd])
        table[:, rows] = [*astuple(other.kin), other.margin, other.margin_sd]
        return PartPriors(Priors(*table[:4]), table[4], table[5])

    @quiet()
    def given_age(self, age: Floats) -> Priors:
        """For parts that are replaced at `age`, which is infinite for those that are not."""
        scheduled = np.isfinite(age)
        by_age = Factor.normal(np.log(np.where(scheduled, age, 1)) + self.margin, self.margin_sd**2)
        both = Factor.normal(self.kin.location, self.kin.location_sd**2) * by_age.only(scheduled)
        return replace(self.kin, location=both.mean, location_sd=both.precision**-0.5)


@quiet()
def learn_priors(likelihood: Likelihood, failures: Floats, age: Floats, kind: Ints) -> PartPriors:
    """For two parts or more. `kind` numbers the kinds from 0; all have shape (parts,)."""
    scheduled = np.isfinite(age)
    log_age = np.log(np.where(scheduled, age, 1))
    first = _first_priors(likelihood, failures, scheduled, log_age)
    batches = np.array_split(np.arange(len(kind)), -(-len(kind) // _PARTS_AT_ONCE))
    candidates = [(rows, _Candidates.of(likelihood[rows], first[rows])) for rows in batches]
    priors, none = first, Factor(np.zeros(len(kind)), np.zeros(len(kind)))
    location = replace(LOCATION, mean=float(np.median(first.location)))
    margin = predict(none, kind, scheduled, MARGIN)
    for _ in range(_SWEEPS):
        v, u = np.concatenate([some.moments(priors[rows]) for rows, some in candidates], -1)
        of_v = _matched(v, priors.location, priors.location_sd)
        of_u = _matched(u, priors.log_spread, priors.log_spread_sd)
        by_age = margin.moved(log_age).only(scheduled)
        by_kin = _heavy_tailed(predict(of_v * by_age, kind, scheduled, location), of_v * by_age)
        margin = predict((of_v * by_kin).moved(-log_age).only(scheduled), kind, scheduled, MARGIN)
        for_u = _heavy_tailed(predict(of_u, kind, scheduled, SPREAD), of_u)
        kin = Priors(by_kin.mean, by_kin.precision**-0.5, for_u.mean, for_u.precision**-0.5)
        learnt = PartPriors(kin, margin.mean, margin.precision**-0.5)
        priors = learnt.given_age(age)
    return learnt


def _first_priors(
    likelihood: Likelihood, failures: Floats, scheduled: Flags, log_age: Floats
) -> Priors:
    """Wide enough that their candidates cover the posterior under any prior that is learnt."""
    usual = Priors.usual(likelihood)
    guess = rough_location(likelihood, np.full((len(failures), 1), TYPICAL_SPREAD))[0][:, 0]
    sd = np.where(scheduled, 1.0, np.where(failures < LEAST_FAILURES, 1.3, 3.0))
    return replace(
        usual, location=np.where(scheduled, log_age + MARGIN.mean, guess), location_sd=sd
    )


@dataclass(frozen=True)
class _Candidates:
    """Weibull and lognormal lives, with ln of their weights without the prior: (parts, lives)."""

    v: Floats
    u: Floats
    log_weight: Floats

    @classmethod
    def of(cls, likelihood: Likelihood, priors: Priors) -> "_Candidates":
        found = [integrate(likelihood, FITTED[code], priors) for code in (WEIBULL, LOGNORMAL)]
        v, u, evidence = (np.column_stack(part) for part in zip(*found, strict=True))
        return cls(v, u, np.repeat(evidence, NODES, axis=1) - priors.log_density(v, u))

    def moments(self, priors: Priors) -> Floats:
        """Of v and of u under these priors, the mean and the variance: (2, 2, parts)."""
        weight = special.softmax(self.log_weight + priors.log_density(self.v, self.u), axis=1)
        both = np.array([self.v, self.u])
        mean = (weight * both).sum(axis=2)
        return np.stack([mean, (weight * (both - mean[..., None]) ** 2).sum(axis=2)], axis=1)


def _heavy_tailed(prior: Factor, records: Factor) -> Factor:
    """The prior, widened for a part whose own records put it far out: it is not like the rest."""
    variance = 1 / prior.precision
    needed = (records.mean - prior.mean) ** 2 / _FARTHEST**2 - 1 / records.precision
    return Factor.normal(prior.mean, np.fmax(variance, needed))


def _matched(moments: Floats, prior_mean: Floats, sd: Floats) -> Factor:
    """The factor that turns the prior into a normal with the candidates' mean and variance.

    A part whose candidates could not be found says nothing.
    """
    mean, variance = moments
    precision = np.clip(1 / variance, _LEAST_NARROWING * sd**-2, _MOST_PRECISION)
    found = Factor.normal(mean, 1 / precision) / Factor.normal(prior_mean, sd**2)
    sound = np.isfinite(found.shift) & (found.precision > 0)
    return Factor(np.where(sound, found.precision, 0), np.where(sound, found.shift, 0))
