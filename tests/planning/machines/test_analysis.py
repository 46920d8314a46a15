import datetime as dt
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import plan, read
from core.planning.machines.findings import repeated_repairs
from core.planning.machines.peers import Likeness, like_machines
from tests.machines.fleets import Mix, simulate
from tests.support import ROOT, START, event, project_of, public_file, table

YEAR = {"observation_start": "2024-01-01", "observation_end": "2024-12-31"}  # 365 days


def failures(asset, days, component="Seal", **more):
    return [event(day, component, asset=asset, **more) for day in days]


def by_code(project):
    return {machine.machine: machine for machine in plan(project).machines}


def with_register(project, *rows):
    return replace(project, machines=table("machines", list(rows)))


def test_figures_follow_their_definitions():
    log = [
        *failures("P1", (40, 140, 240), downtime_min=120, cost=50),
        *failures("P1", (300,), "Belt", downtime_min=360, cost=10),
        *failures("P2", (200,), downtime_min=30),
        *failures("P3", (100,), kind="service", downtime_min=999),
    ]
    found = by_code(project_of(log, **YEAR))
    assert list(found) == ["P1", "P2", "P3"]
    first = found["P1"]
    assert (first.failures, first.downtime_min, first.cost, first.mttr_min) == (4, 720, 160, 180)
    assert first.mtbf == pytest.approx(365 / 4)
    assert first.availability == pytest.approx(1 - 0.5 / 365)
    assert [(top.part, top.failures) for top in first.top_parts] == [("Seal", 3), ("Belt", 1)]
    assert found["P2"].cost is None
    assert (found["P3"].failures, found["P3"].mtbf, found["P3"].availability) == (0, None, 1)


def test_working_hours_set_the_unit_and_the_availability():
    log = failures("P1", (100, 200), downtime_min=240)
    (machine,) = plan(project_of(log, hours_per_day=8, **YEAR)).machines
    assert (machine.mtbf, machine.availability) == pytest.approx((365 * 4, 1 - 1 / 365))


def test_a_machines_own_meter_gives_its_mtbf():
    log = [
        event(day, asset=asset, meter=5000 + hours * day)
        for asset, hours in (("Busy", 20), ("Spare", 2))
        for day in (50, 150, 250, 350)
    ]
    found = by_code(project_of(log, **YEAR))
    assert (found["Busy"].mtbf, found["Spare"].mtbf) == pytest.approx((365 * 20 / 4, 365 * 2 / 4))


def test_no_availability_where_most_failures_have_no_downtime():
    log = failures("P1", (50, 100, 200)) + failures("P1", (300,), downtime_min=60)
    analysis = plan(project_of(log, **YEAR)).view.machines
    assert (analysis.machines[0].mttr_min, analysis.machines[0].availability) == (60, None)
    assert [note.code for note in analysis.notes] == ["downtime_partly_stated"]


def test_months_and_periods_add_up_to_the_whole():
    log = failures("P1", (0, 30, 31, 59, 60, 364), cost=7) + failures(
        "P2", (45,), cost=1, group="B"
    )
    plant = plan(project_of(log, **YEAR)).view.machines.plant
    months = plant.by_month
    assert months["failures"].tolist() == [2, 3, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1]
    assert (months["cost"].sum(), months["days"].sum()) == (43, 2 * 365)
    groups = plant.by_group[["machines", "cost", "mtbf"]].T.to_dict("list")
    assert groups == {"": [1, 42, 365 / 6], "B": [1, 1, 365]}
    february = plant.between(dt.date(2024, 2, 1), dt.date(2024, 2, 29))
    assert (february.total["failures"], february.total["mtbf"]) == (3, pytest.approx(58 / 3))
    assert february.only(0).total["cost"] == 14


def test_a_machine_that_has_left_gathers_no_time_and_has_no_failures_ahead():
    log = failures("P1", range(0, 1001, 10)) + failures("P2", range(0, 301, 10))
    found = by_code(project_of(log))
    assert found["P2"].mtbf == pytest.approx(300 / 31)
    assert (found["P2"].forecast.high, found["P2"].trend) == (0, None)
    assert found["P1"].forecast.failures == pytest.approx(9.1, rel=0.1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "note"), [("recommended", "stray_records"), ("published", "stray_machine_records")]
)
def test_a_stray_record_does_not_retire_the_whole_fleet(method, note):
    log = [row for n in range(3) for row in failures(f"P{n}", range(n, 600, 6))]
    project = project_of([*log, *failures("P0", (1000,))], method=method)
    result = plan(project)
    analysis = result.view.machines
    assert [m.forecast.failures for m in analysis.machines] == pytest.approx([15.2] * 3, rel=0.1)
    assert analysis.machines[0].failures == 101
    assert [found.code for found in result.notes if "stray" in found.code] == [note]
    stated = plan(project.with_settings(observation_end=START + dt.timedelta(1000)))
    assert [found.code for found in stated.view.machines.notes] == ["machines_left"]


def test_the_register_gives_names_groups_and_dates():
    log = failures("P-007", (200, 250)) + failures("P-8", (20, 60)) + failures("P-9", (10, 300))
    project = with_register(
        project_of(log, **YEAR),
        {"asset": "p 7", "asset_name": "Feed pump", "group": "Boiler", "in_service": "2024-04-10"},
        {"asset": "P-8", "out_of_service": "2024-03-21"},
        {"asset": "P-9", "out_of_service": "2024-02-01"},  # it failed later
    )
    found = by_code(project)
    assert (found["P-007"].name, found["P-007"].group) == ("Feed pump", "Boiler")
    assert [found[code].mtbf for code in ("P-007", "P-8", "P-9")] == [265 / 2, 80 / 2, 300 / 2]


def test_one_code_in_two_groups_is_two_machines():
    log = failures("M1", (5, 50), group="North") + failures("M1", (9,), group="South")
    log += failures("M2", (1,)) + failures("M2", (2, 3), group="North")
    register = [{"asset": "M1", "group": g, "asset_name": f"{g} mill"} for g in ("South", "North")]
    analysis = plan(with_register(project_of(log), *register)).view.machines
    assert [(m.name, m.failures) for m in analysis.machines] == [
        (None, 3),
        ("North mill", 2),
        ("South mill", 1),
    ]
    assert sorted(analysis.labels) == ["M1 (North)", "M1 (South)", "M2"]


def test_like_machines_go_by_type_then_by_group():
    codes = ["DT-01", "DT-02", "DT-113", "EX-1", "GR-1", "DZ-4", "WC-1"]
    machines = pd.DataFrame({"machine": codes, "name": "", "type": "", "group": [*"AABCCC", ""]})
    classes, likeness = like_machines(machines)
    assert classes.tolist() == [0, 0, 0, 1, 1, 1, 2]
    assert likeness.tolist() == [Likeness.TYPE] * 3 + [Likeness.GROUP] * 3 + [Likeness.NOTHING]


@pytest.mark.parametrize(("cost", "at_stake"), [(100, 100 * (73 - 18.25)), (10, 0)])
def test_what_is_at_stake_is_the_excess_over_like_machines(cost, at_stake):
    log = [row for n in range(5) for row in failures(f"P{n}", range(n, 730, 20), cost=100)]
    analysis = plan(project_of(log + failures("P9", range(0, 730, 5), cost=cost))).view.machines
    (found,) = analysis.findings[analysis.findings["bad_actor"]].itertuples()
    assert (found.machine, found.excess_cost) == ("P9", pytest.approx(at_stake, rel=0.05))


@pytest.mark.slow
@pytest.mark.parametrize(("stated_type", "bad"), [("", False), ("Filler", True)])
def test_a_machine_with_parts_that_its_class_lacks_is_no_bad_actor(stated_type, bad):
    log = [row for n in range(6) for row in failures(f"F{n}", range(n, 730, 40))]
    project = project_of(log + failures("F0", range(3, 730, 10), "Capper"))
    register = [{"asset": f"F{n}", "machine_type": stated_type} for n in range(6)]
    assert by_code(with_register(project, *register))["F0"].bad_actor == bad


def test_repairs_that_do_not_last_are_marked():
    twice = [day + again for day in range(0, 1000, 100) for again in (0, 3)]
    log = failures("P1", twice) + failures("P1", range(1, 1000, 50), "Belt")
    repeats = repeated_repairs(plan(project_of(log)).view.machines.plant)
    assert repeats[["part", "repeats", "marked"]].to_numpy().tolist() == [["Seal", 10, True]]


def test_the_inspection_interval_gives_the_least_downtime():
    log = failures("P1", np.linspace(5, 360, 24), downtime_min=200)
    analysis = plan(project_of(log, inspection_min=25, **YEAR)).view.machines
    monthly, tried = 24 * 30 / 365, np.arange(0.5, 10, 0.001)
    best = tried[np.argmin(monthly * 200 / tried + 25 * tried)]
    assert analysis.inspections["inspection_days"][0] == pytest.approx(30 / best, rel=1e-3)


def test_losses_are_ranked_and_are_no_failures():
    log = [
        *failures("L1", (10, 200), downtime_min=50),
        *failures("L1", (20, 30, 40), "", kind="Cleaning", downtime_min=10),
        *failures("L1", (60,), "", kind="Changeover", downtime_min=90),
    ]
    result = plan(project_of(log, loss_kinds="Cleaning, Changeover"))
    assert [(loss.cause, loss.events, loss.downtime_min) for loss in result.losses] == [
        ("Changeover", 1, 90),
        ("Cleaning", 3, 30),
    ]
    assert (result.machines[0].failures, result.machines[0].downtime_min) == (2, 100)


def test_a_log_of_parts_alone_has_no_machines():
    result = plan(project_of([event(day, meter=7 * day) for day in (0, 50, 90)]))
    assert (result.machines, result.losses, result.view.machines.backtest) == ((), (), None)


def test_a_log_with_no_row_in_its_window_has_no_machines():
    project = project_of(failures("P1", (0, 50)), components=[{"component": "Seal"}])
    late = with_register(project, {"asset": "P1"}).with_settings(observation_start="2025-01-01")
    analysis = plan(late).view.machines
    assert (len(analysis.records.machines), analysis.machines) == (0, ())


@pytest.mark.slow
def test_a_slider_reuses_the_analysis_and_new_data_does_not():
    project = project_of(failures("P1", (0, 50, 90)))
    first = plan(project)
    moved = plan(project.with_what_if(downtime_cost_factor=2), previous=first)
    assert moved.view.machines is first.view.machines
    shorter = plan(project.with_settings(observation_end="2024-03-01"), previous=first)
    assert shorter.machines[0].failures == 2


@pytest.mark.slow
def test_a_simulated_fleet_from_its_log_to_its_findings():
    fleet = simulate(Mix(120, 1825, 25, turnover=0.1), 0)
    names = [f"{'ABCD'[peers]}-{number}" for number, peers in enumerate(fleet.peers)]
    days = fleet.day - 1825
    log = [event(day, "", asset=names[m]) for m, day in zip(fleet.machine, days, strict=True)]
    found = by_code(project_of(log, keep_repeats=True))
    machines = [found[name] for name in names]
    bad, worse = np.array([(m.bad_actor, m.trend == "worsening") for m in machines]).T
    low, high = np.array([(m.forecast.low, m.forecast.high) for m in machines]).T
    assert bad[fleet.bad].mean() > 0.8 and worse[fleet.worsening].mean() > 0.6
    assert (bad | worse)[fleet.steady].mean() <= 0.05
    assert 0.75 <= ((low <= fleet.future) & (fleet.future <= high))[~fleet.left].mean() <= 0.9


@pytest.mark.slow
def test_the_samples_planted_faults_are_found():
    result = plan(read(ROOT / "data" / "work_orders"))
    bad = {m.machine: m.top_parts[0].part for m in result.machines if m.bad_actor}
    assert bad == {
        "FW-07": "Heater",
        "PU-03": "Mechanical seal",
        "CV-05": "Bearing",
        "OV-02": "Burner",
    }
    assert [(m.name, m.trend) for m in result.machines if m.trend] == [
        ("Tunnel oven 2", "worsening")
    ]
    assert [m.machine for m in result.machines if not m.forecast.high] == ["FW-02"]
    assert result.losses[0].cause == "Changeover" and not result.questions


@pytest.mark.slow
def test_the_excavators_with_and_without_their_parts():
    path = public_file("excavator_work_orders.csv")
    orders = pd.read_csv(path).drop_duplicates().query("PMType == 'PM01'")
    project = read(path)
    plain, with_parts = by_code(project), by_code(project.with_settings(find_parts=True))
    assert list(plain)[:3] == orders.groupby("Asset")["Cost"].sum().nlargest(3).index.tolist()
    assert [code for code, machine in plain.items() if not machine.forecast.high] == ["B", "A"]
    for code, machine in plain.items():
        assert (machine.failures, machine.top_parts) == (
            with_parts[code].failures,
            with_parts[code].top_parts,
        )
