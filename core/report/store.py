"""Spares in words: the whole store, and what else is worth knowing of one spare."""

from ..plan import Plan
from ..planning.store import Store
from ..results import ComponentPlan
from ..wording import Wording
from .sentences import Headline


def store_answer(plan: Plan, say: Wording) -> str:
    store = plan.store
    if store is None:
        return say("store.none")
    if store.today and store.compared:
        saving = store.today.yearly_cost - store.compared.yearly_cost
        return say(
            "store.saves" if saving >= 0 else "store.costs",
            amount=abs(saving),
            count=store.today.spares,
        )
    return say("store.alone", amount=store.plan.yearly_cost, count=store.plan.spares)


def store_headlines(store: Store, say: Wording) -> list[Headline]:
    """Where the company has policies, of just the spares that can be compared."""
    ours, shown = store.compared or store.plan, []
    for label, name, write in (
        ("column.yearly_stock_cost", "yearly_cost", say.money),
        ("column.stock_value", "stock_value", say.money),
        ("column.fill_rate", "fill_rate", say.percent),
        ("column.stockouts", "stockouts_per_year", say.number),
    ):
        if (value := getattr(ours, name)) is not None:
            today = (
                say("against_today", value=write(getattr(store.today, name))) if store.today else ""
            )
            shown.append(Headline(say(label), write(value), today))
    return shown


def spare_reading(each: ComponentPlan, period: int, year_days: float, say: Wording) -> list[str]:
    spares, order, joint, lines = each.spares[period], each.order, each.joint_age, []
    if order and order.due:
        key = "spares.order_now" if order.now else "spares.order_later"
        lines.append(
            say(
                key,
                quantity=order.quantity,
                packs=order.packs,
                on_hand=order.on_hand,
                reserved=order.reserved,
                due=order.due,
            )
        )
    lines.append(
        say(
            "spares.safety",
            safety=max(spares.safety_stock or 0.0, 0.0),
            demand=spares.lead_time_demand,
            packs=spares.packs,
        )
    )
    if spares.planned_demand:
        lines.append(say("spares.reserve"))
    if spares.current_cost:
        lines.append(
            say(
                "spares.company",
                ours=spares.stockouts_per_year,
                theirs=spares.current_stockouts_per_year,
            )
        )
    if spares.current_stock_value is not None:
        lines.append(
            say("spares.tied_up", ours=spares.stock_value, theirs=spares.current_stock_value)
        )
    if spares.cost and each.outcome and each.outcome.cost and period == 0:
        stock = spares.cost.total * year_days / (spares.end - spares.start)
        lines.append(say("spares.together", total=stock + each.outcome.cost.plan, stock=stock))
    if joint:
        lines.append(
            say(
                "spares.joint" if joint.age else "spares.joint_never",
                age=joint.age,
                saving=joint.yearly_saving,
            )
        )
    return lines
