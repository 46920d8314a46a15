"""The tables that cover the whole plant. Pages, the HTML report and the workbook share them."""

from collections.abc import Mapping, Sequence

from ...i18n import Text, Wording
from ...model.notes import Note
from ...model.results.component import ComponentPlan
from ...planning.plan import Plan
from ..sentences import every, parameters_of, task_of
from ..sentences.basics import issued_interval
from .table import COMPONENT_NAME, Getter, Table


def _task(part: ComponentPlan) -> Text:
    return Text(f"action.{part.advice.task}")


def plan_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    return Table.of(
        "plan",
        say,
        components,
        **COMPONENT_NAME,
        critical=("flag", "critical"),
        failures=("count", "failures"),
        task=("text", _task),
        how_often=("text", lambda part: every(*issued_interval(part.advice, say.time_unit))),
        age=("number", "advice.age"),
        interval_days=("number", "advice.interval"),
        confidence=("chance", "advice.confidence"),
        assumed=("flag", "advice.assumed"),
        cost_today=("money", "outcome.cost.today"),
        cost_plan=("money", "outcome.cost.plan"),
        saving=("money", "outcome.cost.saving"),
        hours_today=("number", "outcome.downtime_hours.today"),
        hours_plan=("number", "outcome.downtime_hours.plan"),
        availability=("percent", "availability"),
        reason=("text", "advice.reason"),
    )


def short_plan_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    """Narrow enough for a terminal and for A4."""

    def saving(part: ComponentPlan) -> float | None:
        cost = part.outcome and part.outcome.cost
        return cost.saving if cost and abs(cost.saving) > 1e-6 * cost.today else None

    def first_period(name: str) -> Getter:
        return lambda part: getattr(part.spares[0], name) if part.spares else None

    return Table.of(
        "plan",
        say,
        components,
        **COMPONENT_NAME,
        failures=("count", "failures"),
        mean_life=("number", "life.mean"),
        task=("text", lambda part: task_of(part, say)),
        confidence=("chance", "advice.confidence"),
        saving=("money", saving),
        min=("count", first_period("min")),
        max=("count", first_period("max")),
    )


def fits_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    def bound(name: str, side: int) -> Getter:
        return lambda part: part.life and part.life.bounds.get(name, (None, None))[side]

    return Table.of(
        "fits",
        say,
        components,
        **COMPONENT_NAME,
        failures=("count", "failures"),
        suspensions=("count", "suspensions"),
        distribution=("text", lambda part: part.life and Text(f"choice.{part.life.distribution}")),
        **{
            name: ("number", f"life.parameters.{name}")
            for name in ("shape", "scale", "mu", "sigma")
        },
        mean_life=("number", "life.mean"),
        mean_low=("number", bound("mean", 0)),
        mean_high=("number", bound("mean", 1)),
        b10=("number", "life.b10"),
        correlation=("number", "life.correlation"),
        fit_p=("number", "checks.anderson_darling_p"),
        trend=("text", lambda part: part.checks.trend and Text(f"trend.{part.checks.trend}")),
        repair_fit=("text", lambda part: part.repair and parameters_of(part.repair, say)),
        mean_repair=("number", "repair_min"),
    )


def ranking_table(plan: Plan, rows: Sequence[int], say: Wording) -> Table:
    cumulative = plan.view.ranking.cumulative
    return Table.of(
        "ranking",
        say,
        ({"part": plan.components[row], "share": cumulative[row]} for row in rows),
        component=("text", "part.component"),
        group=("text", "part.group"),
        failures=("count", "part.failures"),
        downtime_minutes=("count", "part.downtime_min"),
        cost=("money", "part.cost"),
        rpn=("count", "part.rpn"),
        cumulative=("percent", "share"),
        critical=("flag", "part.critical"),
    )


def inspected_rows(components: Sequence[ComponentPlan]) -> list[int]:
    """The components that `inspection_table` lists."""
    return [row for row, part in enumerate(components) if part.inspection or part.advice.interval]


def inspection_table(components: Sequence[ComponentPlan], say: Wording) -> Table:
    return Table.of(
        "inspections",
        say,
        (components[row] for row in inspected_rows(components)),
        **COMPONENT_NAME,
        task=("text", lambda part: task_of(part, say)),
        failures_per_month=("number", "inspection.failures_per_month"),
        per_month=("number", "inspection.per_month"),
        model_interval=("number", "inspection.interval"),
        inspection_availability=("percent", "inspection.availability"),
        availability=("percent", "availability"),
    )


def notes_table(notes: Sequence[Note], say: Wording) -> Table:
    return Table.of(
        "notes",
        say,
        sorted(notes, key=lambda note: note.level != "warning"),
        level=("text", lambda note: Text(f"level.{note.level}")),
        subject=("text", lambda note: Text(f"cause.{note.code}")),
        note=("text", "text"),
        place=("text", lambda note: note.place(say)),
    )


def scenarios_table(plans: Mapping[str, Plan], say: Wording) -> Table:
    return Table.of(
        "scenarios",
        say,
        ({"name": name, "plan": plan} for name, plan in plans.items()),
        scenario=("text", "name"),
        cost_today=("money", "plan.summary.cost.today"),
        cost_plan=("money", "plan.summary.cost.plan"),
        hours_plan=("number", "plan.summary.downtime_hours.plan"),
        failures_plan=("number", "plan.summary.failures.plan"),
        yearly_stock_cost=("money", "plan.store.plan.yearly_cost"),
        stock_value=("money", "plan.store.plan.stock_value"),
        fill_rate=("percent", "plan.store.plan.fill_rate"),
    )
