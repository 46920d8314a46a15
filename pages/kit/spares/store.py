"""The store's items together: min and max, what to order, and what is short or idle."""

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from core.i18n import Wording
from core.planning.storeroom.room import Storeroom
from core.planning.storeroom.terms import service_levels
from core.report import writers
from core.report.figures import items as charts
from core.report.sentences import items as sentences
from core.report.tables import item_tables
from core.report.tables.table import Table

from .. import show
from ..session import Session
from . import links
from .views import budget_field, defaults_form, open_item, save_settings, store_sliders

_Rows = Callable[[Storeroom], pd.DataFrame]
_Tabulate = Callable[[pd.DataFrame, Wording], Table]
_LISTS: dict[str, tuple[_Rows, _Tabulate]] = {
    "order": (item_tables.to_order, item_tables.order_table),
    "risk": (item_tables.at_risk, item_tables.risk_table),
    "excess": (item_tables.in_excess, item_tables.excess_table),
}
_WEIGHTY = ("item_budget_low", "use_history_short", "use_spread_over_months")


def draw(session: Session, room: Storeroom) -> None:
    say, planned = session.say, room.summary.plan is not None
    show.answer(sentences.items_answer(room, say))
    show.notes([note for note in room.notes if note.code in _WEIGHTY][:1], say)
    ask_lead_time(session, room)
    show.headlines(sentences.items_headlines(room, say))
    if planned:
        _charts(session, room)
    elif figure := charts.items_by_value(room, say):
        names, about = room.table["item"], say("items.list_classes_help")
        show.chart(figure, say, about, pick=lambda row: open_item(session, names[row]))

    tabs = {"min_max": partial(_min_max, session, room)}
    tabs |= {name: partial(_list, session, room, name) for name in _LISTS}
    if planned:
        tabs["replay"] = partial(_replay, say, room)
    if session.plan.view.keys:
        tabs["links"] = partial(links.draw, session, room)
    tabs["terms"] = partial(_assumptions, session, room)
    show.tabs({say(f"items.tab.{name}"): tab for name, tab in tabs.items()}, "items")


def ask_lead_time(session: Session, room: Storeroom) -> None:
    with st.container():
        for question in room.questions:
            show.alert("warning", session.say(question.text))
            row = st.container(horizontal=True)
            for option in question.options:
                key = f"lead_time_{option.settings['lead_time_days']}"
                if row.button(session.say(option.label), key):
                    days = float(option.settings["lead_time_days"])
                    save_settings(session, lead_time_days=days)


def _charts(session: Session, room: Storeroom) -> None:
    say = session.say
    curve, classes, side = st.columns([3.9, 3.9, 2.2], gap="medium")
    with curve:
        show.chart(charts.fill_rate_curve(room, say), say)
    with classes:
        show.chart(charts.abc_by_movement(room, say), say)
    with side:
        store_sliders(session)
        if room.curve and room.curve.priced:
            budget_field(session)


def _min_max(session: Session, room: Storeroom) -> None:
    say, plan, rows = session.say, session.plan, item_tables.by_change(room)
    if room.summary.changed:
        with st.container(horizontal=True, vertical_alignment="center"):
            show.download(
                say("items.export_xlsx"),
                lambda: writers.render(plan, "min_max", say),
                "store.minmax.xlsx",
                writers.WRITERS["workbook"].media_type,
                "min_max_xlsx",
                type="primary",
            )
            show.download(
                say("items.export_csv"),
                lambda: writers.render(plan, "min_max_csv", say),
                "store.minmax.csv",
                "text/csv",
                "min_max_csv",
            )
            show.text(say("items.reading.changed", count=room.summary.changed))
    _table(session, item_tables.items_table(rows, say), rows, say("items.help.min_max"))


def _list(session: Session, room: Storeroom, name: str) -> None:
    say, (select, tabulate) = session.say, _LISTS[name]
    if len(rows := select(room)):
        _table(session, tabulate(rows, say), rows, say(f"items.help.{name}"))
    elif room.table.on_hand.isna().all():
        show.text(say("items.empty.no_stock"))
    elif name == "risk" and room.summary.plan is None:
        show.text(say("items.empty.no_issues"))
    else:
        show.text(say(f"items.empty.{name}"))


def _table(session: Session, table: Table, rows: pd.DataFrame, about: str) -> None:
    show.table(table, about, pick=lambda place: open_item(session, rows["item"].iloc[place]))


def _replay(say: Wording, room: Storeroom) -> None:
    show.bullets(sentences.replay_reading(room.backtest, say))
    if room.backtest:
        show.table(item_tables.replay_table(room.backtest, say))


def _assumptions(session: Session, room: Storeroom) -> None:
    say = session.say
    if room.summary.plan:
        show.bullets(
            [
                say("items.help.levels", **service_levels(room.settings.service_level)),
                *sentences.cost_reading(room, say),
                say("items.within_budget" if room.uses_budget else "items.curve_help"),
                say("items.classes_help"),
            ]
        )
    show.notes(room.notes, say)
    show.caption(say("items.help.terms"))
    defaults_form(session, ("lead_time_days", "order_cost", "holding_rate"))
