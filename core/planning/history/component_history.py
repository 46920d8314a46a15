"""All that the tables show of each component's past, as arrays."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...events import Events
from ...life.data import LifeData
from ...life.trend import Sequences
from ...maintenance.renewal import Units
from ...model.kinds import FAILURE, REPLACEMENT
from ...model.notes import Note
from ...model.settings import Settings
from ...numerics.arrays import Flags, Floats, Rows, first_known, quiet
from ..method import method_of
from .clock import Clock
from .component_index import ComponentIndex, Inputs
from .levels import find_machines
from .lives.current_policy import infer_policy
from .lives.evidence import Evidence, as_observed, gather_evidence
from .lives.life_records import samples_of, sequences_of
from .lives.logged_lives import LoggedLives, logged_lives
from .lives.observation import as_exact
from .lives.table_lives import in_order_of_failure, table_lives
from .lives.unlike import pace_of_places
from .service import unseen_units, with_moments, within_service
from .units import Population, by_owner, count_units, reduce_by, units_in_service

_MEASURES = ("owner", "renews", "cost", "downtime_min", "quantity", "time_between_failures_days")


@dataclass(frozen=True)
class LogCounts(Rows):
    """The log's own counts, over the `exposure` of all units, in which each counts at its pace.

    `failures` ended a life. Besides those there is `rework`, and failures `repaired` in place at
    `repair_cost_share` of the cost. A `steady` log is a plain window on a running plant.
    """

    exposure: Floats
    failures: Floats
    planned: Floats
    rework: Floats
    repaired: Floats
    repair_cost_share: Floats
    steady: Flags


@dataclass(frozen=True)
class OddMachine(Rows):
    """The one machine that is left out of a component's fit. Without one, its `pace` is 1."""

    asset: np.ndarray
    failures: Floats
    pace: Floats


@dataclass(frozen=True)
class History(Rows):
    """Totals are over failures, and NaN where nothing shows them.

    `exposure` is the time that all of a component's units were watched, of which
    `assumed_exposure` is that of machines which are only taken to hold it. `unplaced` marks
    several units whose failures the log does not tell apart, and `many` several on one machine.
    """

    evidence: Evidence
    counts: LogCounts
    odd_machine: OddMachine
    repairs: LifeData
    sequences: Sequences
    units: Units
    failures: Floats
    exposure: Floats
    assumed_exposure: Floats
    downtime_min: Floats
    cost: Floats
    mean_failure_cost: Floats
    mean_planned_cost: Floats
    mean_planned_min: Floats
    parts_a_job: Floats
    round_days: Floats
    machine: Flags
    many: Flags
    unplaced: Flags
    one_unit_assumed: Flags
    table_as_sequence: Flags

    @property
    def samples(self) -> LifeData:
        return self.evidence.samples


@quiet()
def gather_history(
    events: Events,
    register: pd.DataFrame,
    index: ComponentIndex,
    inputs: Inputs,
    clock: Clock,
    settings: Settings,
) -> tuple[History, list[Note]]:
    """As the method of the `settings` reads the records. `register` is the table of machines."""
    size, running = len(index), method_of(settings).running_plant
    log = with_moments(events.log.assign(owner=index.owners(events.log)), events, clock)
    log = within_service(log, events, register, clock, settings) if running else log
    machine, many = find_machines(log, index, inputs), by_owner(log, "many", "max", size) > 0
    ageless = (machine | many) & running
    log = log.assign(ageless=ageless[log["owner"]])
    logged = logged_lives(log, index.keys, clock, settings, as_window=running)
    listed, table_notes = table_lives(index.spread(events.lives), clock, settings)
    jobs = log[list(_MEASURES)]
    failed, planned = jobs[log["kind"] == FAILURE], jobs[log["kind"] == REPLACEMENT]

    def of(rows: pd.DataFrame, column: str, how: str, empty: float = np.nan) -> Floats:
        return by_owner(rows, column, how, size, empty)

    def mean(rows: pd.DataFrame, column: str) -> Floats:
        values = rows[column].to_numpy(float)
        positive = np.where(values > 0, values, np.nan)
        return reduce_by(rows["owner"].to_numpy(np.int64), positive, "mean", size)

    stated = of(failed, "time_between_failures_days", "size") > 0
    countable = np.isnan(inputs["units"]) & ~machine & running
    unseen = unseen_units(log, logged.places, index.names["group"], countable)
    population = count_units(logged.places, unseen, of(listed, "time", "size", 0), stated, inputs)
    has_lives = ~population.unplaced & ~ageless
    places = logged.places.assign(pace=1.0)
    lives, first_intervals = _spells(logged, population, settings.new_at_start or not running)
    in_order = in_order_of_failure(listed[population.seen[listed["owner"]] == 0])
    sequences = sequences_of(pd.concat([lives[lives["place"] >= 0], in_order]), size)
    rework, round_days = np.zeros(size), np.full(size, np.nan)
    if running:
        lives, rework, round_days = as_observed(lives, has_lives, clock, settings)
        pace = pace_of_places(_less_rework(places, logged.lives, lives), size)
        places = places.assign(pace=np.where(has_lives[places["owner"]], pace, 1.0))
    else:
        lives, listed = lives[lives["failed"]], as_exact(listed).assign(count=listed["count"])
    odd = places[places["pace"] != 1]
    lives, first_intervals = (
        spells[has_lives[spells["owner"]] & ~spells["place"].isin(odd.index)]
        for spells in (lives, first_intervals)
    )
    policy = infer_policy(lives, first_intervals, of(log, "from_text", "max") > 0)
    lends = has_lives & running & settings.borrow

    listed_time = listed.assign(run=listed["count"] * (listed["time"] - listed["entry"]))
    exposure = of(listed_time, "run", "sum", 0) + population.watched
    counted = of(failed, "owner", "size", 0) + of(listed[listed["failed"]], "count", "sum", 0)
    waited = (clock.today - events.end.date()).days * clock.per_day if events.end else 0
    quicker = of(odd.assign(more=odd["watched"] * (odd["pace"] - 1)), "more", "sum", 0)
    booked = inputs["total_cost"] / inputs["total_failures"]
    booked[(booked == 0) | np.isinf(booked)] = np.nan
    renewal_cost = mean(failed[failed["renews"]], "cost")
    failure_cost = first_known(renewal_cost, mean(failed, "cost"), booked)
    repairs = failed.loc[failed["downtime_min"] > 0, ["owner", "downtime_min"]]
    history = History(
        evidence=gather_evidence(
            index, lives, first_intervals, policy, listed, inputs["pool"], lends, running
        ),
        counts=LogCounts(
            exposure=np.where(population.watched > 0, population.watched + quicker, np.nan),
            failures=of(places, "failures", "sum", 0) - rework,
            planned=of(planned[planned["renews"]], "owner", "size", 0),
            rework=rework,
            repaired=of(failed[~failed["renews"]], "owner", "size", 0),
            repair_cost_share=first_known(
                np.minimum(mean(failed[~failed["renews"]], "cost") / failure_cost, 1), 1
            ),
            steady=(population.seen + population.idle > 0) & ~stated & (not settings.new_at_start),
        ),
        odd_machine=OddMachine(
            odd.set_index("owner")["asset"].reindex(range(size)).fillna("").to_numpy(object),
            of(odd, "failures", "sum", 0),
            of(odd, "pace", "max", 1),
        ),
        repairs=samples_of(
            repairs.assign(time=repairs["downtime_min"], failed=True, count=1), size
        ),
        sequences=sequences,
        units=units_in_service(places, population, inputs["present_age"], waited),
        failures=np.where(population.recorded, counted, inputs["total_failures"]),
        exposure=np.where(exposure > 0, exposure, np.nan),
        assumed_exposure=(unseen["count"] * unseen["watched"]).fillna(0).to_numpy(),
        downtime_min=first_known(of(failed, "downtime_min", "sum"), inputs["total_downtime_min"]),
        cost=first_known(of(failed, "cost", "sum"), inputs["total_cost"]),
        mean_failure_cost=failure_cost,
        mean_planned_cost=mean(planned, "cost"),
        mean_planned_min=mean(planned, "downtime_min"),
        parts_a_job=first_known(mean(jobs[jobs["renews"]], "quantity"), inputs["parts_per_job"], 1),
        round_days=round_days,
        machine=machine,
        many=many,
        unplaced=population.unplaced,
        one_unit_assumed=np.isnan(inputs["units"]) & (population.seen == 0),
        table_as_sequence=np.isin(np.arange(size), in_order["owner"]),
    )
    return history, logged.notes + table_notes


def _spells(
    logged: LoggedLives, population: Population, new_at_start: bool
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The lives and the first intervals, with those of the idle units, which have no place."""
    idle = pd.DataFrame({"time": population.window, "count": population.idle, "failed": False})
    idle = idle.assign(owner=idle.index, place=-1)[population.idle > 0]
    lives = as_exact(logged.lives[~population.unplaced[logged.lives["owner"]]])
    first_intervals = logged.first_intervals.assign(count=1.0)
    if not new_at_start:
        return lives, pd.concat([first_intervals, idle.assign(planned=False)], ignore_index=True)
    new = as_exact(idle).assign(count=idle["count"], running=True, whole_days=False)
    return pd.concat([lives, new.assign(failure_mode="")], ignore_index=True), first_intervals


def _less_rework(places: pd.DataFrame, before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    dropped = before["place"].value_counts().sub(after["place"].value_counts(), fill_value=0)
    rework = dropped.reindex(places.index).fillna(0).clip(0, places["failures"])
    return places.assign(failures=places["failures"] - rework, renewals=places["renewals"] - rework)
