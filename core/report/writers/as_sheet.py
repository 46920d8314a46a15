"""The CMMS task list, the RCM worksheet and the min and max list, each as a file of one table."""

from collections.abc import Callable

from ...i18n import Wording
from ...planning.plan import Plan
from ...reading.formats.workbooks import REPORT_MARK
from ...saving.spreadsheet import Spreadsheet
from ..tables import item_tables, spare_tables
from ..tables.schedule_tables import rcm_table, task_list_table
from ..tables.table import Table


def min_max_table(plan: Plan, say: Wording) -> Table:
    """The values that should change, of the store's items or, with none, of the components."""
    if room := plan.view.storeroom:
        return item_tables.changes_table(room.table, say)
    return spare_tables.changes_table(plan.components, say)


TABLES: dict[str, Callable[[Plan, Wording], Table]] = {
    "task_list": task_list_table,
    "rcm": rcm_table,
    "min_max": min_max_table,
}


def to_csv(name: str, plan: Plan, say: Wording) -> bytes:
    """`name` is one of `TABLES`."""
    return TABLES[name](plan, say).to_csv()


def to_xlsx(name: str, plan: Plan, say: Wording) -> bytes:
    """It is marked as a report, so that it is not taken for an input."""
    table, book = TABLES[name](plan, say), Spreadsheet()
    book.book.set_properties({"category": REPORT_MARK})
    shares = {at: "0.0%" for at, column in enumerate(table.columns) if column.style == "percent"}
    sheet = book.add(say(f"sheet.{name}"), table.header, table.rows(), shares)
    sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
    return book.close()
