"""The chart of what the plan saves on each part."""

import numpy as np
import plotly.graph_objects as go

from ..briefing.savings import Savings, certainty
from .canvas import Canvas, Scale
from .palette import INK, PLAN, faded
from .plant import labels_of

_COLOURS = {"firm": PLAN, "trial": faded(PLAN, 0.55), "assumed": faded(PLAN, 0.3)}


def savings_chart(savings: Savings, most: int = 8) -> go.Figure | None:
    """A bar carries its component's row."""
    say, largest, total = savings.say, savings.largest(most), savings.total
    if not largest or not total:
        return None
    parts, changes = zip(*largest, strict=True)
    rest = total.today - total.plan - sum(change.saving for change in changes)
    longest = max(abs(change.saving) for change in changes)
    hours = Scale(1, say("unit.hours", count=2))
    scale = Scale.of_money(longest, say) if savings.in_money else hours
    has_rest = len(parts) == most and abs(rest) > 1e-6 * longest
    height = 110 + 28 * (len(parts) + has_rest)
    canvas = Canvas("savings", say, scale.titled(say("axis.saving")), height=height)
    labels = labels_of([savings.plan.view.keys[row] for row in parts])
    canvas.rows(labels + [say("chart.rest")] * has_rest)
    ranges = np.array([(c.saving, c.saving_low, c.saving_high) for c in changes]) / scale.divisor
    exact = (ranges[:, 1] == ranges[:, 2]).all()
    for kind, colour in _COLOURS.items():
        if rows := [row for row, change in enumerate(changes) if certainty(change) == kind]:
            canvas.add(
                "bar",
                say("axis.saving" if kind == "firm" and exact else f"chart.{kind}"),
                [f"{labels[row]}: {savings.amount(changes[row].saving)}" for row in rows],
                x=ranges[rows, 0],
                y=rows,
                customdata=[parts[row] for row in rows],
                orientation="h",
                marker={"color": colour},
                error_x=_whiskers(*ranges[rows].T),
            )
    if has_rest:
        canvas.rest(len(parts), rest / scale.divisor, longest / scale.divisor, savings.amount(rest))
    canvas.layout.update(barmode="overlay", bargap=0.35)
    return canvas.figure()


def _whiskers(mean: np.ndarray, low: np.ndarray, high: np.ndarray) -> dict[str, object]:
    return {
        "array": np.maximum(high - mean, 0).tolist(),
        "arrayminus": np.maximum(mean - low, 0).tolist(),
        "color": INK,
        "thickness": 1,
        "width": 3,
        "visible": bool((high > low).any()),
    }
