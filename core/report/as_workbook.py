"""The plan as an Excel workbook, with real numbers and dates and native charts."""

from typing import Any

from ..plan import Plan
from ..spreadsheet import Spreadsheet
from ..wording import Wording
from . import plant_tables
from .briefing import Briefing
from .palette import PLAN, TODAY
from .table import Column, Table

_CHARTED = 15


def to_workbook(plan: Plan, say: Wording) -> bytes:
    book, briefing = Spreadsheet(), Briefing(plan, say)
    _summary(book, briefing)
    gaining = {
        each.key: place for place, (each, _) in enumerate(briefing.gains(len(plan.components)))
    }
    components = sorted(plan.components, key=lambda each: gaining.get(each.key, len(gaining)))
    ranking = plan.internals.ranking
    ranked = (
        (-ranking.measures[ranking.by]).argsort(kind="stable")
        if ranking.by
        else range(len(components))
    )
    by = {"downtime": "column.downtime_minutes", "cost": "field.cost", "rpn": "field.rpn"}.get(
        ranking.by or "", "column.failures"
    )
    figure = "cost" if briefing.figure == "cost" else "hours"
    tables = [
        (
            plant_tables.plan_table(components, say),
            {f"column.{figure}_today": TODAY, f"column.{figure}_plan": PLAN},
        ),
        (plant_tables.ranking_table(plan, list(ranked), say), {by: PLAN}),
        (plant_tables.fits_table(components, say), {}),
        (
            plant_tables.spares_table(components, say),
            {"column.company_cost": TODAY, "column.stock_cost": PLAN},
        ),
        (plant_tables.orders_table(components, say), {}),
        (plant_tables.schedule_table(plan, say), {}),
        (plant_tables.notes_table(plan.notes, say), {}),
    ]
    charts = []
    for table, series in tables:
        formats = {place: _number_format(column, say) for place, column in enumerate(table.columns)}
        sheet = book.add(say(f"sheet.{table.name}"), table.header, table.rows(), formats)
        sheet.autofilter(0, 0, len(table), len(table.columns) - 1)
        charts.append(
            _chart(
                book,
                sheet.name,
                table,
                {say(key, unit=say.unit): colour for key, colour in series.items()},
            )
        )
    front = book.book.worksheets()[0]
    for place, chart in enumerate(filter(None, charts)):
        front.insert_chart(front.dim_rowmax + 2 + 22 * place, 0, chart, {"object_position": 2})
    return book.close()


def _summary(book: Spreadsheet, briefing: Briefing) -> None:
    say, plan = briefing.say, briefing.plan
    summary, store = plan.summary, plan.store
    totals = {
        "cost": summary.cost,
        "downtime": summary.downtime_hours,
        "failures": summary.failures,
    }
    rows: list[list[Any]] = [
        [say(f"yearly.{name}"), total.today, total.plan] for name, total in totals.items() if total
    ]
    if store:
        ours = store.compared or store.plan
        rows.append(
            [
                say("column.yearly_stock_cost"),
                store.today and store.today.yearly_cost,
                ours.yearly_cost,
            ]
        )
    heading = (
        f"{plan.project.name} · {say.date(plan.today)} {say.symbol and f'({say.symbol})'}".strip()
    )
    sheet = book.add(
        say("sheet.summary"),
        [heading, say("policy.today"), say("policy.plan")],
        rows,
        {1: "#,##0", 2: "#,##0"},
    )
    sheet.set_portrait()
    sheet.set_column(0, 0, 60)
    sheet.set_column(1, 2, 20)
    for place, line in enumerate([briefing.answer(), briefing.due(), *briefing.caveats()]):
        row, style = (
            len(rows) + 2 + place,
            book.format(text_wrap=True, valign="top", bold=place == 0),
        )
        sheet.merge_range(row, 0, row, 2, "", style)
        sheet.write_string(row, 0, line, style)
        sheet.set_row(row, 15 * (len(line) // 95 + 1) + 4)


def _number_format(column: Column, say: Wording) -> str:
    sizes = [abs(value) for value in column.values if isinstance(value, float) and value]
    typical = sorted(sizes)[len(sizes) // 2] if sizes else 1000
    plain = "#,##0" if typical >= 100 else "#,##0.00" if typical >= 0.1 else "0.00000"
    sign = "".join(letter for letter in say.symbol if letter != '"')
    by_style = {
        "count": "#,##0",
        "percent": "0.00%",
        "chance": "0%",
        "money": f'"{sign} "{plain}' if sign else plain,
    }
    return by_style.get(column.style, plain)


def _chart(book: Spreadsheet, sheet: str, table: Table, series: dict[str, str]) -> Any:
    """Bars for the first rows of a table, drawn from its own cells."""
    drawn = {label: colour for label, colour in series.items() if label in table.header}
    rows = min(len(table), _CHARTED)
    if not drawn or rows < 2 or table.columns[0].style != "text":
        return None
    chart = book.book.add_chart({"type": "bar"})
    for label, colour in drawn.items():
        place = table.header.index(label)
        cells = {"categories": [sheet, 1, 0, rows, 0], "values": [sheet, 1, place, rows, place]}
        chart.add_series({"name": [sheet, 0, place], "fill": {"color": colour}, "gap": 60, **cells})
    chart.set_title({"name": table.title, "name_font": {"size": 12}})
    chart.set_y_axis({"reverse": True})
    chart.set_x_axis(
        {
            "label_position": "high",
            "major_gridlines": {"visible": True, "line": {"color": "#E3E8EC"}},
        }
    )
    chart.set_legend({"position": "bottom"})
    chart.set_size({"width": 710, "height": 420})
    return chart
