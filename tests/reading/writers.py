"""Sheets of Python values as the bytes of each kind of file.

A merge is (top, bottom, column), counted from zero, in the last sheet.
"""

import csv
import datetime as dt
import io

import xlwt
from odf import opendocument, table, text

from tests.reading.making import xlsx


def as_xlsx(sheets, merges):
    def merge(book):
        for top, bottom, column in merges:
            book.worksheets[-1].merge_cells(None, top + 1, column + 1, bottom + 1, column + 1)

    return xlsx(sheets, change=merge).content


def as_xls(sheets, merges):
    formats = {dt.datetime: "yyyy-mm-dd hh:mm", dt.date: "yyyy-mm-dd", dt.time: "hh:mm"}
    styles = {kind: xlwt.easyxf(num_format_str=own) for kind, own in formats.items()}
    styles[dt.timedelta] = xlwt.easyxf(num_format_str="[h]:mm")
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title, cell_overwrite_ok=True)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                value = cell / dt.timedelta(days=1) if isinstance(cell, dt.timedelta) else cell
                sheet.write(number, column, value, styles.get(type(cell), xlwt.Style.default_style))
    sheet.merged_ranges.extend((top, bottom, column, column) for top, bottom, column in merges)
    book.save(content := io.BytesIO())
    return content.getvalue()


def as_ods(sheets, merges):
    book = opendocument.OpenDocumentSpreadsheet()
    for title, rows in sheets.items():
        sheet, cells = table.Table(name=title), {}
        for number, row in enumerate(rows):
            sheet.addElement(line := table.TableRow())
            for column, value in enumerate(row or [None]):
                line.addElement(cells.setdefault((number, column), _ods_cell(value)))
        book.spreadsheet.addElement(sheet)
    for top, bottom, column in merges:
        cells[top, column].setAttribute("numberrowsspanned", bottom - top + 1)
    book.write(content := io.BytesIO())
    return content.getvalue()


def as_text(rows, separator, line_end, encoding):
    content = io.StringIO()
    csv.writer(content, delimiter=separator, lineterminator=line_end).writerows(rows)
    return content.getvalue().encode(encoding)


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, dt.date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, dt.time):
        value = dt.timedelta(hours=value.hour, minutes=value.minute)
    if isinstance(value, dt.timedelta):
        hours, minutes = divmod(int(value.total_seconds()) // 60, 60)
        return table.TableCell(valuetype="time", timevalue=f"PT{hours:02}H{minutes:02}M00S")
    if isinstance(value, str):
        cell = table.TableCell(valuetype="string")
        cell.addElement(text.P(text=value))
        return cell
    return table.TableCell(valuetype="float", value=value)
