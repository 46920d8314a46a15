"""Writes workbooks in which text stays text, and numbers and dates are real ones."""

import datetime as dt
import io
import math
import zipfile
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

_WIDEST, _NARROWEST = 70, 12
_SAMPLED_ROWS, _FITTED_ROWS, _MOST_LINES = 200, 20_000, 6
_LONGEST_PART = 1 << 20
_HEADER = {"bold": True, "bg_color": "#E8F1F7", "bottom": 1, "text_wrap": True, "valign": "vcenter"}


class Spreadsheet:
    def __init__(self, in_memory: bool = True) -> None:
        """A hosted visitor's data must stay in memory. Millions of cells need temporary files."""
        import xlsxwriter  # slow to load, and most runs write no workbook

        self._file = io.BytesIO()
        mode = "in_memory" if in_memory else "constant_memory"
        self.book = xlsxwriter.Workbook(self._file, {mode: True})
        self._formats: dict[str, Any] = {}

    def add(
        self,
        title: str,
        header: Sequence[str],
        rows: Sequence[Sequence[Any]],
        number_formats: Mapping[int, str] | None = None,
    ) -> Any:
        """A sheet with one table under a frozen header."""
        sheet = self.book.add_worksheet(title)
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        sample = rows[:_SAMPLED_ROWS]
        widths = _widths(header, sample)
        sheet.set_row(0, _height(header, widths) + 6)
        for column, (label, width) in enumerate(zip(header, widths, strict=True)):
            numeric = any(
                isinstance(cell, int | float) for row in sample for cell in row[column:][:1]
            )
            sheet.set_column(column, column, width)
            look = self.format(**_HEADER, align="right" if numeric else "left", indent=1)
            sheet.write_string(0, column, label, look)

        cell = partial(self.format, valign="top", indent=1)
        numbers = {
            column: cell(align="right", num_format=(number_formats or {}).get(column, "General"))
            for column in range(len(header))
        }
        text, day = cell(align="left", text_wrap=True), cell(align="left", num_format="yyyy-mm-dd")
        moment = cell(align="left", num_format="yyyy-mm-dd hh:mm")
        for number, row in enumerate(rows, start=1):
            if number <= _FITTED_ROWS:
                sheet.set_row(number, _height(row, widths))
            for column, value in enumerate(row):
                if isinstance(value, str) and value:
                    sheet.write_string(number, column, value, text)
                elif isinstance(value, dt.date):
                    timed = isinstance(value, dt.datetime) and value.time() != dt.time()
                    sheet.write_datetime(number, column, value, moment if timed else day)
                elif isinstance(value, int | float) and math.isfinite(value):
                    sheet.write_number(number, column, value, numbers[column])
        return sheet

    def format(self, **properties: Any) -> Any:
        key = repr(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.book.add_format(properties)
        return self._formats[key]

    def close(self) -> bytes:
        self.book.close()
        return self._file.getvalue()


def xml_part(workbook: bytes, name: str) -> str:
    """The start of one part of a workbook, or nothing. The reader names what is wrong with it."""
    try:
        with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
            return archive.open(name).read(_LONGEST_PART).decode(errors="replace")
    except Exception:
        return ""


def _widths(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[float]:
    def width(value: Any) -> int:
        if isinstance(value, int | float):
            return len(f"{value:,.2f}") + 3
        return 17 if isinstance(value, dt.datetime) else len(str(value or ""))

    longest = [max(len(word) for word in [*label.split(), ""]) for label in header]
    for row in rows:
        for column, value in enumerate(row[: len(header)]):
            longest[column] = max(longest[column], width(value))
    return [min(max(length + 4, _NARROWEST), _WIDEST) for length in longest]


def _height(row: Sequence[Any], widths: Sequence[float]) -> float:
    """In points. Not every spreadsheet program fits a row to its wrapped text by itself."""
    texts = (
        (cell, width) for cell, width in zip(row, widths, strict=False) if isinstance(cell, str)
    )
    lines = max(
        (cell.count("\n") + math.ceil(len(cell) / (width - 4)) for cell, width in texts), default=1
    )
    return 15 * min(max(lines, 1), _MOST_LINES)
