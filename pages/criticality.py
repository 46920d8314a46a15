"""Which components matter: the Pareto cut, the FMEA and the jack-knife plot."""

import streamlit as st

from core.planning.editing import with_inputs
from core.report.figures import plant as charts
from core.report.pareto import Pareto
from core.report.tables.plant_tables import ranking_table
from pages.kit import link, picker, shell, show
from pages.kit.controls import Sliders
from pages.kit.editor import edit_table

session = shell.ensure()
say, plan = session.say, session.plan
ranking = plan.view.ranking

BARS_IN_VIEW, ROWS_AT_FIRST = 14, 40
SHARES = [twentieths / 20 for twentieths in range(6, 21)]


def open_component(row: int) -> None:
    link.open_component(session, row)


def choose_group() -> str:
    groups = {group: group or say("criticality.no_group") for group in Pareto.groups(plan)}
    if len(groups) < 2:
        return next(iter(groups), "")
    return show.view(say("field.group"), groups, "group", widget=st.selectbox, width=260)


def choose_measure() -> None:
    show.choose(
        say("field.pareto_by"),
        {name: say(f"choice.{name}") for name in ranking.measures},
        str(ranking.by),
        lambda by: session.try_values(
            None, pareto_by=None if by == session.baseline.view.ranking.by else by
        ),
        "pareto_by",
        label_visibility="collapsed",
    )


def main_charts(pareto: Pareto) -> None:
    """Where the group has no RPN, the jack-knife plot takes the place of that chart."""
    risks = charts.risks(plan, pareto.group, say, BARS_IN_VIEW)
    beside = risks or charts.jack_knife_plot(plan.components, say)
    left, right = st.columns(2, gap="medium") if beside else (st.container(), None)
    with left:
        show.heading(say("title.pareto"))
        show.chart(charts.pareto(pareto, BARS_IN_VIEW), say, pick=open_component)
        with st.container(horizontal=True, vertical_alignment="center"):
            sliders = Sliders(session, None)
            sliders.setting("pareto_share", SHARES)
            sliders.reset()
    if right:
        with right:
            show.heading(say("title.risks" if risks else "title.jack_knife"))
            show.chart(beside, say, pick=open_component)
            show.caption(say("criticality.click" if risks else "jack_knife.help"))
    working = {
        say("criticality.ranking"): lambda: ranked(pareto),
        say("criticality.fmea"): fmea,
        **({say("criticality.jack_knife"): jack_knife} if risks else {}),
        say("criticality.overrule"): overrule,
    }
    show.tabs(working, "criticality")


def ranked(pareto: Pareto) -> None:
    rows = pareto.rows
    if len(rows) > ROWS_AT_FIRST and not st.toggle(say("criticality.all_rows", count=len(rows))):
        rows = rows[:ROWS_AT_FIRST]
    show.table(ranking_table(plan, rows, say), pick=lambda place: open_component(rows[place]))


def overrule() -> None:
    show.caption(say("criticality.overrule_help"))
    options = picker.names(session, [], "overrule")
    rows = st.multiselect(
        say("table.components"),
        list(options),
        format_func=options.__getitem__,
        placeholder=say("picker.choose"),
    )
    keys = [plan.components[row].key for row in rows]
    choices = {"make_critical": True, "make_ordinary": False, "follow_cut": None}
    with st.container(horizontal=True):
        for name, value in choices.items():
            if st.button(say(f"criticality.{name}"), disabled=not keys, key=name):
                session.edit(
                    with_inputs(plan, session.project, {key: {"critical": value} for key in keys})
                )
                st.rerun()


def fmea() -> None:
    show.caption(say("criticality.fmea_help"))
    edit_table(session, "fmea")


def jack_knife() -> None:
    figure = charts.jack_knife_plot(plan.components, say)
    about = say("jack_knife.help" if figure else "jack_knife.none")
    show.chart(figure, say, about, pick=open_component)


chooser = picker.head(session, "criticality")
if ranking.by is None:
    show.answer(say("criticality.nothing"))
    fmea()
else:
    with chooser:
        choose_measure()
        group = Pareto(plan, choose_group(), say)
    show.answer(group.answer())
    show.headlines(group.headlines())
    main_charts(group)
