"""What leads the Overview, the report and the terminal."""

import io
import shlex

import openpyxl
import pytest
from click.testing import CliRunner

from core import File, plan, read
from core.cli import main
from core.i18n import Wording
from core.report import writers
from core.report.briefing import Briefing, Subject
from core.report.figures.overview import section_chart
from core.report.writers.as_text import to_text
from core.saving.samples import DATA
from tests.support import event, lives_of, project_of, weibull

SAY = Wording()
DOWNTIMES = {"Seal": 400, "Belt": 300, "Pin": 100, "Cam": 100, "Lamp": 50, "Fuse": 50}
# Nothing says which of the two codes is a failure.
DOUBTFUL = "date,machine,order type\n" + "".join(
    f"2024-{month:02}-{day:02},Press {day % 3},{'XA' if day % 2 else 'XB'}\n"
    for month in range(1, 7)
    for day in range(1, 21)
)


def briefing_of(**tables):
    return Briefing(plan(project_of(**tables)), SAY)


def stops(**more):
    return [
        event(day, name, downtime_min=minutes / 4, **more)
        for name, minutes in DOWNTIMES.items()
        for day in (0, 48, 101, 150)
    ]


def test_a_firm_saving_leads():
    seal = weibull(3, 100, preventive_cost=100, failure_cost=1000)
    assert briefing_of(components=[seal]).answer().startswith("The plan should save about")


def test_a_trivial_saving_does_not_lead():
    """The belt's failures cost a thousand times as much, and nothing can be saved on them."""
    seal = weibull(3, 100, preventive_cost=100, failure_cost=1000)
    belt = weibull(1, 100, preventive_cost=1e5, failure_cost=1e6) | {"component": "Belt"}
    assert "save" not in briefing_of(components=[seal, belt]).answer()


def test_with_no_costs_the_downtime_leads_and_its_price_is_asked_for():
    briefing = briefing_of(log=stops())
    assert briefing.answer() == "Seal, Belt and Pin account for 80% of the downtime."
    assert [part.component for part in briefing.by_importance()] == list(DOWNTIMES)
    assert briefing.next_inputs()[0].field == "downtime_cost_per_hour"
    priced = briefing_of(log=stops(), downtime_cost_per_hour=500)
    assert all(wanted.field is None for wanted in priced.next_inputs())


def test_machines_lead_a_log_that_names_no_part():
    log = [row | {"asset": f"M-{row['downtime_min']:g}", "component": ""} for row in stops()]
    briefing = briefing_of(log=log)
    assert [section.subject for section in briefing.sections] == [Subject.MACHINES]
    assert "M-100 and M-75" in briefing.answer()


def test_the_terminal_prints_the_top_twenty_unless_all_are_asked_for():
    lives = [row for n in range(1, 26) for row in lives_of(range(10, 10 + n), (), f"Part {n:02}")]
    result = plan(project_of(lives=lives))

    def printed(text):
        return [line[:7] for line in text.splitlines() if line.startswith("Part ") and "  " in line]

    assert printed(text := to_text(result, SAY)) == [f"Part {n:02}" for n in range(25, 5, -1)]
    assert "5 more. To see all, add --all." in text
    assert len(printed(to_text(result, SAY, everything=True))) == 25


@pytest.mark.slow
def test_every_output_says_first_that_the_plan_is_provisional():
    result = plan(read(File("stops.csv", DOUBTFUL.encode())))
    assert to_text(result, SAY).startswith("This plan is provisional")
    html = writers.render(result, "html", SAY).decode()
    assert html.index("This plan is provisional") < html.index('<p class="answer">')
    book = openpyxl.load_workbook(io.BytesIO(writers.render(result, "workbook", SAY)))
    sentences = [
        cell for (cell, *_) in book["Summary"].values if cell and cell.endswith((".", "?"))
    ]
    assert sentences[0].startswith("This plan is provisional")


@pytest.mark.slow
def test_the_printed_flags_answer_the_question(tmp_path):
    (log := tmp_path / "stops.csv").write_text(DOUBTFUL)
    asked = CliRunner().invoke(main, ["plan", str(log)]).stdout
    flags = next(line for line in asked.splitlines() if line.strip().startswith("--set"))
    answered = CliRunner().invoke(main, ["plan", str(log), *shlex.split(flags)])
    assert (answered.exit_code, "provisional" in answered.stdout) == (0, False)


def test_a_project_with_nothing_to_rank_still_has_a_chart():
    stock = section_chart(Briefing(plan(read(DATA / "yarn_winding")), SAY), Subject.PARTS)
    planned, today = (sum(bars.x) for bars in stock.data)
    assert (planned, today) == pytest.approx((7.1, 47.7), abs=0.05)
    one = briefing_of(lives=lives_of([80, 95, 100, 110, 130]))
    assert section_chart(one, Subject.PARTS).layout.meta == "cost_curve"
    assert one.sections[0].entries == []


def test_only_the_terminal_and_the_json_give_a_flag():
    result = plan(project_of(lives=lives_of([80, 95, 100, 110, 130])))
    assert b"--set units" in writers.render(result, "json", SAY)
    assert b"Units in service" in (page := writers.render(result, "html", SAY))
    assert b"--set units" not in page
