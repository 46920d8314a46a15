"""Rows read = rows used + rows set aside."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import pandas as pd

from ..model.project import Project
from ..reading.tables.rows import SET_ASIDE
from .classification import Events


@dataclass(frozen=True)
class RowCount:
    """`set_aside` counts rows by the code of the note that gives their reason."""

    used: int
    set_aside: Mapping[str, int]

    @property
    def read(self) -> int:
        return self.used + sum(self.set_aside.values())


def rows_set_aside(project: Project, events: Events) -> Iterator[tuple[str, int, str]]:
    """The source, the row and the reason of each."""
    for note in project.notes:
        if note.code in SET_ASIDE:
            yield from ((note.source or "", row, note.code) for row in note.rows)
    yield from events.set_aside[["source", "row", "reason"]].itertuples(index=False, name=None)


def count_rows(project: Project, events: Events) -> RowCount:
    """Of all the tables. It needs no files, so it holds for a saved project too."""
    aside: Counter[str] = Counter(events.set_aside["reason"].tolist())
    for note in project.notes:
        if note.code in SET_ASIDE:
            aside[note.code] += len(note.rows)
    others = ("lives", "fmea", "components")
    kept = sum(len(getattr(events, name)) for name in others)
    aside["no_component"] += sum(len(project.tables[name]) for name in others) - kept
    # One row of a store's file can give an item and a movement for each month.
    listed = [
        project.tables[name][["source", "row"]] for name in ("machines", "items", "movements")
    ]
    kept += len(pd.concat(listed).drop_duplicates())
    return RowCount(len(events.log) + len(events.losses) + kept, dict((+aside).most_common()))
