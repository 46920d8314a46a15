"""How a component fails: its fitted life and repair time, and the checks on the fit."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from core.life.distributions import FAMILY_NAMES
from core.model.results.component import Level
from core.planning.analysis.component import ComponentAnalysis, FittedData
from core.planning.editing import with_inputs
from core.report import sentences
from core.report.figures import life as charts
from core.report.tables import life_tables
from core.report.tables.plant_tables import fits_table
from pages.kit import choices, link, picker, shell, show, typed_life

session = shell.ensure()
say = session.say

CAUTIONS = (
    *("trend_worsening", "trend_improving", "trend_from_row_order", "poor_fit", "counts_disagree"),
    *("life_incomplete", "units_unplaced", "pooled", "normal_below_zero", "rounds", "rework"),
    *("machine_apart", "typed_life_disagrees", "pool_unlike", "units_from_group"),
)
MOST_OVERLAID = 5


def observed(analysis: ComponentAnalysis, repairs: bool) -> FittedData:
    """A life that rests on similar parts has the band of all that is believed of it."""
    if repairs:
        return analysis.repair
    borrowed = analysis.result.life is None and analysis.uncertain
    return replace(analysis.life, posterior=analysis.lives.posterior) if borrowed else analysis.life


def main_charts(fitted: FittedData, repairs: bool) -> None:
    """For repairs, the share done and the density say more than R(t) and h(t)."""
    functions = ("unreliability", "density") if repairs else ("reliability", "hazard")
    figures = {name: charts.function_plot(name, {"": fitted}, repairs, say) for name in functions}
    if fitted.samples.failures[0] or not fitted.posterior:
        figures["probability"] = charts.probability_plot(fitted, repairs, say)
    steps = fitted.exact and fitted.samples.failures[0]
    other_caption = {} if steps else {"reliability": "survival"}
    other_caption |= {} if fitted.samples.failures[0] else {"probability": "no_points"}
    other_caption |= {} if fitted.exact else {"probability": "approximate"}
    for column, (name, figure) in zip(st.columns(len(figures)), figures.items(), strict=True):
        with column:
            show.heading(say(charts.title_of(name, repairs)))
            show.chart(figure, say)
            show.caption(say(f"life.read.{other_caption.get(name, name)}"))


def fit_and_tests(analysis: ComponentAnalysis, repairs: bool) -> None:
    fitted, result = observed(analysis, repairs), analysis.result
    choices.setting(session, "fitting")
    by_rank = "rank_regression" if analysis.context.method.by_rank else "likelihood"
    how = say(f"life.fitted_by.{session.plan.settings.fitting or by_rank}")
    show.table(life_tables.compared_fits_table(fitted, say), how)
    if repairs or result.checks.mann is not None:
        show.heading(say("title.fit_tests"))
        show.table(life_tables.fit_tests_table(fitted, say), say("life.tests_help"))
    if not repairs and result.life and result.life.bounds:
        show.heading(say("title.bounds"))
        show.table(life_tables.bounds_table(result.life, say))


def records(analysis: ComponentAnalysis, repairs: bool) -> None:
    basis = analysis.result.basis
    if not repairs:
        if basis and basis.modes:
            show.heading(say("title.mode_fits"))
            show.table(life_tables.modes_table(basis.modes, say), say("life.modes_help"))
        show.heading(say("column.trend"))
        show.text(sentences.trend_reading(analysis.result.checks, say))
        show.chart(charts.trend_plot(analysis, say), say)
    show.heading(say("title.lives"))
    show.table(life_tables.lives_table(observed(analysis, repairs), say))


def compare(analysis: ComponentAnalysis, repairs: bool) -> None:
    components = session.plan.components
    if observed(analysis, repairs).life.known[0]:
        main, side = st.columns([3, 1], gap="large")
        with side:
            views = {name: say(charts.title_of(name, repairs)) for name in charts.FUNCTIONS}
            function = show.view(say("life.chart"), views, "life_chart", widget=st.radio)
            compared = [analysis, *overlaid(analysis)]
        lives = {str(part.key): observed(part, repairs) for part in compared}
        known = {name: fitted for name, fitted in lives.items() if fitted.life.known[0]}
        with main:
            show.chart(charts.function_plot(function, known, repairs, say, "compared_lives"), say)
    show.heading(say("title.fits"))
    show.table(
        fits_table(components, say), pick=lambda row: link.open_component(session, row, "life")
    )


def overlaid(analysis: ComponentAnalysis) -> list[ComponentAnalysis]:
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
        ComponentAnalysis(session.plan, components[row].key)
        for row in rows
        if components[row].key != analysis.key
    ]


def change_life(analysis: ComponentAnalysis) -> None:
    forced = analysis.given("distribution")
    if analysis.life.samples.failures[0]:
        show.choose(
            say("life.force"),
            {"": say("life.automatic")} | {name: say(f"choice.{name}") for name in FAMILY_NAMES},
            "" if forced is None else FAMILY_NAMES[int(forced)],
            lambda name: choices.set_inputs(session, analysis.key, distribution=name),
            "family",
        )
    show.heading(say("life.type_known"))
    typed_life.save_form(session, analysis.key)
    show.heading(say("life.pool"))
    pool(analysis)


def pool(analysis: ComponentAnalysis) -> None:
    plan, members = session.plan, analysis.pooled_with()
    show.caption(say("life.pool_help"))
    options = {
        row: name
        for row, name in picker.names(session, members, "pool").items()
        if plan.components[row].key != analysis.key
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
        label = str(analysis.key) if rows else None
        values = {key: {"pool": None} for key in members} | {
            key: {"pool": label}
            for key in (analysis.key, *(plan.components[row].key for row in rows))
        }
        session.edit(with_inputs(plan, session.project, values))
        st.rerun()


def page(analysis: ComponentAnalysis, repairs: bool) -> None:
    result = analysis.result
    if repairs:
        key = "life.repair_answer" if result.repair_min else "life.no_repairs"
        show.answer(say(key, minutes=result.repair_min))
        show.headlines(sentences.repair_headlines(analysis, say))
    else:
        show.answer(sentences.life_answer(result, analysis.wears, say))
        repaired = int(analysis.fleet.history.counts.repaired[0])
        show.headlines(sentences.life_headlines(result, say, repaired))
        if result.level == Level.MACHINE and not result.life:
            choices.whole_machine(session, analysis)
            return
    fitted = observed(analysis, repairs)
    if not (repairs or result.life):
        why = "life.assumed" if fitted.life.known[0] else "life.needs"
        if analysis.lives.many[0]:
            show.text(say(result.advice.reason))
        else:
            show.text(" ".join([say(why), *sentences.basis_reading(result, say)]))
    if fitted.life.known[0]:
        main_charts(fitted, repairs)
    if not repairs:
        show.notes(analysis.notes(*CAUTIONS), say)

    working: dict[str, tuple[bool, Callable[[], None]]] = {
        "fit": (
            bool(result.repair if repairs else result.life) and fitted.samples.failures[0] > 2,
            lambda: fit_and_tests(analysis, repairs),
        ),
        "change": (not repairs, lambda: change_life(analysis)),
        "records": (len(fitted.samples.time) > 0, lambda: records(analysis, repairs)),
        "compare": (True, lambda: compare(analysis, repairs)),
    }
    tabs = {say(f"life.tab.{name}"): draw for name, (shown, draw) in working.items() if shown}
    show.tabs(tabs, "life")


with picker.head(session, "life"):
    subjects = {"lives": say("life.lives"), "repairs": say("life.repairs")}
    of_repairs = show.view(say("life.subject"), subjects, "life_subject") == "repairs"
    chosen = picker.pick(session)
if chosen:
    page(chosen, of_repairs)
