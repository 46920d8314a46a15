"""Doubts about a log that only its owner can settle."""

import numpy as np

from ...events import Events
from ...i18n import Text
from ...model.notes import Note
from ...model.questions import Option, Question
from ...model.settings import Settings
from ..machines.service import late_first_failure
from .component_history import History
from .component_index import ComponentIndex
from .lives.observation import REWORK_HOURS


def rework_questions(
    history: History, index: ComponentIndex, settings: Settings
) -> tuple[Question, ...]:
    rows = np.flatnonzero(history.counts.rework)
    if not len(rows) or settings.rework_hours is not None:
        return ()
    hours, count = f"{REWORK_HOURS:g}", int(history.counts.rework.sum())
    names = [str(index.keys[row]) for row in rows]
    options = (
        Option(Text("rework.count_as_rework"), {"rework_hours": hours}),
        Option(Text("rework.same_failure"), {"merge_hours": hours}),
        Option(Text("rework.new_failures"), {"rework_hours": "0"}),
    )
    text = Text("question.rework", names=names, count=count, hours=REWORK_HOURS)
    share = float(history.failures[rows].sum() / np.nansum(history.failures))
    return (Question(text, options, weight=share, weighty=False),)


def stray_notes(kept: Events, strays: int) -> list[Note]:
    if not (strays and kept.start and kept.end):
        return []
    text = Text("note.stray_records", count=strays, first=kept.start.date(), last=kept.end.date())
    return [Note("warning", text)]


def late_failure_notes(events: Events, settings: Settings) -> list[Note]:
    if not (events.start and (day := late_first_failure(events, settings))):
        return []
    text = Text("note.failures_begin_late", first=day, start=events.start.date(), flag=str(day))
    return [Note("warning", text)]
