import datetime as dt
import gc
import itertools
import weakref
from dataclasses import replace

import pytest

from core import plan
from core.i18n import Wording
from core.report.figures import machines as charts
from core.report.machine_briefing import MachineBriefing
from core.report.machine_summary import machine_blocks, machine_summary
from core.report.sentences.machine_findings import look_into
from core.report.tables.machines import machine_sheets
from tests.support import AWKWARD_NAMES, event, project_of

SAY = Wording(currency="USD")


def fleet(**settings):
    """P9 fails four times as often as the rest, by its seal, and each failure takes an hour."""
    log = [
        event(day, "Belt", asset=f"P{number}", downtime_min=60)
        for number in (1, 2, 3, 4, 9)
        for day in range(number, 730, 20)
    ]
    seals = [
        event(20 * turn + day, asset="P9", downtime_min=60, failure_mode="leak")
        for turn in range(36)
        for day in (3, 11, 17)
    ]
    seals += [event(9, asset=f"P{number}", kind="service") for number in (1, 2, 3, 4)]
    return plan(project_of(log + seals, **settings)).view.machines


@pytest.mark.slow
def test_the_summary_names_the_worst_machine_its_part_and_the_stake():
    summary = machine_summary(fleet(), SAY)
    # P9 has 37 + 108 of the 293 failures, and each other machine 37.
    assert summary.answer == (
        "Machines P9, P1 and P2 account for 75% of the downtime of 5 machines; "
        "their worst parts are Belt and Seal."
    )
    first = summary.findings[0]
    assert first.name == "P9" and first.sentence.endswith("mainly in Seal (leak).")
    assert float(first.figure.removeprefix("Excess: ").split()[0]) == pytest.approx(
        108 / 2, rel=0.05
    )


def test_a_cost_of_downtime_turns_the_stake_into_money():
    figure = machine_summary(fleet(downtime_cost_per_hour=10), SAY).findings[0].figure
    assert float(figure.removeprefix("Excess: $").split()[0]) == pytest.approx(540, rel=0.05)


def test_a_bar_carries_its_machines_row():
    analysis = fleet()
    bars = charts.machine_ranking(MachineBriefing(analysis, SAY)).to_dict()["data"][0]
    assert [analysis.labels[row] for row in bars["customdata"]] == ["P9"]
    assert bars["x"] == [145]


def test_a_period_claims_nothing_that_rests_on_the_whole_log():
    whole = MachineBriefing(fleet(), SAY)
    january = whole.selection.between(dt.date(2024, 1, 1), dt.date(2024, 1, 31))
    briefing = replace(whole, scope=january)
    assert briefing.forecast is None
    assert not any("as often" in finding.sentence for finding in look_into(briefing))


def test_a_rise_on_all_machines_is_first_put_down_to_the_logging():
    days = [*range(0, 400, 40), *range(400, 730, 6)]
    log = [event(day + n, asset=f"P{n}") for n in range(6) for day in days]
    first = machine_summary(plan(project_of(log)).view.machines, SAY).findings[0]
    assert (first.name, first.figure) == ("All machines", "6 getting worse")


def test_machines_with_a_minority_of_the_failures_do_not_speak_for_the_plant():
    log = [event(5, asset="P1"), event(9, "Belt"), event(70, "Belt")]
    assert machine_summary(plan(project_of(log)).view.machines, SAY) is None


@pytest.mark.slow
def test_a_summary_is_made_once_and_does_not_keep_its_plan_alive():
    analysis = fleet()
    assert machine_summary(analysis, SAY) is machine_summary(analysis, SAY)
    alive = weakref.ref(analysis)
    del analysis
    gc.collect()
    assert alive() is None


LOGS = {
    "one failure": [event(0, asset="P1")],
    "one day": [event(0, name, asset=name[::-1], downtime_min=0, cost=0) for name in AWKWARD_NAMES],
    "refunds": [event(40 * n, asset=f"P{n % 2}", cost=5 - 3 * n) for n in range(9)],
    "losses alone": [event(n, "", kind="Wait", asset="L1") for n in range(3)],
    "losses of no machine": [event(0), event(9, "", kind="Wait", downtime_min=5)],
    "an idle machine": [event(0, asset="P1"), event(400, asset="P2", kind="service")],
}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "language"), list(zip(LOGS, itertools.cycle(["en", "id"]))))
def test_a_scant_log_gives_sentences_with_no_holes(name, language):
    analysis = plan(project_of(LOGS[name], loss_kinds="Wait")).view.machines
    say = Wording(language)
    summary, briefing = machine_summary(analysis, say), MachineBriefing(analysis, say)
    texts = [
        summary.answer,
        *(f"{figure.value} {figure.detail}" for figure in summary.headlines),
        *(" ".join(finding.entry) for finding in summary.findings),
        *(line for block in machine_blocks(analysis, say) for line in block.lines),
        *(briefing.of_machines(row).answer() for row in range(len(analysis))),
    ]
    assert [text for text in texts if "–" in text or "nan" in text.split()] == []
    assert all(sheet.written() for sheet in machine_sheets(briefing))
