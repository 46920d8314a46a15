import datetime as dt

import numpy as np
import pytest
from pytest import approx
from scipy import integrate

from core import InputError, plan
from core.planning.schedule.table import hours_by_month
from tests.inventory.test_rq import brute_force, stock_of
from tests.support import codes, event, part, project_of, scipy_life, weibull

COSTS = {"preventive_cost": 100, "failure_cost": 600}
STOCK = {"lead_time_days": 30, "order_cost": 50, "holding_cost": 20, "shortage_cost": 900}
LAW = scipy_life("weibull", shape=3, scale=100)
TODAY = dt.date(2024, 6, 1)


def random_failures(per_year, **more):
    return {"component": "Seal", "distribution": "exponential", "mean": 365 / per_year, **more}


def test_the_age_drives_demand_and_the_policy():
    early, late = (
        part(weibull(3, 100, units=20, planned_age=age, **STOCK)).spares[0] for age in (20, 120)
    )
    assert early.planned_demand > 10 * late.planned_demand
    assert early.failure_demand < late.failure_demand
    assert early.order_quantity > late.order_quantity
    assert early.reorder_point < late.reorder_point


def test_the_hazard_model_stands_beside_renewal():
    first, second = part(weibull(2, 365, units=10), periods=2, assumed_ratio=1).spares
    assert (first.hazard_demand, second.hazard_demand) == approx((10, 30))
    assert second.renewal_demand == approx(10 / 0.8862, rel=0.02)


def test_the_companys_policy_is_costed_by_the_same_model():
    spares = part(random_failures(12, current_q=3, current_r=1, price=70, **STOCK)).spares[0]
    cost, fill, q, r = brute_force(stock_of(12, 12 * 30 / 365, 50, 20, 900), 40, 20)
    theirs = (q == 3) & (r == 1)
    assert (spares.cost.total, spares.current_cost.total, spares.current_fill_rate) == approx(
        (cost.min(), cost[theirs][0], fill[theirs][0]), rel=1e-3
    )
    assert spares.current_stockouts_per_year == approx(12 * (1 - fill[theirs][0]), rel=1e-3)
    assert spares.stock_value == approx(spares.cost.holding / 20 * 70)


def test_missing_stock_inputs_are_named_and_not_invented():
    each = part(random_failures(12, lead_time_days=30))
    assert (each.missing, each.spares[0].q, each.spares[0].cost) == (
        ("order_cost", "holding_cost"),
        None,
        None,
    )
    assert "stock_inputs_missing" in each.cautions


@pytest.mark.slow
@pytest.mark.parametrize("method", ["recommended", "published"])
@pytest.mark.parametrize("zero", ["lead_time_days", "lead_time_demand_sd", "order_cost"])
def test_a_zero_still_gives_a_policy(method, zero):
    spares = part(random_failures(12, **STOCK | {zero: 0}), method=method).spares[0]
    assert spares.order_quantity >= 1
    assert spares.cost.total >= 0


def test_a_negative_lead_time_says_what_to_give():
    with pytest.raises(InputError, match=r"lead_time_days.*at least 0"):
        project_of(lead_time_days=-3)


def test_parts_that_leave_together_are_stocked_in_sets():
    log = [event(day, quantity=4) for day in (0, 50, 130, 200, 290)]
    single, sets = (
        plan(project_of(log=rows, **STOCK))["Seal"].spares[0]
        for rows in ([row | {"quantity": 1} for row in log], log)
    )
    assert sets.demand == approx(4 * single.demand)
    assert (sets.order_quantity % 4, sets.reorder_point % 4) in ((0, 0), (0, 3))


def test_the_joint_age_is_the_cheapest_for_work_and_stock_together():
    stock = {"lead_time_days": 60, "order_cost": 400, "holding_cost": 300, "shortage_cost": 9000}
    each = part(weibull(3, 100, units=3, **COSTS, **stock))

    def yearly(age):
        cycles = 3 * 365 / integrate.quad(LAW.sf, 0, age)[0]
        failures = cycles * LAW.cdf(age)
        model = stock_of(cycles, failures * 60 / 365, 400, 300, 9000, failure_demand=failures)
        return 100 * cycles + 500 * failures + brute_force(model, 30, 15)[0].min()

    assert each.joint_age.yearly_cost == approx(yearly(each.joint_age.age), rel=1e-3)
    assert each.joint_age.yearly_cost == approx(min(map(yearly, range(25, 75))), rel=5e-3)
    assert each.joint_age.yearly_saving == approx(
        yearly(each.advice.age) - yearly(each.joint_age.age), abs=5
    )


def test_the_order_list_allows_for_planned_work_within_the_lead_time():
    row = weibull(3, 100, units=6, planned_age=50, present_age=45, pack_size=5, **STOCK)
    short, ample = (part(row | {"on_hand": stock}, today=TODAY) for stock in (0, 40))
    order, spares = short.order, short.spares[0]
    assert (order.now, order.due, order.reserved, order.quantity) == (
        True,
        TODAY,
        6,
        5 * order.packs,
    )
    assert 0 < order.quantity - 6 - spares.reorder_point <= spares.order_quantity
    assert (ample.order.now, ample.order.due > TODAY) == (False, True)


def test_a_budget_is_kept_or_said_to_be_too_low():
    project = project_of(components=[random_failures(12, price=70, pack_size=5, **STOCK)])
    free = plan(project).store.plan
    tight = plan(project.with_settings(stock_budget=0.7 * free.stock_value)).budget.totals
    assert tight.stock_value <= 0.7 * free.stock_value
    assert tight.yearly_cost > free.yearly_cost
    assert plan(project.with_settings(stock_budget=1e6)).budget.totals.yearly_cost == approx(
        free.yearly_cost
    )
    (note,) = [
        note
        for note in plan(project.with_settings(stock_budget=1)).notes
        if note.code == "budget_too_low"
    ]
    assert "Raise “Stock budget”" in note.message


@pytest.fixture
def two_machines():
    """On 1 June, the part on A is 152 days old and that on B 20."""
    log = [event(0, asset="A"), event(132, asset="B")]
    return project_of(
        log=log,
        components=[weibull(3, 100, planned_age=50, preventive_min=60, **COSTS)],
        observation_end=TODAY,
    )


def test_due_dates_follow_each_units_age_with_the_overdue_first(two_machines):
    result = plan(two_machines)
    assert result.today == TODAY
    assert [(job.asset, job.due, job.overdue) for job in result["Seal"].jobs] == [
        ("A", dt.date(2024, 2, 20), True),
        ("B", dt.date(2024, 7, 1), False),
    ]
    assert result["Seal"].jobs[1].failure_chance == approx(1 - LAW.sf(50) / LAW.sf(20))
    assert result.view.schedule.asset.tolist() == ["A", "B"]


def test_another_today_keeps_the_due_dates(two_machines):
    job = plan(two_machines.with_settings(today="2024-07-05"))["Seal"].jobs[1]
    assert (job.due, job.overdue, job.present_age) == (dt.date(2024, 7, 1), True, 54)


def test_inspections_count_from_the_day_of_fitting():
    (job,) = part(weibull(3, 100, present_age=23), {"warning_days": 20}, today=TODAY).jobs
    assert (job.task, job.due, job.every_days) == ("inspect", TODAY + dt.timedelta(7), 10)


def test_a_replacement_moves_to_the_stop_that_costs_least():
    row, days = weibull(3, 100, present_age=10, **COSTS), [3, 22, 47, 90]
    each = part(row, today=TODAY, stops=[TODAY + dt.timedelta(day) for day in days])
    rate = each.replacement.value

    def worth(age):
        running = integrate.quad(LAW.sf, 10, age)[0]
        return (100 * LAW.sf(age) + 600 * (LAW.sf(10) - LAW.sf(age)) - rate * running) / LAW.sf(10)

    best = min(days, key=lambda day: worth(10 + day))
    assert (each.jobs[0].stop, each.jobs[0].stop_loss) == (
        TODAY + dt.timedelta(best),
        approx(worth(10 + best) - worth(each.advice.age)),
    )


def test_a_stop_can_save(two_machines):
    job = plan(two_machines.with_settings(stops="2024-07-01", stop_saving=0.5))["Seal"].jobs[1]
    assert job.stop_loss == approx(-50 * LAW.sf(50) / LAW.sf(20))


def test_stops_every_few_weeks_and_none_in_the_horizon(two_machines):
    assert plan(two_machines.with_settings(stop_every_weeks=2))["Seal"].jobs[
        0
    ].stop == TODAY + dt.timedelta(14)
    assert "no_stop" in codes(plan(two_machines.with_settings(stops="2020-01-01")))


@pytest.mark.parametrize("noise", [1 - 2e-16, 1, 1 + 3e-16])
def test_a_job_on_the_first_of_a_month_counts_in_that_month(two_machines, noise):
    result = plan(two_machines.with_settings(horizon_days=60))
    job = result.view.schedule.head(1).assign(every_days=30 * noise, interval=30, exact=30)
    assert hours_by_month(job, result.stages.context)["replace"].tolist() == [1, 2]


def test_work_hours_by_month(two_machines):
    view = plan(two_machines.with_settings(horizon_days=91)).view
    # A on 1 June and 21 July; B on 1 July and 20 August.
    assert np.asarray(view.hours_by_month["replace"]) == approx([1, 2, 1])
