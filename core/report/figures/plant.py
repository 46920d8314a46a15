"""Charts of the whole plant: the Pareto ranking, risk, and the jack-knife plot."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

import numpy as np
import plotly.graph_objects as go

from ...i18n import Wording
from ...maintenance.criticality import jack_knife
from ...model.notes import Key
from ...model.results.component import ComponentPlan
from ...planning.history.component_index import risk_numbers
from ...planning.plan import Plan
from ..pareto import Pareto
from .canvas import Canvas, Scale, literal, logarithmic, short
from .palette import INK, MUTED, PLAN, QUIET, SERIES, TODAY, faded

MOST_BARS = 20


def _height(bars: int) -> int:
    return 100 + 21 * max(bars, 5)


def labels_of(keys: Sequence[Key]) -> list[str]:
    """The group is added only where a name would stand twice."""
    counts = Counter(key.component for key in keys)
    return [str(key) if counts[key.component] > 1 else key.component for key in keys]


def pareto(group: Pareto, most: int = MOST_BARS) -> go.Figure:
    """A bar's number is its component's row."""
    ranking, say, shown = group.plan.view.ranking, group.say, group.rows[:most]
    values, others = group.values[shown], group.rows[most:]
    scale = Scale(1, "")
    if ranking.by == "cost":
        scale = Scale.of_money(values[0], say)
    elif ranking.by == "downtime":
        scale = Scale(60, say("unit.hours", count=2))
    labels = [group.plan.components[row].component for row in shown]
    title = scale.titled(say(f"choice.{ranking.by}"))
    canvas = Canvas("pareto", say, title, height=_height(len(shown) + bool(others)))
    canvas.rows(labels + [say("chart.rest_of", count=len(others))] * bool(others))
    for wanted, name, colour in (
        (True, "field.critical", PLAN),
        (False, "chart.not_critical", QUIET),
    ):
        if places := np.flatnonzero(ranking.critical[shown] == wanted).tolist():
            canvas.add(
                "bar",
                say(name),
                [f"{labels[place]}: {group.write(values[place])}" for place in places],
                x=values[places] / scale.divisor,
                y=places,
                customdata=[shown[place] for place in places],
                orientation="h",
                marker={"color": colour},
            )
    if others:
        rest = group.values[others].sum()
        canvas.rest(len(shown), rest / scale.divisor, values[0] / scale.divisor, group.write(rest))
        canvas.traces[-1] |= {"constraintext": "none", "textfont": {"size": 12, "color": INK}}
        if ranking.critical[others].any():
            canvas.traces[-1]["marker"] = {"color": faded(PLAN, 0.3)}
    shares, places = ranking.cumulative[shown].tolist(), list(range(len(shown)))
    look = {
        "mode": "lines+markers",
        "xaxis": "x2",
        "line": {"color": INK, "width": 1.3},
        "marker": {"size": 5},
    }
    canvas.add(
        "scatter",
        say("criticality.running"),
        map(say.percent, shares),
        x=shares,
        y=places,
        customdata=shown,
        **look,
    )
    canvas.rule("x", group.plan.settings.pareto_share)
    canvas.layout["shapes"][-1]["xref"] = "x2"
    canvas.layout["xaxis2"] = {
        "overlaying": "x",
        "side": "top",
        "range": [0, 1.03],
        "tickformat": ".0%",
        "tickmode": "linear",
        "dtick": 0.2,
        "showgrid": False,
        "zeroline": False,
        "fixedrange": True,
    }
    canvas.layout.update(barmode="overlay", bargap=0.3)
    canvas.layout["margin"].update(t=50, r=24)
    canvas.layout["legend"].update(yref="container", y=0.999, yanchor="top")
    canvas.fix_margins()
    return canvas.figure()


def risks(plan: Plan, group: str, say: Wording, most: int = MOST_BARS) -> go.Figure | None:
    """A group's failure modes with the highest RPN. A bar's number is its component's row."""
    fmea, row_of = plan.view.events.fmea, plan.view.row_of
    fmea = fmea[fmea.group.isin([group, ""])]
    rpn = risk_numbers(fmea).to_numpy(float)
    order = np.argsort(-rpn, kind="stable")[: np.count_nonzero(rpn > 0)]
    modes = zip(fmea.component.iloc[order], fmea.failure_mode.iloc[order], rpn[order], strict=True)
    top = list(islice((mode for mode in modes if Key(group, mode[0]) in row_of), most))
    if not top:
        return None
    labels = [": ".join(filter(None, mode[:2])) for mode in top]
    canvas = Canvas("risks", say, say("field.rpn"), height=_height(len(top)))
    canvas.add(
        "bar",
        None,
        [f"{label}: {say.number(mode[2])}" for label, mode in zip(labels, top, strict=True)],
        x=[float(number) for _, _, number in top],
        y=canvas.rows(labels),
        customdata=[row_of[Key(group, name)] for name, _, _ in top],
        orientation="h",
        marker={"color": PLAN},
    )
    canvas.layout.update(bargap=0.3)
    canvas.layout["margin"].update(t=50)
    return canvas.figure()


def jack_knife_plot(components: Sequence[ComponentPlan], say: Wording) -> go.Figure | None:
    """Failures against mean repair time. Of thousands, those with the most downtime are drawn."""
    origins = sorted(
        (row for row, part in enumerate(components) if part.failures and part.downtime_min),
        key=lambda row: -(components[row].downtime_min or 0),
    )
    timed = [components[row] for row in origins]
    if len(timed) < 2:
        return None
    failures, downtime = np.array(
        [(part.failures, part.downtime_min) for part in timed], dtype=float
    ).T
    repair = downtime / failures
    often, long, chronic, acute = jack_knife(failures, downtime)
    canvas = Canvas(
        "jack_knife", say, say("column.failures"), say("column.mean_repair"), height=370
    )
    classes = {
        "both": chronic & acute,
        "chronic": chronic & ~acute,
        "acute": acute & ~chronic,
        "neither": ~chronic & ~acute,
    }
    looks = zip(
        (TODAY, PLAN, SERIES[1], QUIET), ("diamond", "circle", "square", "circle"), strict=True
    )
    for (name, members), (colour, symbol) in zip(classes.items(), looks, strict=True):
        if len(rows := np.flatnonzero(members[:400])):
            hover = [
                f"{timed[row].key}: {timed[row].failures} × {say.minutes(repair[row])}"
                for row in rows
            ]
            canvas.points(
                failures[rows],
                repair[rows],
                colour,
                say(f"jack_knife.{name}"),
                hover,
                symbol=symbol,
                size=10,
            )
            canvas.traces[-1]["customdata"] = [origins[row] for row in rows]
    canvas.layout["annotations"] = [
        {
            "x": np.log10(failures[row]),
            "y": np.log10(repair[row]),
            "text": literal(short(timed[row].component)),
            "showarrow": False,
            "yshift": 13,
            "font": {"size": 11, "color": MUTED},
        }
        for row in range(min(len(timed), 4))
    ]
    canvas.rule("x", often)
    canvas.rule("y", long)
    canvas.x.update(logarithmic(failures))
    canvas.y.update(logarithmic(repair))
    return canvas.figure()
