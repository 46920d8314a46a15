"""The task and the inspection interval, in words."""

from ...i18n import Wording
from ...model.results.advice import Action
from ...model.results.component import ComponentPlan
from ...planning.analysis.component import ComponentAnalysis
from ...planning.schedule.rounding import interval_text
from .basics import Headline, every, issued_interval


def inspection_answer(component: ComponentPlan, say: Wording) -> str:
    """An interval from a warning time or a hidden failure comes before the frequency model's."""
    advice, inspection = component.advice, component.inspection
    if advice.interval or (inspection is None and advice.action == Action.FIND_FAILURE):
        return say(advice.reason)
    if inspection is None:
        return say("inspection.no_interval")
    issued = inspection.round_interval or inspection.interval
    return say("inspection.answer", every=interval_text(issued))


def inspection_headlines(component: ComponentPlan, say: Wording) -> list[Headline]:
    advice, inspection = component.advice, component.inspection
    how_often = every(*issued_interval(advice, say.time_unit))
    shown = [
        Headline(
            say("column.task"), say(f"action.{advice.task}"), say(how_often) if how_often else ""
        )
    ]
    if advice.interval:
        detail = say(f"inspection.limit.{advice.action}")
        shown.append(Headline(say("inspection.longest"), say.days(advice.interval), detail))
    elif inspection:
        times = say("inspection.times", count=inspection.per_month)
        shown.append(Headline(say("inspection.interval"), say.days(inspection.interval), times))
    if advice.action == Action.FIND_FAILURE:
        return shown
    if inspection:
        share = say.percent(inspection.availability, 4)
        shown.append(Headline(say("column.inspection_availability"), share, "1 − D(n)"))
    if component.availability is not None:
        formula = "(1 − D(t)) (1 − D(n))" if inspection else "1 − D(t)"
        share = say.percent(component.availability, 4)
        shown.append(Headline(say("column.availability"), share, formula))
    return shown


def task_questions(analysis: ComponentAnalysis, say: Wording) -> list[tuple[str, str, str]]:
    """The RCM questions in order, with their answers, up to the one that settles the task."""
    advice, modes = analysis.result.advice, analysis.fleet.modes
    by_age = advice.action == Action.REPLACE
    answers = {
        Action.FIND_FAILURE: bool(modes.hidden[0]),
        Action.INSPECT: bool(modes.warning_days[0] > 0),
        Action.REPLACE: by_age if by_age or analysis.result.life else None,
        Action.REDESIGN: bool(modes.safety[0]),
    }
    rows = []
    for action, answer in answers.items():
        written = say({True: "yes", False: "no", None: "life.not_known"}[answer])
        rows.append((say(f"inspection.question.{action}"), written, ""))
        if action == advice.action:
            break
    return [*rows, (say(f"action.{advice.task}"), say(advice.reason), "")]
