"""What each policy gives: the figures at the optimum, inspection, and a year's savings."""

import numpy as np

from ..arrays import Floats, first_known, quiet
from ..policy import inspection
from ..policy.periodic import block_interval, minimal_repair_interval
from ..policy.replacement import Rates, published_rates, rates, share_down
from ..policy.uncertainty import INTERVAL, candidate_rates
from ..results import Change, Inspection, Outcome, Periodic, Replacement
from .advice import Decision
from .fleet import Context, Fleet
from .lives import Lives
from .records import only, records
from .stakes import Losses, Stakes


def method_rates(lives: Lives, age: Floats, context: Context) -> Rates:
    """For the fitted life, with the method's own cycle length."""
    if context.method.exact_cycle:
        return rates(lives.working, age)
    return published_rates(lives.life, age)


@quiet()
def describe_replacement(
    fleet: Fleet, lives: Lives, stakes: Stakes, decision: Decision, context: Context
) -> list[Replacement | None]:
    life, chosen = lives.working, stakes.chosen

    def value_at(age: Floats) -> Floats:
        return stakes.value(method_rates(lives, age, context))

    def periodic(interval: Floats, loss: Floats) -> list[Periodic]:
        rate = loss * chosen.planned
        value = np.where(stakes.by_downtime, share_down(rate * stakes.per_minute), rate)
        return records(
            Periodic, interval=interval, value=value, relative=loss * life.mean / chosen.ratio
        )

    replacements = records(
        Replacement,
        criterion=np.where(stakes.by_downtime, "downtime", "cost"),
        planned=chosen.planned,
        failure=chosen.failure,
        ratio=chosen.ratio,
        optimal_age=decision.optimum,
        value=value_at(decision.optimum),
        true_value=stakes.value(rates(life, decision.optimum)),
        run_to_failure_value=value_at(np.full(len(fleet), np.inf)),
        current_age=fleet.inputs["current_age"],
        current_value=value_at(fleet.inputs["current_age"]),
        block=periodic(*block_interval(life, chosen.ratio, decision.exact_optimum)),
        minimal_repair=periodic(*minimal_repair_interval(life, patch_ratio(fleet, stakes))),
    )
    return only(lives.life.known, replacements)


def patch_ratio(fleet: Fleet, stakes: Stakes) -> Floats:
    """The loss of a minimal repair over that of a planned replacement."""
    patch = np.where(stakes.by_downtime, np.nan, fleet.inputs["minimal_repair_cost"])
    return first_known(patch / stakes.chosen.planned, stakes.chosen.ratio)


@quiet()
def describe_inspection(
    fleet: Fleet, lives: Lives, stakes: Stakes, decision: Decision, context: Context
) -> tuple[list[Inspection | None], Floats]:
    """Also the total availability, (1 - D(t)) (1 - D(n))."""
    rate = first_known(np.where(lives.rate > 0, lives.rate, np.nan), 1 / lives.working.mean)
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
    )
    down = first_known(
        stakes.share_down(method_rates(lives, decision.planned, context)),
        stakes.share_down(rates(lives.working, decision.planned)),
    )
    return only(~np.isnan(frequency), inspections), (1 - down) * first_known(up, 1)


@quiet()
def describe_outcomes(
    fleet: Fleet, lives: Lives, stakes: Stakes, decision: Decision, context: Context
) -> list[Outcome | None]:
    belief, running = lives.belief, fleet.units * context.year
    each = candidate_rates(belief, np.column_stack([decision.today, decision.planned]))
    on_assumption = stakes.chosen.assumed & decision.by_age

    def change(per_time: Floats, scale: Floats, assumed: np.ndarray) -> list[Change]:
        today, plan = belief.mean(per_time).T * scale
        low, high = belief.quantiles(per_time[:, 0] - per_time[:, 1], INTERVAL).T * scale
        return records(
            Change, today=today, plan=plan, saving_low=low, saving_high=high, assumed=assumed
        )

    def loss(losses: Losses) -> Floats:
        return each.loss(belief.groups.each(losses.planned), belief.groups.each(losses.failure))

    def if_known(changes: list[Change]) -> list[Change | None]:
        return [None if None in (one.today, one.plan) else one for one in changes]

    calendar_hours = np.where(
        context.clock.unit == "hours", running, fleet.units * context.settings.year_days * 24
    )
    down = share_down(loss(stakes.downtime) * stakes.per_minute)
    outcomes = records(
        Outcome,
        age=decision.planned,
        replacements=belief.mean(each.planned[:, 1]) * running,
        failures=change(each.failures, running, on_assumption),
        cost=if_known(change(loss(stakes.cost), running, on_assumption | stakes.cost.assumed)),
        downtime_hours=if_known(
            change(down, calendar_hours, on_assumption | stakes.downtime.assumed)
        ),
    )
    return only(lives.working.known & np.isfinite(running), outcomes)
