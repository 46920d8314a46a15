"""Writes workbooks in which text stays text, and numbers and dates are real ones."""

import datetime as dt
import io
import math
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

_WIDEST, _NARROWEST, _SAMPLED_ROWS = 60, 11, 200
_HEADER = {"bold": True, "bg_color": "#E8F1F7", "bottom": 1, "text_wrap": True, "valign": "vcenter"}


class Spreadsheet:
    def __init__(self) -> None:
        self._file = io.BytesIO()
        # In memory, since a hosted visitor's data must not pass through a temporary file.
        self.book = xlsxwriter.Workbook(self._file, {"in_memory": True})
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
        widths = _widths(header, rows[:_SAMPLED_ROWS])
        styles: list[dict[str, Any]] = []
        for column, (label, width) in enumerate(zip(header, widths, strict=True)):
            sheet.set_column(column, column, width)
            sheet.write_string(0, column, label, self.format(**_HEADER))
            number_format = (number_formats or {}).get(column)
            styles.append({"num_format": number_format} if number_format else {})
        formats = [self.format(valign="top", **style) for style in styles]
        wrapped, day, moment = (
            self.format(valign="top", **style)
            for style in (
                {"text_wrap": True},
                {"num_format": "yyyy-mm-dd"},
                {"num_format": "yyyy-mm-dd hh:mm"},
            )
        )
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row):
                if isinstance(value, str):
                    if value:
                        sheet.write_string(
                            number,
                            column,
                            value,
                            wrapped if column < len(header) and len(value) < 2000 else None,
                        )
                elif isinstance(value, dt.date):
                    timed = isinstance(value, dt.datetime) and value.time() != dt.time()
                    sheet.write_datetime(number, column, value, moment if timed else day)
                elif value is not None and math.isfinite(value):
                    sheet.write_number(number, column, value, formats[column])
        return sheet

    def format(self, **properties: Any) -> Any:
        key = repr(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.book.add_format(properties)
        return self._formats[key]

    def close(self) -> bytes:
        self.book.close()
        return self._file.getvalue()


def _widths(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> list[float]:
    def width(value: Any) -> int:
        if isinstance(value, int | float):
            return len(f"{value:,.2f}") + 3
        return 16 if isinstance(value, dt.datetime) else len(str(value or ""))

    longest = [max(len(word) for word in [*label.split(), ""]) for label in header]
    for row in rows:
        for column, value in enumerate(row[: len(header)]):
            longest[column] = max(longest[column], width(value))
    return [min(max(each + 2, _NARROWEST), _WIDEST) for each in longest]
