"""Which view of the Spares page is open, and the controls that its views share."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from .. import link, show
from ..controls import Sliders, in_rows, number_field, save
from ..session import Session

_SCOPE = "spares_scope"


def choose_scope(session: Session) -> str:
    """One component ("one"), all of them ("store"), the store's "items", or one "item"."""
    plan, say = session.plan, session.say
    room = plan.view.storeroom
    scopes = ["one", "store"] if plan.view.keys or not room else []
    scopes += ["items", "item"] if room else []
    default = scopes[0]
    if room and session.item:
        default = "item"
    elif room and not session.chosen and not any(part.spares for part in plan.components):
        default = "items"
    labels = {scope: say(f"spares.{scope}") for scope in scopes}
    return show.view(say("spares.scope"), labels, _SCOPE, default)


def open_store() -> None:
    """For a callback, on any page."""
    _open("items")


def open_item(session: Session, item: str) -> None:
    session.item = item
    _open("item")


def open_spare(session: Session, row: int) -> None:
    """`row` counts `Plan.components`."""
    session.chosen = session.plan.view.keys[row]
    _open("one")


def _open(scope: str) -> None:
    st.session_state.setdefault("views", {})[_SCOPE] = scope
    link.go("spares")


def store_sliders(session: Session) -> None:
    controls = Sliders(session, None)
    controls.stock()
    controls.reset()


def budget_field(session: Session) -> None:
    now = session.plan.settings.stock_budget
    amount = number_field("stock_budget", session.say, now, f"budget_{now}")
    if amount != now:
        save_settings(session, stock_budget=amount)


def defaults_form(session: Session, names: Sequence[str]) -> None:
    """Fields for the values that stand in wherever an item or a component has none."""
    say, given = session.say, session.project.settings.defaults
    with st.form("store_defaults", border=False):
        typed = {}
        for name, place in in_rows(names):
            with place:
                key = f"default_{name}_{session.epoch}_{given.get(name)}"
                typed[name] = number_field(name, say, given.get(name), key)
        if st.form_submit_button(say("save"), type="primary", key="save_store_defaults"):
            save_settings(session, **typed)


def save_settings(session: Session, **values: Any) -> None:
    def change() -> None:
        project = session.project.with_settings(**values)
        session.edit(project.with_what_if(**dict.fromkeys(values)))

    save(session, change, values)
