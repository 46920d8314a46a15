"""The plan as JSON. Its keys are a promise to users' scripts: add to them, never rename."""

import dataclasses
import datetime as dt
import json
from typing import Any

from ...i18n import Text, Wording
from ...model.notes import Note
from ...model.questions import Question
from ...model.settings import SETTING_FIELDS
from ...numerics.memory import collector_paused
from ...planning.plan import Plan, wording_of

FORMAT = 1
_INDENT_UP_TO = 300  # components and items; Python indents JSON ten times slower than it writes it


@collector_paused()
def to_json(plan: Plan, say: Wording | None = None) -> str:
    say = say or wording_of(plan)
    hours = plan.view.hours_by_month

    def plain(value: Any) -> Any:
        if isinstance(value, Text):
            return say(value)
        if isinstance(value, dt.date):
            return value.isoformat()
        if isinstance(value, Note):
            return _note(value, say)
        if isinstance(value, Question):
            return _question(value, say)
        names = getattr(value, "__slots__", None) or [
            part.name for part in dataclasses.fields(value)
        ]
        return {name: getattr(value, name) for name in names}

    settings = {name: getattr(plan.settings, name) for name in SETTING_FIELDS}
    settings["keep_repeats"] = bool(settings["keep_repeats"])  # it has always been true or false
    room = plan.view.storeroom
    backtests = {"machines": plan.view.machines.backtest, "items": room.backtest if room else None}
    document = {
        "format": FORMAT,
        "time_unit": plan.time_unit,
        "today": plan.today,
        "settings": settings | dict(plan.settings.defaults),
        "questions": plan.questions,
        "notes": plan.notes,
        "summary": plan.summary,
        "store": plan.store,
        "service_curve": plan.view.service_curve,
        "budget": plan.budget,
        "hours_by_month": {
            f"{month:%Y-%m}": float(total) for month, total in hours.sum(axis=1).items()
        },
        "backtest": backtests if any(backtests.values()) else None,
        "machines": plan.machines,
        "losses": plan.losses,
        "items": plan.items,
        "components": plan.components,
    }
    indent = 2 if len(plan.components) + len(plan.items) <= _INDENT_UP_TO else None
    return json.dumps(document, default=plain, allow_nan=False, check_circular=False, indent=indent)


def _note(note: Note, say: Wording) -> dict[str, Any]:
    return {
        "level": note.level,
        "code": note.code,
        "message": say(note.text),
        "source": note.source,
        "row": note.row,
        "rows": note.rows,
        "components": [
            {"group": key.group or None, "component": key.component} for key in note.about
        ],
    }


def _question(question: Question, say: Wording) -> dict[str, Any]:
    return {
        "code": question.code,
        "message": question.written(say),
        "source": question.source,
        "options": [
            {"label": option.written(say), "args": option.args} for option in question.options
        ],
    }
