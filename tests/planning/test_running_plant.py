"""Advice from a log that is a window on a plant that was already running."""

import datetime as dt

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from core import Key, plan, read
from core.i18n import Wording
from core.planning import executor
from core.report.briefing.savings import Savings
from core.report.figures.savings import savings_chart
from core.report.writers.as_json import to_json
from tests.benchmarks import plants, running_plants
from tests.support import (
    START,
    codes,
    cost_rate,
    event,
    lives_of,
    part,
    project_of,
    same_json,
    weibull,
)

pytestmark = pytest.mark.slow

COSTS = {"preventive_cost": 100, "failure_cost": 600}
WEARING = stats.weibull_min(3, scale=200)


def logged(law, days, units, age=np.inf, name="Seal", seed=0, first=0):
    """The events of units that have long been running under replacement at `age`."""
    random, rows = np.random.default_rng(seed), []
    for unit in range(first, first + units):
        lives = law.rvs(400, random_state=random)
        ends = np.minimum(lives, age).cumsum() - random.uniform(10, 20) * law.mean()
        for job in np.flatnonzero((ends >= 0) & (ends < days)):
            kind = "failure" if lives[job] < age else "replacement"
            rows.append(event(int(ends[job]), name, asset=f"M{unit}", kind=kind))
    return rows


def planned(log, days, **more):
    window = {"observation_start": START, "observation_end": START + dt.timedelta(days)}
    return plan(project_of(log=log, **window | COSTS | more))


def best_age(law):
    bounds = law.ppf([1e-3, 0.99])
    return optimize.minimize_scalar(lambda age: cost_rate(law, age, 1, 6), bounds=bounds).x


def count(log, kind):
    return sum(row["kind"] == kind for row in log)


def test_a_machine_has_no_age_and_no_spares_unless_it_is_called_a_part():
    log = [event(day, "", asset="Press") for day in (0, 95, 200, 290, 395, 490)]
    press = plan(project_of(log=log, **COSTS))["Press"]
    assert (press.level, press.advice.task, press.advice.age) == ("machine", "investigate", None)
    assert (press.life, press.spares, press.rate.value) == (None, (), approx(6 / 490))
    swapped = plan(project_of(log=log, level="part", **COSTS))["Press"]
    assert (swapped.level, swapped.advice.action) == ("part", "replace")
    assert plan(project_of(log=log, method="published"))["Press"].advice.action == "replace"


def test_a_good_age_is_read_from_the_log_and_kept_and_can_be_corrected():
    log = logged(WEARING, 1500, 4, age=90, seed=1)
    result = planned(log, 1500)
    seal = result["Seal"]
    assert (seal.basis.current_age, seal.basis.inferred) == (approx(90, abs=1), True)
    assert (seal.advice.task, seal.advice.round_age, seal.outcome.cost.saving) == ("keep", 90, 0)
    assert seal.outcome.replacements == approx(count(log, "replacement") * 365 / 1500, rel=0.1)
    assert "Seal at 90" in next(n.message for n in result.notes if n.code == "age_inferred")
    corrected = plan(result.project.with_what_if(Key("", "Seal"), current_age=0), previous=result)
    assert corrected["Seal"].basis.current_age is None
    assert corrected["Seal"].outcome.replacements > 0


def test_a_trial_is_short_and_its_saving_is_not_firm():
    result = planned(logged(WEARING, 400, 3, age=30), 400)
    advice, total = result["Seal"].advice, result.summary.cost
    assert (advice.action, advice.task, advice.age) == ("replace", "trial", approx(37.5, rel=0.02))
    assert (total.firm.mean, total.trial.mean > 0) == (0, True)


def test_a_dangerous_part_gets_no_trial():
    fmea = [{"component": "Seal", "safety": 1}]
    advice = planned(logged(WEARING, 400, 3, age=30), 400, fmea=fmea)["Seal"].advice
    assert (advice.task, advice.age) == ("keep", approx(30, abs=1))


def test_useless_replacement_is_stopped_but_not_on_an_assumed_ratio():
    log = logged(stats.weibull_min(0.7, scale=150), 1500, 8, age=100)
    assert planned(log, 1500)["Seal"].advice.action == "run_to_failure"
    assert planned(log, 1500, failure_cost="")["Seal"].advice.task == "keep"


def test_irregular_planned_work_counts_as_it_was_logged():
    random = np.random.default_rng(1)
    days = np.cumsum(random.exponential(12, 60)).astype(int) + np.arange(60)
    kinds = random.choice(["failure", "replacement"], 60)
    log = [event(int(day), kind=kind) for day, kind in zip(days, kinds, strict=True)]
    seal, years = plan(project_of(log=log))["Seal"], (days[-1] - days[0]) / 365
    assert (seal.advice.task, seal.advice.age, seal.basis.current_age) == ("keep", None, None)
    assert seal.outcome.failures.today == approx(count(log, "failure") / years)
    assert seal.outcome.replacements == approx(count(log, "replacement") / years)
    spares = seal.spares[0]
    assert spares.failure_demand_sd == approx(spares.failure_demand / count(log, "failure") ** 0.5)


def test_one_large_planned_job_does_not_raise_the_cost_of_every_failure():
    log = [event(30 * n + n % 7, cost=400) for n in range(25)]
    log += [event(day, kind="replacement", cost=50_000) for day in (100, 115, 400, 640)]
    cost = plan(project_of(log=log))["Seal"].outcome.cost
    assert cost.today == approx((25 * 400 + 4 * 50_000) / (723 / 365), rel=0.05) and cost.assumed


def test_a_fit_that_disagrees_with_the_count_gives_way_to_it():
    log = logged(stats.expon(scale=50), 1000, 2)
    seal = planned(log, 1000, lives=lives_of(np.linspace(300, 900, 150)))["Seal"]
    assert "counts_disagree" in seal.cautions
    assert seal.outcome.failures.today == approx(len({str(row) for row in log}) * 0.365, rel=0.01)


def test_no_mean_life_is_given_far_past_the_ages_seen():
    project = project_of(lives=lives_of([30, 55, 80], [100] * 300))
    assert plan(project)["Seal"].life.mean is None
    assert plan(project.with_settings(method="published"))["Seal"].life.mean > 300


def test_a_part_with_one_failure_borrows_from_its_kind_unless_told_not_to():
    log = [row for n in range(4) for row in logged(WEARING, 900, 4, name=f"Bearing {n}", seed=n)]
    log += [event(770, "Fan bearing", asset="M0"), event(620, "Fan bearing", asset="M0")]
    few = [{"component": "Fan bearing", "units": 1}]
    borrowing = planned(log, 900, components=few)["Fan bearing"]
    assert "borrowed" in borrowing.cautions
    assert sorted(borrowing.basis.borrowed_from) == [f"Bearing {n}" for n in range(4)]
    assert (borrowing.life, borrowing.spares[0].demand > 0) == (None, True)
    assert borrowing.advice.action != "collect_data"
    alone = planned(log, 900, components=few, borrow="no")["Fan bearing"]
    assert (alone.advice.action, alone.basis.borrowed_from) == ("collect_data", ())


@pytest.mark.parametrize(("failures", "units"), [(1, 4), (12, 1)])
def test_machines_of_the_group_count_unless_they_plainly_lack_the_part(failures, units):
    log = [event(day, "Belt", asset=f"M{n}") for n in range(4) for day in (n, 700 - n)]
    log += [event(50 * (n + 1), asset="M0") for n in range(failures)]
    seal = plan(project_of(log=log))["Seal"]
    assert (seal.units, "units_from_group" in seal.cautions) == (units, units > 1)
    assert seal.rate.value == approx(failures / units / 700)


def test_a_hidden_failure_is_tested_by_the_bound_unless_a_typed_life_agrees_with_the_log():
    log, fmea = [event(100 * n) for n in range(11)], [{"component": "Seal", "hidden": 1}]
    bound = 2 * 0.02 * 1000 / (stats.chi2.ppf(0.95, 24) / 2)
    for mean, interval in ((None, bound), (110, 4.4), (5000, bound)):
        typed = [{"component": "Seal", "distribution": "exponential", "mean": mean}]
        advice = plan(project_of(log=log, fmea=fmea, components=typed))["Seal"].advice
        assert advice.interval == approx(interval)


def test_call_outs_are_rework_that_counts_but_does_not_hide_wear():
    log = logged(WEARING, 3000, 2)
    log += [row | {"date": row["date"] + dt.timedelta(1)} for row in log[::4]]
    result = planned(log, 3002)
    seal, (question,) = result["Seal"], result.questions
    assert (seal.failures, seal.basis.rework) == (len(log), len(log) // 5 + (len(log) % 5 > 0))
    assert seal.advice.age == approx(best_age(WEARING), rel=0.2)
    assert seal.outcome.failures.today == approx(len(log) * 365 / 3002, rel=0.1)
    assert [option.args[1] for option in question.options] == [
        "rework_hours=72",
        "merge_hours=72",
        "rework_hours=0",
    ]
    answered = planned(log, 3002, rework_hours=72)
    assert (answered.components, answered.questions) == (result.components, ())


def test_failures_found_on_monthly_rounds_do_not_look_like_wear():
    random = np.random.default_rng(2)
    months = np.cumsum(np.ceil(random.exponential(1.5, 60))).astype(int)
    days = (np.datetime64("2010-01") + months).astype("datetime64[D]") - np.datetime64(START, "D")
    seal = plan(project_of(log=[event(int(day)) for day in days.astype(int)], **COSTS))["Seal"]
    assert ("rounds" in seal.cautions, seal.advice.action) == (True, "run_to_failure")


def test_modes_are_fitted_apart_and_advised_on_together():
    laws = {"defect": stats.weibull_min(0.6, scale=500), "wear": stats.weibull_min(6, scale=200)}
    random = np.random.default_rng(3)
    draws = np.array([law.rvs(1000, random_state=random) for law in laws.values()])
    lives = [
        {"component": "Seal", "time": life.min(), "failure_mode": list(laws)[life.argmin()]}
        for life in draws.T
    ]
    seal = plan(project_of(lives=lives, **COSTS))["Seal"]
    shapes = {mode.failure_mode: mode.shape for mode in seal.basis.modes}
    assert shapes == approx({"defect": 0.6, "wear": 6}, rel=0.15)
    ages = np.arange(1, 401.0)
    surviving = laws["defect"].sf(ages - 0.5) * laws["wear"].sf(ages - 0.5)
    cost = (600 - 500 * surviving) / surviving.cumsum()
    assert seal.advice.age == approx(ages[cost.argmin()], rel=0.08)
    assert seal.outcome.cost.plan == approx(365 * cost.min(), rel=0.1)


def test_a_machine_unlike_the_rest_is_named_and_planned_apart():
    harsh = logged(stats.weibull_min(3, scale=50), 1500, 1, first=9)
    log = logged(WEARING, 1500, 5) + harsh
    result = planned(log, 1500)
    seal = result["Seal"]
    assert (seal.basis.apart.asset, seal.basis.apart.failures) == ("M9", len(harsh))
    ages = seal.advice.age, 4 * seal.basis.apart.age
    assert ages == approx([best_age(WEARING)] * 2, rel=0.2)
    assert seal.outcome.failures.today == approx(len(log) * 365 / 1500, rel=0.1)
    assert "Seal on M9" in next(n.message for n in result.notes if n.code == "machine_apart")


def test_a_pool_of_unlike_parts_is_not_fitted_as_one():
    lives = lives_of(np.linspace(20, 40, 8)) + lives_of(np.linspace(200, 400, 8), component="Belt")
    result = plan(project_of(lives=lives, pool="All"))
    assert [part.life.mean for part in result.components] == approx([30, 300], rel=0.02)
    assert "pool_unlike" in codes(result)


def test_failures_that_begin_long_after_the_log_are_warned_of():
    replaced = [event(day, kind="replacement") for day in range(0, 400, 80)]
    failures = [event(400 + 9 * n + n % 3) for n in range(40)]
    assert "failures_begin_late" in codes(plan(project_of(log=replaced + failures)))
    assert "failures_begin_late" not in codes(plan(project_of(log=failures)))


def test_a_machine_is_watched_from_when_its_failures_begin_to_be_logged():
    services = [event(day, asset="A", kind="replacement") for day in range(0, 400, 20)]
    failures = [event(400 + 9 * n + n % 3, asset="A") for n in range(40)]
    result = plan(project_of(log=services + failures))
    (machine,) = result.machines
    assert machine.mtbf == approx(9, rel=0.05)
    assert 4 <= machine.forecast.low < 91 / 9 < machine.forecast.high <= 18
    assert "stray_records" not in codes(result)


@pytest.mark.parametrize("asset", ["", "A"])
@pytest.mark.parametrize("stray_day", [-400, 1000])
def test_a_stray_record_moves_no_due_date_and_no_rate(asset, stray_day):
    days = np.cumsum([8, 10, 12, 9, 11] * 12).tolist()
    log = [event(day, asset=asset) for day in days]
    stray = event(stray_day, "Belt", asset=asset)
    clean, result = (plan(project_of(log=rows, **COSTS)) for rows in (log, [*log, stray]))
    assert result.today == START.date() + dt.timedelta(days[-1])
    assert result["Seal"].jobs[0].due == clean["Seal"].jobs[0].due
    assert result["Seal"].outcome.failures.today == approx(36.5, rel=0.03)
    assert "stray_records" in codes(result)
    assert result["Belt"].failures == 1


def test_switching_the_method_gives_the_window_of_that_method():
    log = [event(day, asset="A") for day in (*range(0, 600, 7), 1000)]
    first = plan(project_of(log=log, **COSTS))
    published = first.project.with_settings(method="published")
    switched = plan(published, previous=first)
    assert [(found.today - START.date()).days for found in (first, switched)] == [595, 1000]
    assert codes(switched) == codes(plan(published))


@pytest.mark.parametrize("method", ["recommended", "published"])
def test_a_reason_names_the_unit_of_the_lives(method):
    reason = str(part(weibull(3, 9000, **COSTS), time_unit="km", method=method).advice.reason)
    assert "km" in reason
    assert "days" not in reason


def test_the_thesis_choices():
    times = np.array([52, 71, 88, 110, 135])
    project = project_of(lives=lives_of(times), method="published", repair_min=600)
    life = plan(project.with_settings(fitting="index_of_fit"))["Seal"].life
    assert life.distribution == "weibull"
    shape, _, scale = stats.weibull_min.fit(times, floc=0)
    assert life.parameters == approx({"shape": shape, "scale": scale}, rel=1e-3)
    # So early that a second failure is rare, the renewal function is F.
    row = weibull(3, 100, repair_min=1440, preventive_min=72)
    block = part(row, replacement_model="block")
    ages = np.arange(5, 60, 0.05)
    down = (stats.weibull_min.cdf(ages, 3, scale=100) + 0.05) / (ages + 0.05)
    assert (block.advice.age, block.replacement.value) == approx(
        (ages[down.argmin()], down.min()), rel=0.02
    )


@pytest.fixture(scope="module")
def synthetic():
    plant, log = plants.running_plant(plants.first_mix, "arbitrary ages", 0)
    return plant, plan(read(plants.files_of(plant, log)))


def test_a_synthetic_plant_gains_and_is_told_the_truth(synthetic):
    found = running_plants.judge(*synthetic)
    assert found["regret"] < 0.7 * found["regret today"]
    assert abs(found["claimed less true"]) < 0.06


def test_borrowing_does_not_depend_on_the_batches(synthetic, monkeypatch):
    _, whole = synthetic
    monkeypatch.setattr(executor, "_COMPONENTS", 7)
    same_json(to_json(plan(whole.project)), to_json(whole))


def test_a_plant_wide_slider_fits_nothing_again_and_changes_nothing(synthetic, monkeypatch):
    _, before = synthetic
    project = before.project.with_what_if(downtime_cost_factor=2, labour_cost=5)
    fresh = plan(project)
    monkeypatch.delattr("core.planning.fits.cache.fit_components")
    moved = plan(project, previous=before)
    assert moved.summary == fresh.summary != before.summary
    assert savings_chart(Savings(moved, Wording())) == savings_chart(Savings(fresh, Wording()))
    assert moved.stages.plans.done is None
    assert moved.components == fresh.components
