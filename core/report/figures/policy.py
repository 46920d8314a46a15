"""Charts of replacement policies."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from ...i18n import Wording
from ...maintenance.age_replacement import reliability_under_plan
from ...maintenance.block_replacement import least_downtime_interval, total_downtime
from ...model.results.advice import Task
from ...numerics.arrays import Floats
from ...planning.analysis.component import SWING, ComponentAnalysis, Curve
from ...planning.analysis.simulations import SimulatedYears
from .canvas import Canvas, Scale, age_title, literal
from .palette import INK, MUTED, PLAN, QUIET, SERIES, TODAY, faded


def loss_curve(
    analysis: ComponentAnalysis, criterion: str, say: Wording, height: int = 340
) -> go.Figure:
    """Cost or D(t) by replacement age, with the advice, today's age and running to failure."""
    ages, measure = analysis.ages, analysis.measure(criterion)
    marks = [mark for mark in _marks(analysis) if mark.age <= ages[-1]]
    curve = analysis.loss(ages, criterion)
    if_left, *losses = analysis.loss(np.array([np.inf, *(m.age for m in marks)]), criterion).y
    top = max(1.5 * if_left, 1.25 * np.nanmin(curve.y), 1.15 * max(losses, default=0))
    scale = Scale.of_money(top, say) if measure == "cost" else Scale(1, "")
    title = scale.titled(age_title(say, f"axis.loss_{measure}"))
    canvas = Canvas(
        f"{criterion}_curve", say, age_title(say, "axis.replacement_age"), title, height
    )

    canvas.curve(curve, PLAN, None, scale.divisor)
    for trace in canvas.traces:
        trace["showlegend"] = False
    if not analysis.context.method.exact_cycle:
        claimed = analysis.fitted_loss(ages, criterion, published=True)
        canvas.line(ages, claimed / scale.divisor, SERIES[1], say("chart.published"), dash="dash")
    _run_to_failure(canvas, ages[-1], if_left / scale.divisor)
    if len(marks) == 1:
        marks = [_clear_of(curve, marks[0], 0.05 * top)]
    _label(canvas, marks, np.array(losses) / scale.divisor, ages[-1])
    canvas.x.update(range=[0, ages[-1]])
    canvas.y.update(range=[0, top / scale.divisor])
    if measure != "cost":
        canvas.y.update(tickformat=".3~%", hoverformat=".3~%")
    canvas.layout["margin"].update(t=26, r=8)
    canvas.fix_margins()
    return canvas.figure()


class _Mark(NamedTuple):
    key: str
    age: float
    colour: str
    symbol: str
    side: str


def _marks(analysis: ComponentAnalysis) -> list[_Mark]:
    decision, advice = analysis.decision, analysis.result.advice
    advised = "chart.trial_age" if advice.task == Task.TRIAL else "chart.advised_age"
    marks = []
    if not analysis.lives.today.vague[0]:
        marks.append(_Mark("chart.today_age", decision.today[0], TODAY, "square", "top"))
    if advice.task != Task.KEEP:
        marks.append(_Mark(advised, decision.advised[0], PLAN, "circle", "bottom"))
    if analysis.given("planned_age"):
        marks.append(_Mark("chart.chosen_age", decision.planned[0], INK, "diamond", "top"))
    return marks


def _clear_of(curve: Curve, mark: _Mark, margin: float) -> _Mark:
    """With its name on the side that the curve does not pass through."""
    reach = curve.x[-1] / 6 * (1 if mark.age < curve.x[-1] / 2 else -1)
    here, beside = np.interp([mark.age, mark.age + reach], curve.x, curve.y)
    if abs(beside - here) > margin:
        return mark._replace(side="top" if beside < here else "bottom")
    return mark


def _label(canvas: Canvas, marks: list[_Mark], heights: Floats, until: float) -> None:
    """The marks, named where they stand: a legend is slow to draw at each move of a slider."""
    colours = [mark.colour for mark in marks]
    leaning = ["right" if mark.age < until / 2 else "left" for mark in marks]
    canvas.add(
        "scatter",
        x=[float(mark.age) for mark in marks],
        y=heights,
        mode="markers+text",
        text=[literal(canvas.say(mark.key, age=mark.age)) for mark in marks],
        textposition=[f"{mark.side} {lean}" for mark, lean in zip(marks, leaning, strict=True)],
        textfont={"color": colours},
        marker={"color": colours, "symbol": [mark.symbol for mark in marks], "size": 12},
        hoverinfo="text",
    )


def _run_to_failure(canvas: Canvas, until: float, level: float) -> None:
    canvas.line([0, until], [float(level)] * 2, MUTED, dash="dot", width=1.5)
    canvas.traces[-1] |= {
        "mode": "lines+text",
        "text": ["", literal(canvas.say("action.run_to_failure"))],
        "textposition": "top left",
        "textfont": {"size": 12, "color": MUTED},
    }


def reliability_with_plan(analysis: ComponentAnalysis, say: Wording) -> go.Figure:
    life, age, posterior = (
        analysis.lives.effective,
        analysis.decision.planned[0],
        analysis.lives.posterior,
    )
    time = np.linspace(0, max(analysis.life.reach, min(3 * age, 2 * analysis.life.reach)), 160)
    canvas = Canvas(
        "reliability_with_plan",
        say,
        age_title(say, "axis.running"),
        say("axis.no_failure"),
        height=300,
    )
    canvas.line(
        time,
        reliability_under_plan(life, np.inf, time)[0],
        MUTED,
        say("action.run_to_failure"),
        dash="dot",
    )
    if np.isfinite(today := analysis.decision.today[0]):
        canvas.line(
            time,
            reliability_under_plan(life, today, time)[0],
            TODAY,
            say("chart.today_age", age=today),
            dash="dash",
        )
    band = (
        posterior.band(reliability_under_plan(posterior.lives, age, time))
        if analysis.uncertain
        else None
    )
    canvas.curve(
        Curve(time, reliability_under_plan(life, age, time)[0], band), PLAN, say("policy.plan")
    )
    canvas.y.update(tickformat=".0%", hoverformat=".1%", range=[0, 1.02])
    return canvas.figure()


def tornado(analysis: ComponentAnalysis, say: Wording) -> go.Figure | None:
    """There is none where no swing makes replacement pay."""
    saving, sensitivities = analysis.sensitivities()
    ends = [value for swing in sensitivities for value in swing.savings]
    if not np.abs(ends).max() > 1e-4:
        return None
    canvas = Canvas("tornado", say, say("axis.share_saved"), height=300)
    places = canvas.rows([say(f"swing.{swing.name}") for swing in sensitivities])
    for side, name, colour in ((0, "chart.lower", QUIET), (1, "chart.higher", PLAN)):
        hover = [
            say("chart.swing", saving=swing.savings[side], age=swing.ages[side])
            for swing in sensitivities
        ]
        lengths = [swing.savings[side] - saving for swing in sensitivities]
        canvas.add(
            "bar",
            say(name, share=SWING),
            hover,
            x=lengths,
            y=places,
            base=saving,
            orientation="h",
            marker={"color": colour},
        )
    canvas.rule("x", saving, INK, "solid")
    canvas.x.update(tickformat=".0%", range=[min(ends) - 0.02, max(ends) + 0.02])
    canvas.layout.update(barmode="group", bargap=0.25)
    return canvas.figure()


def yearly_spread(figure: str, trials: Mapping[str, SimulatedYears], say: Wording) -> go.Figure:
    years = np.concatenate([trial.years for trial in trials.values()])
    scale = Scale.of_money(years.max(), say) if figure == "cost" else Scale(1, "")
    step = (
        max(np.ceil(np.ptp(years) / 30), 1)
        if figure == "failures"
        else max(np.ptp(years) / 24, 1e-9)
    )
    edges = np.arange(years.min() - step / 2, years.max() + step, step)
    canvas = Canvas(
        "yearly_spread",
        say,
        scale.titled(say(f"yearly.{figure}")),
        say("axis.share_of_years"),
        height=280,
    )
    for (policy, trial), colour in zip(trials.items(), (TODAY, PLAN), strict=True):
        shares = np.histogram(trial.years, edges)[0] / len(trial.years)
        middles = (edges[:-1] + step / 2) / scale.divisor
        canvas.add(
            "bar",
            say(f"policy.{policy}"),
            map(say.percent, shares),
            x=middles,
            y=shares,
            marker={"color": faded(colour, 0.65)},
        )
    canvas.y.update(tickformat=".0%")
    canvas.layout.update(barmode="overlay", bargap=0.05)
    return canvas.figure()


def block_curve(analysis: ComponentAnalysis, say: Wording) -> go.Figure | None:
    """Total downtime by the block model, on the best fit. It needs both times."""
    consequences, life = analysis.consequences, analysis.lives.effective
    downtime = consequences.downtime
    times = downtime.planned * consequences.per_minute, downtime.failure * consequences.per_minute
    (interval,), (least,) = least_downtime_interval(life, *times)
    if np.isnan(interval):
        return None
    ages = np.append(analysis.ages, np.inf)
    *down, if_left = total_downtime(life, ages[None], *times)[0]
    x_title = age_title(say, "axis.block_interval")
    canvas = Canvas("block_curve", say, x_title, say("axis.loss_downtime"), height=300)
    canvas.line(analysis.ages, np.array(down), PLAN)
    _run_to_failure(canvas, ages[-2], if_left)
    if np.isfinite(interval):
        name = say("replacement.block_best", interval=interval, share=least)
        canvas.mark(interval, least, PLAN, name)
    top = max(1.5 * if_left, 1.25 * min(down))
    canvas.y.update(range=[0, top], tickformat=".3~%", hoverformat=".3~%")
    return canvas.figure()
