"""Forms for settings, drawn from their declarations."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import streamlit as st

from core.i18n import Wording
from core.model.settings import SETTING_FIELDS, Settings
from core.model.tables import INPUT_FIELDS

from .. import show
from ..controls import in_rows, number_field, save
from .state import Desk

_FIELDS = SETTING_FIELDS | INPUT_FIELDS
_GROUPS = {
    "observation": (
        *("observation_start", "observation_end", "time_unit", "hours_per_day"),
        *("use_per_day", "currency", "new_at_start"),
    ),
    "method": (
        *("method", "fitting", "criterion", "assumed_ratio"),
        *("borrow", "replacement_model", "rework_hours"),
        *("pareto_by", "pareto_share", "allowed_unavailability"),
    ),
    "spares": (
        "demand_model",
        "service_level",
        "period_days",
        "periods",
        "year_days",
        "stock_budget",
    ),
}
_USUAL_DEFAULTS = (
    *("downtime_cost_per_hour", "level"),
    *("labour_cost", "output_per_hour", "margin_per_unit", "preventive_min"),
    *("inspection_min", "lead_time_days", "order_cost", "holding_rate"),
)
_EARLIEST, _LATEST = dt.date(1900, 1, 1), dt.date(2200, 12, 31)


def settings(desk: Desk) -> None:
    say, project = desk.session.say, desk.session.project

    def rename() -> None:
        if name := st.session_state.project_name.strip():
            desk.session.edit(project)  # A sample first becomes the user's own.
            desk.change(replace(desk.session.project, name=name))

    show.hold("project_name", desk.session.title)
    st.text_input(say("data.project_name"), key="project_name", on_change=rename, width=400)
    defaults = list(dict.fromkeys([*_USUAL_DEFAULTS, *project.settings.defaults]))
    for group, names in (_GROUPS | {"defaults": defaults}).items():
        show.heading(say(f"data.settings.{group}"))
        settings_form(desk, group, names)


def settings_form(desk: Desk, form: str, names: Sequence[str], across: int = 4) -> None:
    """Nothing changes until Save, and nothing is saved while a value is impossible."""
    session, say, given = desk.session, desk.session.say, desk.settings
    now = {name: given.defaults.get(name, getattr(given, name, None)) for name in names}
    typed = {}
    with st.form(f"settings_{form}", border=False):
        for name, place in in_rows(names, across):
            with place:
                key = f"setting_{name}_{form}_{session.epoch}_{now[name]}"
                typed[name] = _input(name, now[name], key, say)
        if st.form_submit_button(say("save"), key=f"save_{form}"):
            changed = {name: value for name, value in typed.items() if value != now[name]}
            save(session, lambda: session.edit(session.project.with_settings(**changed)), changed)


def _input(name: str, value: Any, key: str, say: Wording) -> Any:
    field = _FIELDS[name]
    if field.numeric:
        return number_field(name, say, value, key)
    label = say(f"field.{name}")
    look: dict[str, Any] = {"key": key, "help": say(f"help.{name}")}
    match field.kind:
        case "flag":
            return st.checkbox(label, bool(value), **look)
        case "date":
            return st.date_input(label, value, _EARLIEST, _LATEST, format="YYYY-MM-DD", **look)
        case "choice":
            optional = getattr(Settings, name, None) is None
            choices = {"": say("data.from_the_data")} if optional else {}
            choices |= {choice: say(f"choice.{choice}") for choice in field.choices}
            position = list(choices).index(value or "")
            return st.selectbox(label, choices, position, choices.__getitem__, **look) or None
    return st.text_input(label, value or "", **look).strip() or None
