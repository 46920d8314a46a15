"""Charts of dated work."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ...i18n import Wording
from ...model.notes import Key
from ...planning.plan import Plan
from .canvas import Canvas
from .palette import INK, PLAN, QUIET, SERIES, TODAY

MOST_ROWS = 14
_LOOKS = {
    "replace": (PLAN, "circle"),
    "inspect": (SERIES[1], "diamond"),
    "find_failure": (SERIES[2], "triangle-up"),
    "order": (INK, "square-open"),
}


def timeline(plan: Plan, jobs: pd.DataFrame, say: Wording) -> go.Figure:
    """A row for each of the components that are due first, with each unit's next job.

    A mark's number is its component's row.
    """
    today, horizon = pd.Timestamp(plan.today), plan.settings.horizon_days
    jobs = jobs.assign(
        day=(jobs.date - today).dt.days,
        line=jobs.groupby(["group", "component"], sort=False).ngroup(),
    )
    jobs = jobs[jobs.line < MOST_ROWS]
    names = jobs.drop_duplicates("line")
    twice = names.component.duplicated(keep=False)
    canvas = Canvas("timeline", say, height=90 + 23 * len(names))
    canvas.rows(names.component.where(~twice, names.component + " (" + names.group + ")").tolist())
    late = jobs[jobs.overdue].drop_duplicates("line")
    under_cross = jobs.overdue & (jobs.day <= 0)
    jobs = jobs[~under_cross & (jobs.day <= horizon)].drop_duplicates(["line", "task", "day"])
    last = max(int(jobs.day.max()) if len(jobs) else 0, min(horizon, 60))
    kinds = {f"task.{task}": (jobs[jobs.task == task], look) for task, look in _LOOKS.items()}
    kinds["schedule.overdue"] = late.assign(day=0, date=late.due), (TODAY, "x")
    for name, (marked, (colour, symbol)) in kinds.items():
        if len(marked):
            hover = [
                f"{say(name)} · {part} {asset} · {say.date(day.date())}"
                for part, asset, day in zip(
                    marked.component, marked.asset, marked.date, strict=True
                )
            ]
            edge = {"color": colour, "width": 1.5 if symbol.endswith("open") else 0}
            canvas.points(
                marked.day.tolist(),
                marked.line.tolist(),
                colour,
                say(name),
                hover,
                symbol=symbol,
                size=10,
                line=edge,
            )
            keys = map(Key, marked.group, marked.component)
            canvas.traces[-1]["customdata"] = [plan.view.row_of[key] for key in keys]
    if len(stops := plan.view.shutdown_days):
        x, y = np.repeat(stops, 3), np.tile([-1, MOST_ROWS, np.nan], len(stops))
        canvas.add(
            "scatter",
            say("field.stops"),
            x=x,
            y=y,
            mode="lines",
            line={"color": QUIET, "width": 1, "dash": "dash"},
            hoverinfo="skip",
            zorder=-1,
        )
    months = pd.date_range(today, periods=last // 28 + 2, freq="MS")[:: last // 370 + 1]
    canvas.x.update(
        tickvals=(months - today).days.tolist(),
        ticktext=[say.date(month.date(), "MMM y") for month in months],
        range=[-0.02 * last, 1.02 * last],
        showgrid=False,
        ticks="outside",
    )
    canvas.y.update(showgrid=True)
    return canvas.figure()


def monthly_hours(plan: Plan, say: Wording) -> go.Figure | None:
    hours = plan.view.hours_by_month
    if hours.empty:
        return None
    canvas = Canvas("monthly_hours", say, y=say("axis.work_hours"), height=260)
    places = list(range(len(hours)))
    for task, (colour, _) in _LOOKS.items():
        if task in hours:
            canvas.add(
                "bar",
                say(f"task.{task}"),
                map(say.hours, hours[task]),
                x=places,
                y=hours[task].tolist(),
                marker={"color": colour},
            )
    every = len(places) // 15 + 1
    canvas.x.update(
        tickvals=places[::every],
        ticktext=[say.date(month.date(), "MMM yy") for month in hours.index[::every]],
    )
    canvas.layout.update(barmode="stack", bargap=0.3)
    return canvas.figure()
