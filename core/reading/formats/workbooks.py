"""xlsx, xlsm, xls and ods to sheets of plain Python values."""

import io
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import Any

from ...model.notes import InputError
from ...model.project import File
from . import archives, limits
from .cells import Column, Merge, columns_of
from .isolation import reading_cells

# In a report's properties, so that its schedule is never read back as a log of failures.
REPORT_MARK = "Rawat report"
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_PROPERTIES, _REPORT = "docProps/core.xml", f">{REPORT_MARK}<".encode()
_LONGEST_PROPERTIES = 1 << 16
_MOST_SHARED = 200_000
_WIDEST_AS_COLUMNS = 40  # a wider batch has too few rows to repay the cost of each column

Progress = Callable[[float], None]


@dataclass
class Sheet:
    """`cells` is a rectangle from column A, in which an empty cell is "" or `None`.

    Its rows run on from row 1, unless `rows` numbers them. `strays` are the rows of lone cells
    that were left out for lying far to the right, and `uncalculated` those with a formula that
    has no saved value. Rows that were read `as_columns` are in `batches`, in place of `cells`.
    """

    name: str
    cells: list[list[Any]]
    merges: list[Merge] = field(default_factory=list)
    hidden: bool = False
    rows: list[int] | None = None
    strays: list[int] = field(default_factory=list)
    uncalculated: list[int] = field(default_factory=list)
    batches: list[list[Column]] = field(default_factory=list)

    @property
    def height(self) -> int:
        return len(self.cells) + sum(len(batch[0]) for batch in self.batches)


def is_workbook(file: File) -> bool:
    return file.content.startswith((_ZIP, _COMPOUND))


def is_report(file: File) -> bool:
    """Whether Rawat wrote it as a report, which is never read as input."""
    try:
        with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
            return _REPORT in archive.open(_PROPERTIES).read(_LONGEST_PROPERTIES)
    except Exception:  # whatever is wrong with it, reading it will name
        return False


def read_workbook(
    file: File, only: str | None = None, progress: Progress | None = None, as_columns: bool = False
) -> list[Sheet]:
    """Its sheets, or `only` the one of that name.

    Rows are turned into columns while the next are being read, unless the sheet is very wide.
    """
    read = partial(_read, file.name, progress=progress, as_columns=as_columns)
    with _named_faults(file):
        if file.content.startswith(_COMPOUND):
            if _ENCRYPTED in file.content:
                raise InputError.of("password", file=file.name)
            return read(file.content, {}, only)
        archive = archives.open_archive(file.name, file.content)
        parts = archive.namelist()
        if any(entry.flag_bits & 1 for entry in archive.infolist()):
            raise InputError.of("password", file=file.name)
        if is_report(file):
            raise InputError.of("own_report", file=file.name)
        if "xl/workbook.xml" in parts:
            extents = archives.measure_xlsx(file.name, archive, only)
            return read(file.content, extents, only)
        if "content.xml" not in parts and "encrypted-package" not in parts:
            raise InputError.of("other_archive", file=file.name)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError.of("password", file=file.name)
        content, merges = archives.tame_ods(file.name, archive)
        sheets = read(content, {}, None)
        for sheet, ranges in zip(sheets, merges, strict=False):
            sheet.merges = ranges
        return [sheet for sheet in sheets if only in (None, sheet.name)]


@contextmanager
def _named_faults(file: File) -> Iterator[None]:
    """A damaged archive can fail in any way at all."""
    try:
        yield
    except InputError:
        raise
    except MemoryError:
        raise limits.too_heavy(file.name) from None
    except Exception as fault:
        raise InputError.of("damaged", file=file.name) from fault


def _read(
    name: str,
    content: bytes,
    extents: dict[str, archives.Extent],
    only: str | None,
    progress: Progress | None,
    as_columns: bool,
) -> list[Sheet]:
    sparse = [title for title, extent in extents.items() if extent.sparse]
    all_rows = sum(extent.height for extent in extents.values())
    sheets: list[Sheet] = []
    done = 0
    seen: dict[Any, Any] = {}
    with reading_cells(name, content, sparse, only) as messages:
        for message in messages:
            match message:
                case ("sheet", title, hidden):
                    sheets.append(Sheet(title, [], hidden=hidden))
                    errors = {} if title in sparse else _errors(extents.get(title))
                case ("rows", rows):
                    _show_errors(rows, sheets[-1].height + 1, errors)
                    if as_columns and len(rows[0]) <= _WIDEST_AS_COLUMNS:
                        sheets[-1].batches.append(columns_of(rows))
                    else:
                        sheets[-1].cells += _sharing_values(rows, seen)
                    done += len(rows)
                case ("merges", ranges):
                    sheets[-1].merges = [Merge(*corners) for corners in ranges]
                case ("sparse", numbers, strays):
                    sheets[-1].rows, sheets[-1].strays = numbers, strays
            if progress and all_rows:
                progress(0.9 * min(done / all_rows, 1))
    for sheet in sheets:
        extent = extents.get(sheet.name, archives.Extent())
        sheet.merges = sheet.merges or extent.merges
        sheet.uncalculated = sorted({row for row, _ in extent.unsaved})
    return sheets


def _sharing_values(rows: list[list[Any]], seen: dict[Any, Any]) -> list[list[Any]]:
    """With one object for cells that are equal, which is most of a large sheet's memory saved."""
    if len(seen) > _MOST_SHARED:
        seen.clear()
    # True equals 1, and must not turn into it.
    if bool in set(map(type, chain.from_iterable(rows))):
        rows = [[str(cell) if type(cell) is bool else cell for cell in row] for row in rows]
    return [list(map(seen.setdefault, row, row)) for row in rows]


def _errors(extent: archives.Extent | None) -> dict[int, dict[int, str]]:
    """The fast reader gives #DIV/0! as an empty cell, and a formula never calculated as 0."""
    by_row: dict[int, dict[int, str]] = {}
    if extent:
        for row, column, text in (*extent.errors, *((*cell, "") for cell in extent.unsaved)):
            by_row.setdefault(row, {})[column] = text
    return by_row


def _show_errors(rows: list[list[Any]], first: int, errors: dict[int, dict[int, str]]) -> None:
    for number, row in enumerate(rows if errors else (), start=first):
        for column, text in errors.get(number, {}).items():
            if column < len(row):
                row[column] = text
