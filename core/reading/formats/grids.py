"""Any file to grids of cells. Its content says what it is; its extension is not trusted."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...i18n import Text
from ...i18n.words import source_name
from ...model.notes import InputError, Note
from ...model.project import File
from ...numerics.memory import collector_paused
from . import limits
from .cells import Column, Grid
from .csv_exports import is_csv_export
from .decoding import to_utf8
from .delimited import read_delimited
from .files import came_with_folder
from .markup import read_markup
from .workbooks import Sheet, is_workbook, read_workbook

_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|BM....\0\0\0\0", re.S
)
_MARKUP = re.compile(rb"\s*<.*?<(?:ss:)?(?:table|workbook)\b", re.IGNORECASE | re.DOTALL)
_RULE = r"^[-=_+|: ]{5,}$|^```\w*$"


def open_file(file: File, encoding: str | None, progress: Callable[[float], None]) -> list[Grid]:
    """A grid for each sheet, without its empty rows."""
    if is_workbook(file):
        with collector_paused():
            grids = _grids(file.name, read_workbook(file, progress=progress, as_columns=True))
    else:
        grids = _text_grids(file, encoding, progress)
    cells = sum(int(column.filled.sum()) for grid in grids for column in grid.columns)
    limits.count_file(file.name, sum(len(grid.rows) for grid in grids), cells)
    return grids


def _text_grids(file: File, encoding: str | None, progress: Callable[[float], None]) -> list[Grid]:
    if came_with_folder(file) and is_csv_export(file):
        raise InputError.of("own_report", file=file.name)
    if _PICTURE.match(file.content):
        raise InputError.of("picture", file=file.name)
    if file.content.startswith(b"%PDF"):
        raise InputError.of("pdf", file=file.name)
    content, notes = to_utf8(file, encoding)
    if _MARKUP.match(content[:200_000]):
        grids = [_grid(file.name, sheet) for sheet in read_markup(file.name, content.decode())]
    else:
        grids = [_without_empty_rows(read_delimited(file.name, content, progress))]
    if not any(len(grid.rows) for grid in grids):
        raise InputError.of("empty_file", file=file.name)
    return [replace(grids[0], notes=notes), *grids[1:]]


def _grids(file: str, sheets: list[Sheet]) -> list[Grid]:
    """A sheet that is too wide is passed over, if another sheet holds anything."""
    grids, refusals = [], []
    while sheets:
        sheet = sheets.pop(0)
        try:
            grids.append(_grid(file, sheet))
        except limits.LimitError as refusal:
            refusals.append(refusal)
            text = Text("note.sheet_too_wide", most=limits.MOST_COLUMNS)
            note = Note("warning", text, source_name(file, sheet.name))
            grids.append(Grid(file, sheet.name, [], np.arange(0), notes=[note]))
    if refusals and not any(len(grid.rows) for grid in grids):
        raise refusals[0]
    return grids


def _grid(file: str, sheet: Sheet) -> Grid:
    rows = np.array(sheet.rows) if sheet.rows else np.arange(1, sheet.height + 1)
    columns = [Column.joined(pieces) for pieces in zip(*sheet.batches, strict=True)]
    columns = columns or _columns_of_cells(file, sheet)
    source = source_name(file, sheet.name)
    notes = [
        Note("info", Text("note.stray_cells"), source, (*sheet.strays,)),
        Note("warning", Text("note.uncalculated"), source, (*sheet.uncalculated,)),
    ]
    notes = [note for note in notes if note.rows]
    grid = Grid(file, sheet.name, columns, rows, sheet.merges, sheet.hidden, notes=notes)
    return _without_empty_rows(grid)


def _columns_of_cells(file: str, sheet: Sheet) -> list[Column]:
    height, width = len(sheet.cells), len(sheet.cells[0]) if sheet.cells else 0
    cells = np.empty((height, width), dtype=object)
    if height and width:
        cells[:] = sheet.cells
    sheet.cells.clear()
    if width > limits.MOST_COLUMNS:
        far = (cells[:, limits.MOST_COLUMNS // 2 :] != "").any(axis=1)
        limits.check(width * (far.sum() > 2 or height < 3), limits.MOST_COLUMNS, "columns", file)
        cells, sheet.strays = (
            cells[:, : limits.MOST_COLUMNS // 2],
            (np.flatnonzero(far) + 1).tolist(),
        )
    return [Column.of_values(values) for values in cells.T]


def _without_empty_rows(grid: Grid) -> Grid:
    """Ruled lines count as empty. Empty columns go only from the right, to keep the letters."""
    columns = list(grid.columns)
    while columns and not columns[-1].filled.any():
        columns.pop()
    kept = np.zeros(len(grid.rows), dtype=bool)
    for position, column in enumerate(columns):
        ruled = position < 2 or grid.separator == "|"
        kept |= column.filled & ~column.search(_RULE) if ruled else column.filled
    if kept.all():
        return replace(grid, columns=columns)
    return replace(
        grid,
        columns=[column.take(kept) for column in columns],
        rows=grid.rows[kept],
        fields=None if grid.fields is None else grid.fields[kept],
    )
