"""The number of the saved format, and the steps that bring an older project up to it.

A later format adds a step to `_STEPS`, and a sample of itself to tests/saving. A new column or
setting needs no step if its default leaves an older project's components as they were.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..i18n import Text
from ..kinds import BY_EVIDENCE, Basis, classify_kinds
from ..model.answers import with_kinds
from ..model.kinds import FAILURE, LOSS
from ..model.notes import InputError, Note
from ..model.project import Project
from ..numerics.grouping import anywhere_in, codes

FORMAT = 2
MARKER = "rawat"

Rows = list[list[Any]]
Sheets = dict[str, Rows]

# Format 1 knew none of these, so in such a project a sheet of this name is the user's own.
_NEW_IN_FORMAT_2 = ("items", "movements", "machines", "questions")


def format_of(sheets: Sheets, file: str) -> int:
    stated = (row[1] for row in sheets.get(MARKER, []) if len(row) > 1 and row[0] == "format")
    version = next(stated, None)
    if isinstance(version, str) and version.strip().isdecimal():
        version = int(version)
    if not isinstance(version, int | float) or version < 1 or version % 1:
        raise InputError.of("format_unreadable", file=file)
    if version > FORMAT:
        raise InputError.of("format_newer", file=file, version=int(version), known=FORMAT)
    return int(version)


def up_to_date(sheets: Sheets, file: str) -> Sheets:
    """The sheets in today's format."""
    for older in range(format_of(sheets, file), FORMAT):
        sheets = _STEPS[older](sheets)
    return sheets


def with_its_components(project: Project, version: int) -> Project:
    """Format 1 took a row with no kind for a failure, even if its text tells of a loss.

    Where a component has only such rows, they go on counting as failures, with a warning.
    """
    log = project.log
    if version > 1 or log.empty:
        return project
    classes, positions = classify_kinds(log, project.settings)
    by_text = np.array([entry.basis == Basis.TEXT and entry.kind == LOSS for entry in classes])
    names = log["component"].mask(log["component"] == "", log["asset"])
    lost = ~anywhere_in(codes(log["group"], names), ~by_text[positions]) & (names != "")
    if not lost.any():
        return project
    # Once any kind is listed as a failure, a site's own code is one only if it is listed too.
    coded = (entry for entry in classes if entry.basis in (*BY_EVIDENCE, Basis.UNKNOWN))
    kinds = {entry.label: entry.kind for entry in coded if entry.kind == FAILURE}
    kinds |= {classes[at].label: FAILURE for at in np.unique(positions[lost])}
    note = Note("warning", Text("note.losses_kept", names=names[lost].unique().tolist()))
    project = project.with_settings(**with_kinds(project.settings, kinds))
    return replace(project, notes=(*project.notes, note))


def _from_format_1(sheets: Sheets) -> Sheets:
    return {title: rows for title, rows in sheets.items() if title not in _NEW_IN_FORMAT_2}


# For each older format, what turns its sheets into those of the next.
_STEPS: dict[int, Callable[[Sheets], Sheets]] = {1: _from_format_1}
