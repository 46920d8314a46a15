"""A life and its checks, in words."""

from ...i18n import Text, Wording
from ...model.results.component import ComponentPlan, Level
from ...model.results.life import Checks, Fit, Rate
from ...planning.analysis.component import ComponentAnalysis
from .basics import Headline, values_of

_STEADY_SIGMA = 0.6  # up to it, a lognormal's hazard rises until three lives in four have ended
_SIGNIFICANT = 0.05


def life_answer(component: ComponentPlan, wearing: bool, say: Wording) -> str:
    """`wearing` is whether the fitted hazard rises over most of the life."""
    life = component.life
    if life is None:
        return _rate_answer(component, say)
    pattern = Text(f"life.pattern.{_pattern(life, wearing)}")
    if life.mean is None:
        return say("life.answer_no_mean", b10=life.b10, pattern=pattern)
    return say("life.answer", mean=life.mean, pattern=pattern)


def _rate_answer(component: ComponentPlan, say: Wording) -> str:
    rate, basis = component.rate, component.basis
    if component.level == Level.MACHINE and rate and rate.value:
        return say("life.machine", mean=1 / rate.value)
    if rate and rate.value and basis and basis.current_age:
        return say("life.rate_under_policy", age=basis.current_age, mean=1 / rate.value)
    if rate and rate.value:
        return say("life.rate_only", mean=1 / rate.value)
    if component.failures == 0 and basis and basis.current_age and basis.oldest_age:
        return say("life.replaced_first", oldest=basis.oldest_age)
    if rate and rate.high:
        return say("life.rate_bound", low=1 / rate.high)
    return say(component.advice.reason)


def _pattern(life: Fit, wearing: bool) -> str:
    if life.distribution == "weibull":
        shape = life.parameters["shape"]
        low, high = life.bounds.get("shape", (shape, shape))
        unsure = "maybe_wear" if shape > 1.25 else "maybe_early" if shape < 0.8 else "random"
        return "wear" if low > 1 else "early" if high < 1 else unsure
    if life.distribution != "lognormal":
        return "wear" if life.distribution == "normal" else "random"
    if not wearing:
        return "scattered"
    sigma = life.parameters["sigma"]
    if sigma > _STEADY_SIGMA:
        return "levels_off"
    return "wear" if life.bounds.get("sigma", (sigma, sigma))[1] < 0.8 else "maybe_wear"


def life_headlines(component: ComponentPlan, say: Wording, repaired: int = 0) -> list[Headline]:
    """`repaired` counts the failures that ended no life."""
    life, basis = component.life, component.basis
    suspended = component.suspensions and component.level == Level.PART
    detail = say("life.suspensions", count=component.suspensions) if suspended else ""
    if repaired and component.level == Level.PART:
        detail = say("life.repaired", count=repaired)
    failures = Headline(say("column.failures"), say.number(component.failures), detail)
    counted = [] if component.failures is None else [failures]
    if life is None:
        return counted + _rate_headlines(component.rate, say)

    def within(name: str) -> str:
        low, high = life.bounds.get(name, (None, None))
        return say("life.bounds", low=low, high=high) if low and high else ""

    if life.mean is None:
        oldest = say("life.oldest", age=basis.oldest_age) if basis else ""
        mean = Headline(say("life.mean"), say("life.not_known"), oldest)
    else:
        mean = Headline(say("life.mean"), say.span(life.mean), within("mean"))
    b10 = Headline(say("life.b10"), say.span(life.b10), within("b10"))
    return [mean, b10, _family_headline(life, say), *counted]


def _rate_headlines(rate: Rate | None, say: Wording) -> list[Headline]:
    if not (rate and rate.value):
        return []
    bounds = ""
    if rate.low and rate.high:
        bounds = say("life.bounds", low=1 / rate.high, high=1 / rate.low)
    return [Headline(say("life.mtbf"), say.span(1 / rate.value), bounds)]


def repair_headlines(analysis: ComponentAnalysis, say: Wording) -> list[Headline]:
    if (repair := analysis.result.repair) is None:
        return []
    return [
        Headline(say("life.mean_repair"), say.minutes(repair.mean)),
        Headline(say("life.long_repair"), say.minutes(analysis.repair.life.quantile(0.9)[0])),
        _family_headline(repair, say),
        Headline(say("life.repairs_timed"), say.number(analysis.repair.samples.failures[0], 9)),
    ]


def _family_headline(fit: Fit, say: Wording) -> Headline:
    label = say("life.typed" if fit.typed else "field.distribution")
    return Headline(label, say(f"choice.{fit.distribution}"), values_of(fit, say))


def trend_reading(checks: Checks, say: Wording) -> str:
    if checks.laplace_p is None:
        return say("life.trend_untested")
    unconfirmed = "unconfirmed" if checks.laplace_p < _SIGNIFICANT else "none"
    return say(
        "life.laplace",
        verdict=Text(f"life.trend.{checks.trend or unconfirmed}"),
        u=checks.laplace,
        p=checks.laplace_p,
        growth=checks.crow_amsaa_shape,
    )
