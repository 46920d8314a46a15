"""A project as one workbook, which can be edited in Excel and opened again."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count

import pandas as pd

from ..i18n import Text
from ..model.notes import Note
from ..model.project import File, Project
from ..model.tables import TABLES
from ..reading.formats import limits
from ..reading.formats.workbooks import Sheet, read_workbook
from .migrations import FORMAT, MARKER, Rows, format_of, up_to_date, with_its_components
from .spreadsheet import Spreadsheet, xml_part
from .state import HEADERS, read_state, write_state
from .table_sheets import from_cells, to_cells

ROWS_A_SHEET = 1_000_000  # a longer table goes on in "log 2"
_MOST_ROWS_IN_MEMORY = 400_000  # more than a visitor to a hosted copy can load
_CATEGORY = f"Rawat project, format {FORMAT}"
# These speak of the workbook that was opened, and are not true of one that is saved from it.
_NOT_SAVED = ("saved_sheet_unknown", "saved_column_unknown", "needs_original_files")


def save(project: Project) -> bytes:
    notes = tuple(note for note in project.notes if note.code not in _NOT_SAVED)
    state = write_state(replace(project, notes=notes))
    book = Spreadsheet(in_memory=sum(map(len, project.tables.values())) <= _MOST_ROWS_IN_MEMORY)
    book.book.set_properties({"category": _CATEGORY})
    header, *rows = state.pop(MARKER)
    book.add(MARKER, header, rows)
    for name, table in project.tables.items():
        for part, start in enumerate(range(0, max(len(table), 1), ROWS_A_SHEET)):
            rows = to_cells(TABLES[name], table.iloc[start : start + ROWS_A_SHEET])
            book.add(f"{name} {part + 1}" if part else name, list(table.columns), rows)
    for name, (header, *rows) in state.items():
        book.add(name, header, rows)
    return book.close()


def is_saved(file: File) -> bool:
    """Whether it is a workbook whose first cells are those of a saved project."""
    if f'name="{MARKER}"' not in xml_part(file.content, "xl/workbook.xml"):
        return False
    markers = _sheets(file, MARKER)
    return any(row[:1] == ["format"] for sheet in markers for row in sheet.cells[:9])


def is_as_written(file: File) -> bool:
    """Whether it is a project in today's format that no other program has saved since."""
    properties = xml_part(file.content, "docProps/core.xml")
    created_and_modified = set(re.findall(r'W3CDTF">([^<]*)', properties))
    # The version that XlsxWriter states. Other programs put in their own.
    same_writer = "<AppVersion>12.0000<" in xml_part(file.content, "docProps/app.xml")
    return f">{_CATEGORY}<" in properties and len(created_and_modified) == 1 and same_writer


def load(file: File) -> Project:
    found = {sheet.name.casefold(): sheet for sheet in _sheets(file)}
    saved = {title: _state_rows(s) if title in HEADERS else s.cells for title, s in found.items()}
    current = up_to_date(saved, file.name)
    sheets = {title: replace(found[title], cells=rows) for title, rows in current.items()}
    tables, used = {}, {title for title in HEADERS if title in current}
    notes: list[Note] = []
    for name, spec in TABLES.items():
        frames = []
        for title in _titles_of(name, sheets):
            frame, said = from_cells(spec, sheets[title], f"{file.name} [{sheets[title].name}]")
            frames.append(frame)
            notes += said
            used.add(title)
        if frames:
            tables[name] = pd.concat(frames, ignore_index=True)
    notes += [
        Note("warning", Text("note.saved_sheet_unknown", sheet=sheet.name), file.name)
        for title, sheet in found.items()
        if title not in used
    ]
    project = with_its_components(
        read_state(current, tables, file.name), format_of(saved, file.name)
    )
    return replace(project, notes=(*project.notes, *notes))


def _sheets(file: File, only: str | None = None) -> list[Sheet]:
    with limits.applied(limits.for_saved_project()):
        return read_workbook(file, only)


def _titles_of(table: str, sheets: Mapping[str, Sheet]) -> Iterator[str]:
    """A table goes on only in the next number, and only from a sheet that was filled."""
    for number in count(1):
        title = f"{table} {number}" if number > 1 else table
        if title not in sheets:
            return
        yield title
        if len(sheets[title].cells) < ROWS_A_SHEET / 2:
            return


def _state_rows(sheet: Sheet) -> Rows:
    """With each cell that is merged over several rows in all of them."""
    numbers = sheet.rows or range(1, len(sheet.cells) + 1)
    rows = dict(zip(numbers, sheet.cells, strict=True))
    for merge in sheet.merges:
        for number, row in rows.items():
            if merge.top < number <= merge.bottom and merge.left < len(rows.get(merge.top, ())):
                row[merge.left] = rows[merge.top][merge.left]
    return list(rows.values())
