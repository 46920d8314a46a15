"""Replacement advice, in words."""

import math

from ...i18n import Text, Wording
from ...maintenance.age_replacement import Halving
from ...model.results.advice import Action, Advice, Replacement, Task
from ...model.results.component import ComponentPlan
from ...planning.analysis.component import ComponentAnalysis
from .basics import Headline, every, yearly_headlines


def loss_of(value: float | None, criterion: str, say: Wording) -> str:
    if criterion == "downtime":
        return say("replacement.share_down", share=value)
    return say("replacement.cost_rate", cost=value, per=Text(f"per.{say.time_unit}"))


def replacement_headlines(component: ComponentPlan, say: Wording) -> list[Headline]:
    advice, outcome = component.advice, component.outcome
    if component.replacement is None and not (advice.age or advice.confidence):
        return []
    if how_often := every(advice.round_age or advice.age, say.time_unit):
        task = advice.task if advice.task in (Task.KEEP, Task.TRIAL) else Task.REPLACE
        first = Headline(say(f"action.{task}"), say(how_often), _exact_age(advice, say))
    else:
        first = Headline(say("column.task"), say(f"action.{advice.task}"))
    return [first, *(yearly_headlines(outcome, say) if outcome else [])]


def _exact_age(advice: Advice, say: Wording) -> str:
    if advice.task == Task.TRIAL or not advice.near_low:
        rounded = advice.round_age and say.span(advice.round_age) != say.span(advice.age)
        return say("replacement.exact", age=advice.age) if rounded else ""
    key = "replacement.near" if advice.near_high else "replacement.near_open"
    return say(key, age=advice.age, low=advice.near_low, high=advice.near_high)


def today_reading(analysis: ComponentAnalysis, say: Wording) -> str:
    """What the plan takes as today's policy, and where that comes from."""
    today = analysis.lives.today
    if today.vague[0]:
        return say("replacement.today_vague")
    if math.isinf(today.age[0]):
        return say("replacement.today_none")
    key = "replacement.today_inferred" if today.inferred[0] else "replacement.today_given"
    return say(key, age=today.age[0])


def basis_reading(component: ComponentPlan, say: Wording) -> list[str]:
    """What the advice rests on, besides the part's lives."""
    basis, lines = component.basis, []
    if basis is None:
        return []
    if basis.like_parts and basis.borrowed_from:
        names = list(basis.borrowed_from)
        lines.append(say("replacement.borrowed", count=basis.like_parts, names=names))
    if len(basis.modes) > 1:
        lines.append(say("replacement.modes", count=len(basis.modes)))
    if basis.rework:
        lines.append(say("replacement.rework", count=basis.rework))
    if apart := basis.apart:
        key = "replacement.apart" if apart.age else "replacement.apart_no_age"
        lines.append(say(key, asset=apart.asset, share=apart.relative_life, age=apart.age))
    return lines


def replacement_reading(component: ComponentPlan, say: Wording) -> list[str]:
    """How sure the advice is, and what would change it."""
    advice, replacement, life = component.advice, component.replacement, component.life
    lines = basis_reading(component, say)
    if replacement is None or life is None:
        return lines
    exact = life.typed or (advice.confidence is None and advice.task != Task.KEEP)
    if not exact:
        lines += _uncertainty(advice, replacement, say)
    if advice.break_even_ratio:
        lines.append(
            say("replacement.break_even", ratio=advice.break_even_ratio, now=replacement.ratio)
        )
    else:
        lines.append(say("replacement.no_break_even"))
    return lines + (_comparisons(replacement, say) if exact else [])


def _uncertainty(advice: Advice, replacement: Replacement, say: Wording) -> list[str]:
    lines = []
    if advice.age_low:
        key = "replacement.interval" if advice.age_high else "replacement.interval_open"
        lines.append(say(key, low=advice.age_low, high=advice.age_high))
    if advice.action == Action.RUN_TO_FAILURE:
        lines.append(say("replacement.little_gain", chance=advice.confidence))
    best, advised = replacement.optimal_age, advice.age
    differs = abs(best / advised - 1) > 0.1 if best and advised else best != advised
    if differs and advice.cap_price is None:
        step_short = advice.task == Task.TRIAL and (best or math.inf) > (advised or 0)
        cautious = step_short or advice.task == Task.KEEP
        why = Text(f"replacement.differs.{advice.task if cautious else 'uncertain'}")
        key = "replacement.fit_says" if best else "replacement.fit_says_never"
        lines.append(say(key, best=best, why=why))
    return lines


def _comparisons(replacement: Replacement, say: Wording) -> list[str]:
    """Today's age, and a textbook formula's claim, against running to failure, on one life."""
    current, true = replacement.current_value, replacement.true_value
    if not (if_left := replacement.run_to_failure_value):
        return []
    lines = []
    if current and replacement.current_age:
        loss, age = loss_of(current, replacement.criterion, say), replacement.current_age
        lines.append(say("replacement.today", age=age, loss=loss, times=current / if_left))
    if true and true != replacement.value:
        claimed, exact = (
            loss_of(value, replacement.criterion, say) for value in (replacement.value, true)
        )
        lines.append(
            say("replacement.published", claimed=claimed, true=exact, times=true / if_left)
        )
    return lines


def bisection_reading(analysis: ComponentAnalysis, steps: list[Halving], say: Wording) -> str:
    """A lognormal's second root is a maximum, and its first may lose to running to failure."""
    if not steps:
        return say("replacement.no_sign_change")
    root, optimum = steps[-1].middle, analysis.decision.exact_optimum[0]
    found = steps[-1].low <= optimum <= steps[-1].high
    return say(
        "replacement.root" if found else "replacement.false_root",
        root=say.number(root, 6),
        count=len(steps),
    )
