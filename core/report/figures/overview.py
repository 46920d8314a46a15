"""The one chart for each section of the Overview, and of the report's first page."""

import plotly.graph_objects as go

from ..briefing import Briefing, Subject
from ..briefing.part_losses import PartLosses
from ..machine_summary import machine_summary
from ..store_briefing import StoreBriefing
from .canvas import Canvas, Scale
from .palette import PLAN
from .plant import labels_of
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
    return _worst_parts(PartLosses(plan, say), most)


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
