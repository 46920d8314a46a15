"""Criticality, Life, Replacement, Inspection and Schedule: their charts, tabs and fields."""

import json

import pytest

from core import Key
from tests.support import event, lives_of, project_of, weibull

pytestmark = pytest.mark.slow

SEAL = Key("Filling", "Filler valve seal")


def charts(app):
    return [json.loads(chart.proto.spec)["layout"]["meta"] for chart in app.get("plotly_chart")]


def open_tab(app, page, label):
    app.session_state[f"tabs_{page}"] = label
    return app.run()


def opened(open_app, project, page):
    app = open_app(sample="glass_forming")
    app.session.open(project)
    return app.go(page)


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("criticality", ["pareto", "risks"]),
        ("life", ["reliability", "hazard", "probability"]),
        ("replacement", ["cost_curve", "downtime_curve"]),
        ("inspection", ["inspection_curve"]),
        ("schedule", ["timeline"]),
    ],
)
def test_a_page_opens_on_its_charts_and_every_tab_has_content(open_app, page, expected):
    app = open_app(sample="demo_plant", lang="id", **SEAL._asdict()).go(page)
    assert charts(app) == expected
    assert not app.main.expander
    for place, label in enumerate([tab.label for tab in app.main.tabs]):
        assert open_tab(app, page, label).main.tabs[place].children


def test_todays_age_is_corrected_in_place(open_app):
    row = weibull(3, 100, preventive_cost=100, failure_cost=600)
    app = opened(open_app, project_of(components=[row]), "replacement")
    assert "counted from running to failure" in app.text
    app.main.number_input[0].set_value(-3)
    assert "cannot be −3 days" in app.run().text
    app.main.number_input[0].set_value(20)
    assert "Today it is replaced at 20 days" in app.run().text
    assert app.session.project.components.current_age.tolist() == [20]


def test_inspection_says_so_where_it_has_no_interval(open_app):
    row = weibull(3, 100, preventive_cost=100, failure_cost=600)
    app = opened(open_app, project_of(components=[row]), "inspection")
    assert "It has no inspection interval yet." in app.text
    assert charts(app) == []


def test_an_overdue_job_has_one_mark(open_app):
    row = weibull(3, 100, preventive_cost=100, failure_cost=600, present_age=500)
    app = opened(open_app, project_of(components=[row]), "schedule")
    (chart,) = app.get("plotly_chart")
    assert [trace["name"] for trace in json.loads(chart.proto.spec)["data"]] == ["Overdue"]


def test_a_machine_has_no_life_until_it_is_treated_as_a_part(open_app):
    log = [event(day, "Press") for day in (0, 48, 101, 150, 207, 255)]
    app = opened(open_app, project_of(log=log, level="machine"), "life")
    assert app.answer.startswith("This is a whole machine")
    assert charts(app) == charts(app.go("replacement")) == []
    app.button("make_part").click()
    assert charts(app.run().go("life")) == ["reliability", "hazard", "probability"]


def test_the_set_up_cost_turns_the_break_even_into_a_saving(open_app):
    rows = [weibull(3, scale, component=f"Belt {scale}") for scale in (58, 62, 125)]
    project = project_of(components=rows, preventive_cost=100, failure_cost=600)
    app = opened(open_app, project, "schedule")
    assert "The packages save more than they add if" in app.text
    app.main.number_input[0].set_value(500)
    assert "the packages save" in app.run().text


def test_the_cut_can_be_overruled(open_app):
    app, tab = open_app(sample="glass_forming").go("criticality"), "Set critical components"
    row = next(n for n, part in enumerate(app.session.plan.components) if not part.critical)
    open_tab(app, "criticality", tab).multiselect[0].select(row)
    open_tab(app, "criticality", tab).button("make_critical").click()
    assert open_tab(app, "criticality", tab).session.plan.components[row].critical


def test_pooling_gives_a_fit_to_a_part_with_too_few_failures(open_app):
    lives = [*lives_of([50], component="Rare"), *lives_of([31, 44, 58, 70])]
    app = opened(open_app, project_of(lives=lives), "life")
    app.session.chosen = Key("", "Rare")
    assert app.run().answer.startswith("It has no fitted distribution")
    app.multiselect[0].select(app.session.plan.view.row_of[Key("", "Seal")])
    app.run().button("save_pool").click()
    assert app.run().answer.startswith("It lasts")


def test_a_machine_leads_on_to_its_page_or_to_its_parts(open_app):
    app = open_app(sample="work_orders").go("replacement")
    name = app.session.chosen.component
    app.button("to_machine").click()
    assert name in app.run().answer
    app.go("life").button("plan_by_part").click()
    assert any(part.life for part in app.run().session.plan.components)
