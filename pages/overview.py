"""For a manager: what the records show, what to do first, and what the plan rests on."""

from collections.abc import Callable
from functools import partial

import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.model.results.component import Level
from core.report.briefing import Briefing, Section, Subject
from core.report.briefing.savings import Savings
from core.report.figures.overview import section_chart
from core.report.figures.savings import savings_chart
from core.report.tables.plant_tables import plan_table
from core.saving.samples import SAMPLES
from pages.kit import link, machine_scope, picker, scenarios, shell, show
from pages.kit.controls import Sliders, ask_for_plant
from pages.kit.data import parts
from pages.kit.spares import views

session = shell.ensure()
say = session.say

EXAMPLES = ("paper_mill", "glass_forming", "yarn_winding", "work_orders")
OPEN = {
    Subject.MACHINES: lambda: link.go("machines"),
    Subject.PARTS: lambda: link.go("replacement"),
    Subject.STORE: views.open_store,
}


def what_if() -> list[Callable[[Sliders], None]]:
    """The sliders that can change something in this project."""
    base = session.baseline
    priced = base.summary.cost and any(part.replacement for part in base.components)
    stocked = base.store or (base.view.storeroom and base.view.storeroom.summary.plan)
    offered: list[tuple[Callable[[Sliders], None], object]] = [
        (lambda sliders: sliders.factor("downtime_cost_factor"), priced),
        (Sliders.stock, stocked),
        (Sliders.ratio, any(part.advice.assumed for part in base.components)),
    ]
    return [add for add, useful in offered if useful]


def open_bar(subject: Subject, row: int) -> None:
    if subject is Subject.PARTS:
        link.open_component(session, row)
    else:
        machine_scope.open_machine(session, row)
        link.go("machines")


def opening(subject: Subject, answer: str, figure: go.Figure | None) -> DeltaGenerator:
    """The answer, the chart and the sliders. Returns the place of the figures between them."""
    show.answer(answer)
    figures, adding = st.container(), what_if()
    main, side = st.columns([3, 1], gap="large") if adding else (st.container(), None)
    with main:
        clickable = figure and figure.layout.meta in ("savings", "worst_parts", "machines")
        show.chart(figure, say, pick=partial(open_bar, subject) if clickable else None)
    if side:
        with side:
            show.heading(say("what_if"))
            sliders = Sliders(session, None)
            for add in adding:
                add(sliders)
            sliders.reset()
    return figures


def open_button(subject: Subject) -> None:
    show.page_button(say(f"overview.open.{subject}"), OPEN[subject], f"open_{subject}")


def leading(section: Section, figures: DeltaGenerator | None) -> None:
    subject = section.subject
    with figures or opening(subject, section.answer, section_chart(briefing, subject)):
        show.headlines(section.headlines)
        parts.offer(session)
    if section.entries:
        show.heading(say(f"overview.first.{subject}"))
        show.entries(section.entries)
    show.text(*section.lines)
    open_button(subject)


def following(section: Section) -> None:
    show.heading(say(f"overview.section.{section.subject}"))
    show.text(section.answer)
    show.entries(section.entries[:3])
    open_button(section.subject)


def next_inputs() -> None:
    if wanted := briefing.next_inputs():
        show.heading(say("overview.next_inputs"))
    for text, field in wanted:
        show.text(say(text))
        if field:
            ask_for_plant(session, field)


def every_component() -> None:
    components = briefing.by_importance()
    rows = [plan.view.row_of[part.key] for part in components]
    show.table(plan_table(components, say), pick=lambda at: link.open_component(session, rows[at]))


def examples() -> None:
    """Each opens in a tab of its own, so that the open project stays as it is."""
    addresses = {say(f"sample.{name}"): f"?sample={name}&lang={say.language}" for name in EXAMPLES}
    show.links(say("overview.case_studies"), addresses)


if session.origin in SAMPLES:
    with picker.head(session, "overview"):
        examples()
else:
    st.title(say("page.overview"), anchor=False)
top, figures = st.container(), None
# After a plant-wide slider, the saving is known long before the spares and the jobs.
savings = Savings(session.plan, say)
if savings.headline and any(part.level is Level.PART for part in session.baseline.components):
    figures = opening(Subject.PARTS, savings.headline, savings_chart(savings))
with st.container():
    plan = session.whole_plan()
    briefing = Briefing(plan, say)
with top:
    if why := briefing.provisional():
        show.alert("warning", why)
        show.page_button(say("overview.answer_questions"), lambda: link.go("data"), "to_questions")
if briefing.sections:
    leading(briefing.sections[0], figures)
else:
    show.answer(briefing.answer())
next_inputs()
for section in briefing.sections[1:]:
    following(section)

if not plan.view.schedule.empty:
    show.heading(say("overview.due"))
    show.text(briefing.due())
    show.entries(briefing.next_jobs())

if caveats := briefing.caveats():
    show.heading(say("overview.assumptions"))
    show.bullets(caveats)

if any(part.level is Level.PART for part in plan.components):
    show.fold(say("title.plan"), every_component, "plan")
show.fold(say("title.scenarios"), lambda: scenarios.panel(session), "scenarios")
if session.origin not in SAMPLES:
    examples()
