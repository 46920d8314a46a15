"""The one chart for each section of the Overview, and of the report's first page."""

import plotly.graph_objects as go

from ...i18n import Wording
from ...planning.analysis.component import ComponentAnalysis
from ...planning.plan import Plan
from ..briefing import Briefing, Subject
from ..briefing.part_losses import PartLosses
from ..machine_summary import machine_summary
from ..store_briefing import StoreBriefing
from .canvas import Canvas, Scale
from .palette import PLAN, TODAY
from .plant import labels_of
from .policy import loss_curve
from .savings import savings_chart


def section_chart(briefing: Briefing, subject: Subject, most: int = 8) -> go.Figure | None:
    """`most` limits the bars of parts."""
    plan, say = briefing.plan, briefing.say
    if subject is Subject.STORE and (room := plan.view.storeroom):
        return StoreBriefing(room, say).figure()
    if subject is Subject.MACHINES and (summary := machine_summary(plan.view.machines, say)):
        return summary.ranking or summary.part_ranking or summary.loss_ranking
    if briefing.savings.headline:
        return savings_chart(briefing.savings, most)
    if len(plan.components) == 1 and (replacement := plan.components[0].replacement):
        return loss_curve(ComponentAnalysis(plan, plan.view.keys[0]), replacement.criterion, say)
    return _worst_parts(PartLosses(plan, say), most) or _stock_costs(plan, say, most)


def _stock_costs(plan: Plan, say: Wording, most: int) -> go.Figure | None:
    """Each spare's first period under the plan and today, the largest cost today first."""
    compared = [
        (spares.current_cost.total, spares.cost.total, part.key)
        for part in plan.components
        for spares in part.spares[:1]
        if spares.cost and spares.current_cost
    ]
    if not compared:
        return None
    today, planned, keys = zip(*sorted(compared, reverse=True)[:most], strict=True)
    scale = Scale.of_money(max(today + planned), say)
    title = scale.titled(say("axis.stock_cost", days=plan.settings.period_days))
    canvas = Canvas("stock_costs", say, title, height=110 + 40 * len(keys))
    places = canvas.rows(labels_of(keys))
    for name, costs, colour in (("plan", planned, PLAN), ("today", today, TODAY)):
        canvas.add(
            "bar",
            say(f"policy.{name}"),
            map(say.money, costs),
            x=[cost / scale.divisor for cost in costs],
            y=places,
            orientation="h",
            marker={"color": colour},
        )
    return canvas.figure()


def _worst_parts(losses: PartLosses, most: int) -> go.Figure | None:
    """A bar carries its component's row."""
    if len(rows := losses.rows[:most]) < 2:
        return None
    say, values = losses.say, losses.values[rows]
    scales = {
        "cost": Scale.of_money(values[0], say),
        "downtime": Scale(60, say("unit.hours", count=2)),
    }
    scale = scales.get(losses.measure, Scale(1, ""))
    title = scale.titled(say(f"choice.{losses.measure}"))
    canvas = Canvas("worst_parts", say, title, height=100 + 28 * len(rows))
    labels = labels_of([losses.plan.view.keys[row] for row in rows])
    canvas.add(
        "bar",
        None,
        [f"{label}: {say(losses.share([row]))}" for label, row in zip(labels, rows, strict=True)],
        x=values / scale.divisor,
        y=canvas.rows(labels),
        customdata=rows,
        orientation="h",
        marker={"color": PLAN},
    )
    canvas.layout.update(bargap=0.35)
    canvas.layout["margin"]["t"] = 12
    return canvas.figure()
