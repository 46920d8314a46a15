"""How a component fails: its fitted life and repair time, and the checks on the fit."""

import streamlit as st

from core.editing import with_inputs
from core.life.distributions import FAMILY_NAMES
from core.report import part_tables, sentences
from core.report.figures import life as charts
from core.report.plant_tables import fits_table
from core.working import Observed, Working
from pages.kit import picker, shell, show, typed_life

session = shell.ensure()
say = session.say

CAUTIONS = (
    "trend_worsening",
    "trend_improving",
    "trend_from_row_order",
    "poor_fit",
    "life_incomplete",
    "units_unplaced",
    "pooled",
    "normal_below_zero",
)
MOST_OVERLAID = 5


def observed(working: Working, repairs: bool) -> Observed:
    return working.repair if repairs else working.life


def draw(working: Working, repairs: bool) -> None:
    main, side = st.columns([3, 1], gap="large")
    with side:
        views = {name: say(f"title.{name}") for name in ("probability", *charts.FUNCTIONS)}
        function = show.view(
            say("life.chart"), views, "life_chart", widget=st.radio, label_visibility="visible"
        )
        others = [] if function == "probability" else overlaid(working)
    with main:
        if function == "probability":
            show.chart(charts.probability_plot(observed(working, repairs), repairs, say), say)
        else:
            lives = {str(each.key): observed(each, repairs) for each in (working, *others)}
            known = {name: each for name, each in lives.items() if each.life.known[0]}
            show.chart(charts.function_plot(function, known, repairs, say), say)
        show.caption(say(f"life.read.{function}"))


def overlaid(working: Working) -> list[Working]:
    components, key = session.plan.components, f"overlay_{session.epoch}"
    kept = [components[row].key for row in st.session_state.get(key, []) if row < len(components)]
    options = {
        row: name
        for row, name in picker.names(session, kept, "overlay").items()
        if components[row].life
    }
    rows = st.multiselect(
        say("life.overlay"),
        list(options),
        format_func=options.__getitem__,
        max_selections=MOST_OVERLAID,
        placeholder=say("picker.choose"),
        key=key,
    )
    return [
        Working(session.plan, components[row].key)
        for row in rows
        if components[row].key != working.key
    ]


def fits(working: Working, repairs: bool) -> None:
    show.caption(say("life.by_rank" if working.context.method.by_rank else "life.by_likelihood"))
    show.table(part_tables.compared_fits_table(observed(working, repairs), say))
    if not repairs and (fit := working.result.life) and fit.bounds:
        show.heading(say("title.bounds"))
        show.table(part_tables.bounds_table(fit, say))


def tests(working: Working, repairs: bool) -> None:
    show.bullets(
        sentences.tests_reading(
            observed(working, repairs), None if repairs else working.result.checks, say
        )
    )
    if not repairs:
        show.chart(charts.trend_plot(working, say), say)


def choose_life(working: Working) -> None:
    plan, key = session.plan, working.key
    forced = working.given("distribution")
    show.choose(
        say("life.force"),
        {"": say("life.automatic")} | {name: say(f"choice.{name}") for name in FAMILY_NAMES},
        "" if forced is None else FAMILY_NAMES[int(forced)],
        lambda name: session.edit(
            with_inputs(plan, session.project, {key: {"distribution": name}})
        ),
        "family",
    )
    show.heading(say("life.type_known"))
    typed_life.save_form(session, key)


def pool(working: Working) -> None:
    plan, members = session.plan, working.pooled_with()
    show.caption(say("life.pool_help"))
    options = {
        row: name
        for row, name in picker.names(session, members, "pool").items()
        if plan.components[row].key != working.key
    }
    current = [row for row in options if plan.components[row].key in members]
    rows = st.multiselect(
        say("life.pool_with"),
        list(options),
        current,
        format_func=options.__getitem__,
        placeholder=say("picker.choose"),
    )
    if st.button(say("save"), key="save_pool", disabled=set(rows) == set(current)):
        label = str(working.key) if rows else None
        values = {key: {"pool": None} for key in members} | {
            key: {"pool": label}
            for key in (working.key, *(plan.components[row].key for row in rows))
        }
        session.edit(with_inputs(plan, session.project, values))
        st.rerun()


def page(working: Working, repairs: bool) -> None:
    result = working.result
    if repairs:
        key = "life.repair_answer" if result.repair_min else "life.no_repairs"
        show.answer(say(key, minutes=result.repair_min))
        show.headlines(sentences.repair_headlines(working, say))
    else:
        show.answer(sentences.life_answer(result, working.wears, say))
        show.notes(working.notes(*CAUTIONS), say)
        show.headlines(sentences.life_headlines(result, say))
    shown = observed(working, repairs)
    if shown.life.known[0]:
        draw(working, repairs)
    if shown.samples.fittable[0]:
        show.fold(say("title.compared_fits"), lambda: fits(working, repairs), "fits")
        show.fold(say("life.tests"), lambda: tests(working, repairs), "tests")
    if len(shown.samples.time):
        show.fold(
            say("title.lives"), lambda: show.table(part_tables.lives_table(shown, say)), "lives"
        )
    show.fold(say("life.choose"), lambda: choose_life(working), "choose_life")
    show.fold(say("life.pool"), lambda: pool(working), "pool")
    show.fold(
        say("title.fits"), lambda: show.table(fits_table(session.plan.components, say)), "all_fits"
    )


with picker.head(session, "life"):
    subjects = {"lives": say("life.lives"), "repairs": say("life.repairs")}
    of_repairs = show.view(say("life.subject"), subjects, "life_subject") == "repairs"
    chosen = picker.pick(session)
if chosen:
    page(chosen, of_repairs)
