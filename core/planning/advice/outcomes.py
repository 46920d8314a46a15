"""What each policy gives: the figures at the optimum, inspection, and a year's savings."""

import numpy as np

from ...maintenance import inspection
from ...maintenance.age_replacement import Rates, published_rates, rates, share_down
from ...maintenance.block_replacement import block_interval, minimal_repair_interval
from ...maintenance.uncertain_life import INTERVAL
from ...model.results.advice import Change, Inspection, Outcome, Periodic, Replacement
from ...numerics.arrays import Flags, Floats, first_known, quiet
from ..fits.lives import Lives
from ..history.fleet import Context, Fleet
from ..records import only, records
from ..schedule.rounding import round_inspection_interval
from .consequences import Consequences, Losses
from .decision import Decision, Reason


def method_rates(lives: Lives, age: Floats, context: Context) -> Rates:
    """For the fitted life, with the method's own cycle length."""
    if context.method.exact_cycle:
        return rates(lives.effective, age)
    return published_rates(lives.life, age)


@quiet()
def describe_replacement(
    fleet: Fleet, lives: Lives, consequences: Consequences, decision: Decision, context: Context
) -> list[Replacement | None]:
    life, chosen = lives.effective, consequences.chosen
    current = np.where(np.isfinite(decision.today) & ~lives.today.vague, decision.today, np.nan)

    def value_at(age: Floats) -> Floats:
        return consequences.value(method_rates(lives, age, context))

    def periodic(interval: Floats, loss: Floats) -> list[Periodic]:
        rate = loss * chosen.planned
        value = np.where(consequences.by_downtime, share_down(rate * consequences.per_minute), rate)
        return records(
            Periodic, interval=interval, value=value, relative=loss * life.mean / chosen.ratio
        )

    replacements = records(
        Replacement,
        criterion=np.where(consequences.by_downtime, "downtime", "cost"),
        planned=chosen.planned,
        failure=chosen.failure,
        ratio=chosen.ratio,
        optimal_age=decision.optimum,
        value=first_known(decision.block_downtime, value_at(decision.optimum)),
        true_value=first_known(
            decision.block_downtime, consequences.value(rates(life, decision.optimum))
        ),
        run_to_failure_value=value_at(np.full(len(fleet), np.inf)),
        current_age=current,
        current_value=value_at(current),
        block=periodic(*block_interval(life, chosen.ratio, decision.exact_optimum)),
        minimal_repair=periodic(*minimal_repair_interval(life, patch_ratio(fleet, consequences))),
    )
    return only(lives.life.known, replacements)


def patch_ratio(fleet: Fleet, consequences: Consequences) -> Floats:
    """The loss of a minimal repair over that of a planned replacement."""
    patch = np.where(consequences.by_downtime, np.nan, fleet.inputs["minimal_repair_cost"])
    return first_known(patch / consequences.chosen.planned, consequences.chosen.ratio)


@quiet()
def describe_inspection(
    fleet: Fleet, lives: Lives, consequences: Consequences, decision: Decision, context: Context
) -> tuple[list[Inspection | None], Floats]:
    """Also the total availability, (1 - D(t)) (1 - D(n))."""
    rate = first_known(np.where(lives.rate > 0, lives.rate, np.nan), 1 / lives.effective.mean)
    monthly = rate * inspection.MONTH_DAYS * context.clock.per_day
    monthly = first_known(fleet.inputs["failures_per_month"], monthly)
    times = lives.repair_min, fleet.inputs["inspection_min"]
    frequency = inspection.best_frequency(monthly, *times)
    up = np.maximum(
        1 - inspection.downtime(frequency, monthly, *times, context.method.every_inspection), 0
    )
    inspections = records(
        Inspection,
        per_month=frequency,
        interval=inspection.MONTH_DAYS / frequency,
        availability=up,
        failures_per_month=monthly,
        round_interval=round_inspection_interval(inspection.MONTH_DAYS / frequency)
        * (1 if context.method.exact_cycle else np.nan),
    )
    down = first_known(
        consequences.share_down(method_rates(lives, decision.planned, context)),
        consequences.share_down(rates(lives.effective, decision.planned)),
    )
    return only(~np.isnan(frequency), inspections), (1 - down) * first_known(up, 1)


@quiet()
def describe_outcomes(
    fleet: Fleet, lives: Lives, consequences: Consequences, decision: Decision, context: Context
) -> list[Outcome | None]:
    posterior, today, owner = lives.posterior, lives.today, lives.posterior.groups.owner
    running = today.load * context.year
    # A column for today and one for the plan, with a row for each candidate life.
    planned = np.column_stack([today.rates.planned, decision.rates.planned])
    failures = np.column_stack([today.rates.failures, decision.rates.failures])
    failures += today.rework[owner, None]
    repaired = today.repaired[owner, None]
    on_assumption = consequences.chosen.assumed & decision.by_age
    trial = (decision.reason == Reason.TRIAL) & (decision.planned > fleet.history.evidence.oldest)

    def change(per_time: Floats, scale: Floats, assumed: Flags) -> list[Change]:
        now, then = posterior.mean(per_time).T * scale
        low, high = posterior.quantiles(per_time[:, 0] - per_time[:, 1], INTERVAL).T * scale
        return records(
            Change,
            today=now,
            plan=then,
            saving_low=low,
            saving_high=high,
            assumed=assumed,
            trial=trial,
        )

    def loss(losses: Losses, repair_share: Floats | float) -> Floats:
        events = Rates(planned, failures + repair_share * repaired)
        return events.loss(losses.planned[owner], losses.failure[owner])

    def if_known(changes: list[Change]) -> list[Change | None]:
        return [None if None in (one.today, one.plan) else one for one in changes]

    calendar_hours = np.where(
        context.clock.unit == "hours", running, today.load * context.settings.year_days * 24
    )
    cost = loss(consequences.cost, fleet.history.counts.repair_cost_share[owner, None])
    cost += (consequences.planned_extra[owner] * today.rates.planned)[:, None]
    down = share_down(loss(consequences.downtime, 1) * consequences.per_minute)
    outcomes = records(
        Outcome,
        age=decision.planned,
        replacements=posterior.mean(decision.rates.planned) * running,
        failures=change(failures + repaired, running, on_assumption),
        cost=if_known(change(cost, running, on_assumption | consequences.cost.assumed)),
        downtime_hours=if_known(
            change(down, calendar_hours, on_assumption | consequences.downtime.assumed)
        ),
    )
    return only(lives.effective.known & np.isfinite(running), outcomes)
