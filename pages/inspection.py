"""The task that suits a component, and how often to inspect it."""

import streamlit as st

from core.report import sentences
from core.report.figures import policy as charts
from core.report.plant_tables import inspection_table
from core.report.sentences import Headline
from core.working import Working
from pages.kit import picker, shell, show
from pages.kit.controls import Sliders, ask

session = shell.ensure()
say = session.say


def headlines(working: Working) -> list[Headline]:
    result, found = working.result, working.result.inspection
    shown = [
        Headline(
            say("column.task"), say(f"action.{result.advice.action}"), say("inspection.by_rcm")
        )
    ]
    if found:
        shown += [
            Headline(
                say("inspection.interval"),
                say.days(found.interval),
                say("inspection.times", count=found.per_month),
            ),
            Headline(
                say("column.inspection_availability"),
                say.percent(found.availability, 4),
                "1 − D(n)",
            ),
        ]
    if result.availability is not None:
        formula = "(1 − D(t)) (1 − D(n))" if found else "1 − D(t)"
        shown.append(
            Headline(say("column.availability"), say.percent(result.availability, 4), formula)
        )
    return shown


def sliders(working: Working) -> None:
    base, controls = session.working(working.key, baseline=True), Sliders(session, working.key)
    now, own = working.result.inspection, base.result.inspection or working.result.inspection
    assert now and own
    show.heading(say("what_if"))
    controls.add("inspection_min", working.given("inspection_min"), base.given("inspection_min"))
    controls.add("repair_min", working.result.repair_min, base.result.repair_min)
    controls.add("failures_per_month", now.failures_per_month, own.failures_per_month)
    controls.reset()


def formulas() -> None:
    st.latex(r"D(n) = \frac{k}{\mu n} + \frac{n}{i} \qquad n^* = \sqrt{\frac{k\,i}{\mu}}")
    show.text(say("inspection.symbols"), say("inspection.total"))


def page(working: Working) -> None:
    result = working.result
    show.answer(sentences.inspection_answer(result, say))
    show.notes(working.notes("hidden_unknown", "hidden_by_bound"), say)
    show.headlines(headlines(working))
    if result.inspection:
        main, side = st.columns([3, 1], gap="large")
        with main:
            show.chart(charts.inspection_curve(working, say), say)
            show.caption(
                say("inspection.assumes_beside" if result.advice.interval else "inspection.assumes")
            )
        with side:
            sliders(working)
    else:
        show.text(say("inspection.needs"))
        known = {
            "inspection_min": working.given("inspection_min"),
            "repair_min": result.repair_min,
            "failures_per_month": result.life or (result.rate and result.rate.value),
        }
        ask(
            session,
            working.key,
            [name for name, value in known.items() if not value] or list(known),
            "inspection",
        )
    show.heading(say("inspection.why"))
    show.entries(sentences.task_questions(working, say))
    show.fold(say("inspection.formulas"), formulas, "inspection_formulas")
    show.fold(
        say("title.inspections"),
        lambda: show.table(inspection_table(session.plan.components, say)),
        "inspections",
    )


with picker.head(session, "inspection"):
    chosen = picker.pick(session)
if chosen:
    page(chosen)
