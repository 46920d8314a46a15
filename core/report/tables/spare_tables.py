"""Tables of components as spare parts."""

from collections.abc import Sequence

from ...i18n import Wording
from ...inventory.rq import Iteration
from ...model.results.component import ComponentPlan
from ...model.results.spares import Spares
from ...planning.spares.totals import Budget
from .table import COMPONENT_NAME, Table


def spares_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    periods = [
        {"it": part, "number": number if len(part.spares) > 1 else None, "in": spares}
        for part in components
        for number, spares in enumerate(part.spares, start=1)
    ]
    named = {"component": ("text", "it.component"), "group": ("text", "it.group")}
    return Table.of(
        "spares",
        say,
        periods,
        **(named if len(components) > 1 else {}),
        period=("count", "number"),
        min=("count", "in.min"),
        max=("count", "in.max"),
        stocked_as=("text", "in.item"),
        demand=("number", "in.demand"),
        failure_demand=("number", "in.failure_demand"),
        lead_time_demand=("number", "in.lead_time_demand"),
        q=("count", "in.order_quantity"),
        r=("count", "in.reorder_point"),
        packs=("count", "in.packs"),
        fill_rate=("percent", "in.fill_rate"),
        stockouts=("number", "in.stockouts_per_year"),
        stock_value=("money", "in.stock_value"),
        stock_cost=("money", "in.cost.total"),
        company_q=("count", "in.current_q"),
        company_r=("count", "in.current_r"),
        company_fill_rate=("percent", "in.current_fill_rate"),
        company_stockouts=("number", "in.current_stockouts_per_year"),
        company_stock_value=("money", "in.current_stock_value"),
        company_cost=("money", "in.current_cost.total"),
    )


def changes_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    """The components whose min or max is not the company's r and r + Q."""
    rows = []
    for part in components:
        for spares in part.spares[:1]:
            r, q = spares.current_r, spares.current_q
            high = None if r is None or q is None else r + q
            if spares.min is not None and (spares.min, spares.max) != (r, high):
                rows.append({"it": part, "in": spares, "high": high})
    return Table.of(
        "min_max",
        say,
        rows,
        component=("text", "it.component"),
        group=("text", "it.group"),
        min=("count", "in.min"),
        max=("count", "in.max"),
        current_min=("count", "in.current_r"),
        current_max=("count", "high"),
    )


def to_order(components: Sequence[ComponentPlan]) -> list[ComponentPlan]:
    return [part for part in components if part.order and part.order.now]


def orders_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    return Table.of(
        "orders",
        say,
        to_order(components),
        **COMPONENT_NAME,
        on_hand=("count", "order.on_hand"),
        reserved=("count", "order.reserved"),
        r=("count", lambda part: part.spares[0].reorder_point),
        order_now=("count", "order.quantity"),
        packs=("count", "order.packs"),
        order_value=("money", "order.value"),
    )


def budget_table(budget: Budget, say: Wording) -> Table:
    return Table.of(
        "budget",
        say,
        budget.policies,
        **COMPONENT_NAME,
        q=("count", "order_quantity"),
        r=("count", "reorder_point"),
        fill_rate=("percent", "fill_rate"),
        stock_value=("money", "stock_value"),
    )


def demand_table(periods: Sequence[Spares], say: Wording) -> Table:
    return Table.of(
        "demand",
        say,
        periods,
        from_day=("count", "start"),
        to_day=("count", "end"),
        failure_demand=("number", "failure_demand"),
        planned_demand=("number", "planned_demand"),
        renewal_demand=("number", "renewal_demand"),
        hazard_demand=("number", "hazard_demand"),
        q=("count", "order_quantity"),
        r=("count", "reorder_point"),
        safety_stock=("number", lambda spares: spares.safety_stock and max(spares.safety_stock, 0)),
        packs=("count", "packs"),
        stock_cost=("money", "cost.total"),
        company_cost=("money", "current_cost.total"),
    )


def iterations_table(steps: Sequence[Iteration], say: Wording) -> Table:
    """Up to the one at which r has settled to three decimals."""
    settled = [n for n in range(1, len(steps)) if not abs(steps[n].r[0] - steps[n - 1].r[0]) > 5e-4]
    return Table.of(
        "iterations",
        say,
        enumerate(steps[: min(settled, default=len(steps)) + 1], start=1),
        iteration=("count", lambda row: row[0]),
        q=("exact", lambda row: row[1].q[0]),
        stockout_chance=("exact", lambda row: row[1].stockout_chance[0]),
        z=("exact", lambda row: row[1].z[0]),
        r=("exact", lambda row: row[1].r[0]),
        missed=("exact", lambda row: row[1].missed[0]),
    )
