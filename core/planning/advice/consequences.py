"""What a planned replacement and a failure each cost, in money and in downtime."""

from dataclasses import dataclass

import numpy as np

from ...maintenance.age_replacement import Rates, share_down
from ...numerics.arrays import Flags, Floats, first_known, quiet
from ..history.fleet import Context, Fleet


@dataclass(frozen=True)
class Losses:
    """Where only one of the two is known, the other is `assumed` from the ratio.

    Where neither is, both stay NaN: money is never invented.
    """

    planned: Floats
    failure: Floats
    ratio: Floats
    assumed: Flags

    @classmethod
    def of(cls, planned: Floats, failure: Floats, assumed_ratio: float) -> "Losses":
        return cls(
            first_known(planned, failure / assumed_ratio),
            first_known(failure, planned * assumed_ratio),
            first_known(failure / planned, assumed_ratio),
            np.isnan(planned + failure),
        )

    def where(self, holds: Flags, other: "Losses") -> "Losses":
        return Losses(
            np.where(holds, self.planned, other.planned),
            np.where(holds, self.failure, other.failure),
            np.where(holds, self.ratio, other.ratio),
            np.where(holds, self.assumed, other.assumed),
        )

    def of_rates(self, rates: Rates) -> Floats:
        return rates.loss(self.planned, self.failure)


@dataclass(frozen=True)
class Consequences:
    """`chosen` are the losses of each component's criterion. Downtimes are in minutes.

    `planned_extra` is what the log books for a planned job beyond its assumed cost.
    """

    cost: Losses
    downtime: Losses
    by_downtime: Flags
    chosen: Losses
    lost_production: Floats
    planned_extra: Floats
    per_minute: float
    cautions: dict[str, Flags]

    def share_down(self, rates: Rates) -> Floats:
        return share_down(self.downtime.of_rates(rates) * self.per_minute)

    def value(self, rates: Rates) -> Floats:
        """By each component's criterion: the cost for each unit of time, or D."""
        return np.where(self.by_downtime, self.share_down(rates).T, self.cost.of_rates(rates).T).T


@quiet()
def assess_consequences(fleet: Fleet, repair_min: Floats, context: Context) -> Consequences:
    """cp = price + labour, and cf = cp + repair hours x output an hour x margin, unless given."""
    inputs, history, settings = fleet.inputs, fleet.history, context.settings
    hourly = inputs["output_per_hour"] * inputs["margin_per_unit"]
    lost = repair_min / 60 * first_known(hourly, inputs["downtime_cost_per_hour"])
    built = inputs["price"] * history.parts_a_job + np.nan_to_num(inputs["labour_cost"])
    stated = first_known(inputs["preventive_cost"], built)
    # What a log books for a failure is the job itself, and seldom the production that was lost.
    booked = history.mean_failure_cost
    planned = first_known(
        stated, history.mean_planned_cost, np.where(np.isnan(lost), np.nan, booked)
    )
    given = first_known(inputs["failure_cost"], planned + lost)
    # Planned jobs that cost more than failures are larger jobs, and show nothing of a failure.
    larger = np.isnan(stated) & np.isnan(given) & (booked <= planned) & context.method.running_plant
    logged, planned = planned, np.where(larger, np.nan, planned)
    failure = first_known(given, np.where(booked <= planned, np.nan, booked))
    cost = _scaled(
        Losses.of(planned, failure, settings.assumed_ratio), settings.downtime_cost_factor
    )
    extra = np.where(larger, logged - cost.planned, 0)

    planned_min = first_known(inputs["preventive_min"], history.mean_planned_min)
    equal = np.isnan(planned_min) & ~np.isnan(repair_min) & context.method.equal_downtimes
    downtime = Losses.of(
        np.where(equal, repair_min, planned_min), repair_min, settings.assumed_ratio
    )

    if context.method.block_model:
        by_downtime = np.full(len(fleet), True)
    elif settings.criterion:
        by_downtime = np.full(len(fleet), settings.criterion == "downtime")
    else:
        by_downtime = cost.assumed & ~downtime.assumed
    chosen = downtime.where(by_downtime, cost)
    from_log = np.isnan(stated) & ~np.isnan(planned) | np.isnan(given) & ~np.isnan(failure)
    from_log &= ~(history.machine & context.method.running_plant)
    cautions = {"cost_from_log": from_log, "equal_downtimes": equal & by_downtime}
    return Consequences(
        cost, downtime, by_downtime, chosen, lost, extra, context.clock.per_minute, cautions
    )


def _scaled(cost: Losses, factor: float) -> Losses:
    """With what a failure costs beyond a planned replacement multiplied by `factor`."""
    if factor == 1:
        return cost
    ratio = np.where(cost.ratio > 1, 1 + (cost.ratio - 1) * factor, cost.ratio)
    return Losses(cost.planned, cost.planned * ratio, ratio, cost.assumed)
