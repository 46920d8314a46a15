"""The plain sentences and headline figures about one component."""

import math
from dataclasses import dataclass

from ..life.goodness import SIGNIFICANCE, anderson_darling, mann
from ..policy.replacement import Halving
from ..project import WhatIf
from ..results import Checks, ComponentPlan, Fit, Spares
from ..wording import Text, Wording
from ..working import Observed, Working

_SYMBOLS = {"shape": "β", "scale": "η", "mu": "μ", "sigma": "σ", "mean": "MTTF"}


@dataclass(frozen=True)
class Headline:
    """One of the few large figures at the top of a page."""

    label: str
    value: str
    detail: str = ""


def parameters_of(fit: Fit, say: Wording) -> str:
    return f"{say(f'choice.{fit.distribution}')} ({_values_of(fit, say)})"


def _values_of(fit: Fit, say: Wording) -> str:
    return "; ".join(
        f"{_SYMBOLS[name]} {say.number(value)}" for name, value in fit.parameters.items()
    )


def task_of(each: ComponentPlan, say: Wording) -> str:
    """The advice in a few words."""
    advice = each.advice
    if advice.age:
        task = say("task.every", task=Text("task.replace"), every=say.span(advice.age))
    elif advice.interval:
        task = say(
            "task.every", task=Text(f"task.{advice.action}"), every=say.days(advice.interval)
        )
    else:
        task = say(f"action.{advice.action}")
    return say("task.assumed", task=task) if advice.assumed else task


def life_answer(each: ComponentPlan, wearing: bool, say: Wording) -> str:
    """`wearing` is whether the fitted hazard rises over most of the life."""
    life, rate = each.life, each.rate
    if life is None:
        if rate and rate.high and rate.low:
            return say("life.rate_only", mean=1 / rate.value, low=1 / rate.high, high=1 / rate.low)
        return (
            say("life.rate_bound", low=1 / rate.high)
            if rate and rate.high
            else say(each.advice.reason)
        )
    low, high = life.bounds.get("shape", [life.parameters.get("shape", 1.0)] * 2)
    if life.distribution == "weibull":
        shape = life.parameters["shape"]
        unsure = "maybe_wear" if shape > 1.25 else "maybe_early" if shape < 0.8 else "random"
        pattern = "wear" if low > 1 else "early" if high < 1 else unsure
    elif life.distribution == "lognormal":
        sure = life.bounds.get("sigma", [life.parameters["sigma"]] * 2)[1] < 0.8
        pattern = ("wear" if sure else "maybe_wear") if wearing else "scattered"
    else:
        pattern = "wear" if life.distribution == "normal" else "random"
    return say("life.answer", mean=life.mean, pattern=Text(f"life.pattern.{pattern}"))


def life_headlines(each: ComponentPlan, say: Wording) -> list[Headline]:
    seen = Headline(
        say("column.failures"),
        say.number(each.failures),
        say("life.suspensions", count=each.suspensions),
    )
    if (life := each.life) is None:
        return [seen]

    def within(name: str) -> str:
        return (
            say("life.bounds", **dict(zip(("low", "high"), life.bounds[name], strict=True)))
            if life.bounds
            else ""
        )

    return [
        Headline(say("life.mean"), say.span(life.mean), within("mean")),
        Headline(say("life.b10"), say.span(life.b10), within("b10")),
        _family_headline(life, say),
        *([] if each.failures is None else [seen]),
    ]


def repair_headlines(working: Working, say: Wording) -> list[Headline]:
    if (repair := working.result.repair) is None:
        return []
    return [
        Headline(say("life.mean_repair"), say.minutes(repair.mean)),
        Headline(say("life.long_repair"), say.minutes(working.repair.life.quantile(0.9)[0])),
        _family_headline(repair, say),
        Headline(say("life.repairs_timed"), say.number(working.repair.samples.failures[0], 9)),
    ]


def _family_headline(fit: Fit, say: Wording) -> Headline:
    label = say("life.typed" if fit.typed else "field.distribution")
    return Headline(label, say(f"choice.{fit.distribution}"), _values_of(fit, say))


def tests_reading(observed: Observed, checks: Checks | None, say: Wording) -> list[str]:
    """The tests of fit and, given the `checks` of a life, of trend."""
    spacings = mann(observed.samples)
    m, s, critical = spacings.m[0], spacings.s[0], spacings.critical[0]
    lines = [
        say(
            "life.mann_rejects" if m > critical else "life.mann_accepts",
            m=m,
            s=s,
            critical=critical,
        )
    ]
    (statistic,), (p,) = anderson_darling(observed.samples, observed.life.family)
    if not math.isnan(p):
        lines.append(
            say("life.fit_poor" if p < SIGNIFICANCE else "life.fit_fine", statistic=statistic, p=p)
        )
    if checks and checks.laplace is None:
        lines.append(say("life.trend_untested"))
    elif checks:
        verdict = Text(f"life.trend.{checks.trend or 'none'}")
        lines.append(
            say(
                "life.laplace",
                verdict=verdict,
                u=checks.laplace,
                p=checks.laplace_p,
                growth=checks.crow_amsaa_shape,
            )
        )
    return lines


def loss_of(value: float | None, criterion: str, say: Wording) -> str:
    if criterion == "downtime":
        return say("replacement.share_down", share=value)
    return say("replacement.cost_rate", cost=value, per=Text(f"per.{say.time_unit}"))


def replacement_headlines(each: ComponentPlan, say: Wording) -> list[Headline]:
    advice, outcome, replacement = each.advice, each.outcome, each.replacement
    if replacement is None:
        return []
    near = ""
    if advice.near_low:
        key = "replacement.near" if advice.near_high else "replacement.near_open"
        near = say(key, low=advice.near_low, high=advice.near_high)
    shown = [
        Headline(
            say("replacement.advised_age"),
            say.span(advice.age) if advice.age else say("replacement.none"),
            near,
        )
    ]
    if outcome:
        for label, change, write in (
            ("yearly.cost", outcome.cost, say.money),
            ("yearly.downtime", outcome.downtime_hours, say.number),
            ("yearly.failures", outcome.failures, say.number),
        ):
            if change:
                shown.append(
                    Headline(
                        say(label),
                        write(change.plan),
                        say("against_today", value=write(change.today)),
                    )
                )
    return shown


def replacement_reading(each: ComponentPlan, say: Wording) -> list[str]:
    """How sure the advice is, and what would change it."""
    advice, replacement, lines = each.advice, each.replacement, []
    if replacement is None or each.life is None:
        return []
    by_age = advice.action in ("replace", "run_to_failure")
    if by_age and advice.confidence is not None and not each.life.typed:
        if advice.age_low:
            key = "replacement.interval" if advice.age_high else "replacement.interval_open"
            lines.append(say(key, low=advice.age_low, high=advice.age_high))
        if advice.action == "run_to_failure":
            lines.append(say("replacement.little_gain", chance=advice.confidence))
        best, advised = replacement.optimal_age, advice.age
        differs = abs(best / advised - 1) > 0.1 if best and advised else best != advised
        if differs and advice.cap_price is None:
            lines.append(
                say(
                    "replacement.differs",
                    best=say.span(best) if best else say("replacement.not_at_all"),
                )
            )
    if advice.break_even_ratio:
        lines.append(
            say("replacement.break_even", ratio=advice.break_even_ratio, now=replacement.ratio)
        )
    else:
        lines.append(say("replacement.no_break_even"))
    current, if_left = replacement.current_value, replacement.run_to_failure_value
    if current and if_left:
        loss = loss_of(current, replacement.criterion, say)
        lines.append(
            say(
                "replacement.today", age=replacement.current_age, loss=loss, times=current / if_left
            )
        )
    if replacement.true_value and replacement.true_value != replacement.value and if_left:
        claimed, true = (
            loss_of(v, replacement.criterion, say)
            for v in (replacement.value, replacement.true_value)
        )
        lines.append(
            say(
                "replacement.published",
                claimed=claimed,
                true=true,
                times=replacement.true_value / if_left,
            )
        )
    return lines


def bisection_reading(working: Working, steps: list[Halving], say: Wording) -> str:
    """A lognormal's second root is a maximum, and its first may still lose to running to failure."""
    if not steps:
        return say("replacement.no_sign_change")
    root, optimum = steps[-1].middle, working.decision.exact_optimum[0]
    found = steps[-1].low <= optimum <= steps[-1].high
    return say(
        "replacement.root" if found else "replacement.false_root",
        root=say.number(root, 6),
        count=len(steps),
    )


def spares_answer(spares: Spares, say: Wording) -> str:
    q, r, days = spares.order_quantity, spares.reorder_point, spares.end - spares.start
    if q is None or r is None:
        return say("spares.demand_only", demand=spares.demand, days=days)
    key = {(1, -1): "keep_none", (1, 0): "keep_one"}.get((q, r), "on_need" if r < 0 else "order")
    policy = say(f"spares.{key}", q=q, r=r)
    if spares.planned_demand:
        policy = say("spares.order_beside_plan" if r >= 0 else "spares.only_for_plan", q=q, r=r)
    if not (spares.cost and spares.current_cost):
        return policy
    saving = spares.current_cost.total - spares.cost.total
    if (q, r) == (spares.current_q, spares.current_r):
        return say("spares.as_today", policy=policy)
    return say(
        "spares.saves" if saving >= 0 else "spares.costs",
        policy=policy,
        amount=abs(saving),
        days=days,
    )


def spares_headlines(spares: Spares, say: Wording) -> list[Headline]:
    split = say("spares.split", planned=spares.planned_demand, failures=spares.failure_demand)
    shown = [
        Headline(
            say("spares.demand", days=spares.end - spares.start), say.number(spares.demand), split
        )
    ]
    if spares.cost is None:
        return shown

    def company(value: str) -> str:
        return say("against_today", value=value) if spares.current_cost else ""

    def policy(q: int | None, r: int | None) -> str:
        return f"{say.number(q)} / {say.number(r)}"

    theirs = spares.current_cost.total if spares.current_cost else None
    return [
        *shown,
        Headline(
            say("spares.policy"),
            policy(spares.order_quantity, spares.reorder_point),
            company(policy(spares.current_q, spares.current_r)),
        ),
        Headline(
            say("column.stock_cost"), say.money(spares.cost.total), company(say.money(theirs))
        ),
        Headline(
            say("column.fill_rate"),
            say.percent(spares.fill_rate),
            company(say.percent(spares.current_fill_rate)),
        ),
    ]


def inspection_answer(each: ComponentPlan, say: Wording) -> str:
    """An interval from a warning time or a hidden failure comes before the frequency model's."""
    if each.advice.interval or each.inspection is None:
        return say(each.advice.reason)
    return say("inspection.answer", interval=each.inspection.interval)


def task_questions(working: Working, say: Wording) -> list[tuple[str, str, str]]:
    """The RCM questions in order, with their answers, up to the one that settles the task."""
    advice, modes = working.result.advice, working.fleet.modes
    answers = {
        "find_failure": bool(modes.hidden[0]),
        "inspect": bool(modes.warning_days[0] > 0),
        "replace": advice.action == "replace" if working.result.life else None,
        "redesign": bool(modes.safety[0]),
    }
    rows = []
    for action, answer in answers.items():
        written = say({True: "yes", False: "no", None: "inspection.unknown"}[answer])
        rows.append((say(f"inspection.question.{action}"), written, ""))
        if action == advice.action:
            break
    return [*rows, (say(f"action.{advice.action}"), say(advice.reason), "")]


def what_if_lines(what_if: WhatIf, say: Wording) -> list[str]:
    def written(value: object) -> str:
        if isinstance(value, str):
            return say(f"choice.{value}") if say.has(f"choice.{value}") else value
        return say.number(value, 6) if isinstance(value, int | float) else str(value)

    owned = {say("scenarios.plant"): what_if.settings} | {
        str(key): own for key, own in what_if.components.items()
    }
    return [
        f"{owner} · {say(f'field.{name}')}: {written(value)}"
        for owner, own in owned.items()
        for name, value in own.items()
    ]
