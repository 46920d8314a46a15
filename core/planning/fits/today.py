"""The plant as it runs today: its replacement age, and rates that agree with the log's counts."""

from dataclasses import dataclass

import numpy as np

from ...life.posterior import Posterior
from ...maintenance.age_replacement import Rates
from ...maintenance.uncertain_life import candidate_rates
from ...numerics.arrays import Flags, Floats, Ints, first_known, quiet
from ...numerics.solvers import rising_root
from ..history.component_history import History
from ..history.fleet import Context, Fleet

# A fit disagrees with a count that is this many Poisson deviations, and this share, away from it.
_DEVIATIONS, _SHARE = 2.0, 0.1
_OVERDUE = 1.3
_NUDGE = 1e-3


@dataclass(frozen=True)
class Today:
    """`rates` are of each candidate life; all else is of each component.

    `age` is infinite for running to failure. It is `inferred` from the log, unless it was typed.
    A `vague` practice has planned replacements, at no age that can be stated. `known` is whether
    anything shows today's practice, and `counted` whether its failure rate is the log's plain
    count. `survivors` is the share of parts that reach the oldest age.

    `load` is the number of units, each counted at its pace. `rework` and `repaired` are the rates
    of the failures that end no life, which no replacement age changes.
    """

    age: Floats
    inferred: Flags
    vague: Flags
    known: Flags
    counted: Flags
    rates: Rates
    survivors: Floats
    load: Floats
    rework: Floats
    repaired: Floats


def age_in_force(fleet: Fleet) -> Floats:
    """The age under which the records arose: the log's, or a typed one that they bear out."""
    evidence, typed = fleet.history.evidence, fleet.inputs["current_age"]
    borne_out = (evidence.oldest <= _OVERDUE * typed) & (evidence.oldest >= typed / _OVERDUE)
    return np.where(np.isinf(evidence.policy.age) & borne_out, typed, evidence.policy.age)


@quiet()
def describe_today(fleet: Fleet, posterior: Posterior, modelled: Flags, context: Context) -> Today:
    history, running = fleet.history, context.method.running_plant
    policy, counts, owner = history.evidence.policy, history.counts, posterior.groups.owner
    part = ~(history.machine & running)
    typed = np.where(fleet.inputs["current_age"] == 0, np.inf, fleet.inputs["current_age"])
    shown = np.isnan(typed) & running & part
    age = np.where(part, first_known(typed, np.where(modelled, policy.age, np.inf)), np.inf)
    by_counts = shown & (counts.exposure > 0)
    by_counts &= np.where(modelled, policy.irregular, counts.planned > 0)
    stated = ~np.isnan(fleet.inputs["failures_per_month"]) & ~modelled
    counted = np.where(modelled, counts.failures, history.failures) / counts.exposure
    rates = candidate_rates(posterior, age)
    units = history.units
    oldest = history.evidence.oldest

    def besides(count: Floats) -> Floats:
        return np.where(modelled & running & (count > 0), count / counts.exposure, 0)

    return Today(
        age=age,
        inferred=shown & np.isfinite(age) & ~policy.guessed,
        vague=by_counts | shown & np.isfinite(age) & policy.guessed,
        known=~np.isnan(typed) | np.isfinite(age) | (counts.exposure > 0),
        counted=by_counts & ~stated,
        rates=Rates(
            np.where(by_counts[owner], (counts.planned / counts.exposure)[owner], rates.planned),
            np.where((by_counts & ~stated)[owner], counted[owner], rates.failures),
        ),
        survivors=posterior.mean(posterior.lives.reliability(oldest[owner])),
        load=np.where(modelled, units.groups.sum(units.count * units.pace), fleet.units),
        rework=besides(counts.rework),
        repaired=besides(counts.repaired),
    )


@quiet()
def stretch_to_counts(
    history: History, posterior: Posterior, tested: Flags
) -> tuple[Floats, Flags]:
    """Where a life disagrees with the log's count of failures, and the factor on it that agrees.

    Under replacement at age a, a life predicts T F(a) / L(a) failures in the time T watched.
    """
    counts, policy = history.counts, history.evidence.policy
    stretch, disagrees = np.ones(len(tested)), np.zeros(len(tested), dtype=bool)

    def predicted(rows: Ints, log_stretch: Floats) -> Floats:
        lives = posterior[rows].stretched(np.exp(log_stretch))
        return lives.mean(candidate_rates(lives, policy.age[rows]).failures) * counts.exposure[rows]

    rows = np.flatnonzero(tested & counts.steady & ~policy.irregular & (counts.exposure > 0))
    if not len(rows):
        return stretch, disagrees
    expected = predicted(rows, np.zeros(len(rows)))
    allowed = np.maximum(_DEVIATIONS * np.sqrt(np.maximum(expected, 1)), _SHARE * expected)
    rows = rows[np.abs(counts.failures[rows] - expected) > allowed]
    wanted = np.log(np.maximum(counts.failures[rows], 0.5))

    def shortfall(log_stretch: Floats, some: Ints) -> tuple[Floats, Floats]:
        here, on = (np.log(predicted(rows[some], log_stretch + step)) for step in (0, _NUDGE))
        return wanted[some] - here, (here - on) / _NUDGE

    start = np.zeros(len(rows))
    stretch[rows] = np.exp(rising_root(shortfall, start - 20, start + 20, start, tolerance=1e-3))
    disagrees[rows] = True
    return stretch, disagrees
