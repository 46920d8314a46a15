"""The task and the inspection interval, in words."""

from ...results import ComponentPlan
from ...wording import Wording
from ...working import Working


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
