"""What every subject shares."""

import math
from dataclasses import dataclass

from ...i18n import Text, Wording
from ...model.project import WhatIf
from ...model.results.advice import Action, Advice, Outcome, Task
from ...model.results.component import ComponentPlan
from ...model.results.life import Fit
from ...planning.schedule.rounding import interval_text
from ...planning.summary import Summary

_SYMBOLS = {"shape": "β", "scale": "η", "mu": "μ", "sigma": "σ", "mean": "MTTF"}


@dataclass(frozen=True)
class Headline:
    """One of the few large figures at the top of a page."""

    label: str
    value: str
    detail: str = ""


def yearly_headlines(year: Outcome | Summary, say: Wording) -> list[Headline]:
    """Cost, downtime and failures under the plan beside today's, as far as they are known."""
    figures = (
        ("yearly.cost", year.cost, say.money),
        ("yearly.downtime", year.downtime_hours, say.number),
        ("yearly.failures", year.failures, say.number),
    )
    return [
        against_today(say(label), write(change.plan), write(change.today), say)
        for label, change, write in figures
        if change
    ]


def against_today(label: str, plan: str, today: str, say: Wording) -> Headline:
    return Headline(label, plan, say("as_today" if plan == today else "against_today", value=today))


def parameters_of(fit: Fit, say: Wording) -> str:
    return f"{say(f'choice.{fit.distribution}')} ({values_of(fit, say)})"


def values_of(fit: Fit, say: Wording) -> str:
    return "; ".join(
        f"{_SYMBOLS[name]} {say.number(value)}" for name, value in fit.parameters.items()
    )


def every(length: float | None, unit: str = "days") -> Text | None:
    """An interval that stands alone, in a cell or a headline: Every 5 weeks."""
    if length is None or not math.isfinite(length):
        return None
    return Text("interval.every", every=interval_text(length, unit))


def issued_interval(advice: Advice, time_unit: str) -> tuple[float | None, str]:
    """The round interval of the advised task, or failing that the exact one, and its unit."""
    if advice.age:
        return advice.round_age or advice.age, time_unit
    return advice.round_interval or advice.interval, "days"


def task_of(component: ComponentPlan, say: Wording) -> str:
    """The advice in a few words."""
    advice = component.advice
    by_age = advice.action in (Action.REPLACE, Action.RUN_TO_FAILURE)
    if advice.reason.key == "reason.chosen_age" and by_age and component.outcome:
        return say("interval.as_set", every=interval_text(component.outcome.age, say.time_unit))
    length, unit = issued_interval(advice, say.time_unit)
    if not length:
        task = say(f"action.{advice.task}")
    elif advice.task in (Task.KEEP, Task.TRIAL, Task.INVESTIGATE) and advice.age:
        task = say(f"interval.{advice.task}", every=interval_text(length, unit))
    else:
        task = say(
            "task.every", task=Text(f"task.{advice.action}"), every=interval_text(length, unit)
        )
    return say("task.assumed", task=task) if advice.assumed else task


def what_if_lines(what_if: WhatIf, say: Wording) -> list[str]:
    def written(value: object) -> str:
        if isinstance(value, str):
            return say(f"choice.{value}") if say.has(f"choice.{value}") else value
        return say.number(value, 6) if isinstance(value, int | float) else str(value)

    by_owner = {say("scenarios.plant"): what_if.settings} | {
        str(key): values for key, values in what_if.components.items()
    }
    return [
        f"{owner} · {say(f'field.{name}')}: {written(value)}"
        for owner, values in by_owner.items()
        for name, value in values.items()
    ]
