"""What there is to say of the machines, of the parts and of the store."""

from collections import Counter
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ...i18n import Text, Wording
from ...model.results.advice import Action
from ...model.results.component import ComponentPlan, Level
from ...planning.plan import Plan
from ..machine_summary import machine_summary
from ..sentences import Headline, yearly_headlines
from ..store_briefing import StoreBriefing
from .part_losses import PartLosses
from .savings import Savings, certainty

_MOST_ENTRIES, _MOST_DANGERS = 5, 3


class Subject(StrEnum):
    MACHINES = "machines"
    PARTS = "parts"
    STORE = "store"


class Entry(NamedTuple):
    """One thing to do or to look into."""

    name: str
    sentence: str
    figure: str


@dataclass(frozen=True)
class Section:
    """`lines` add to the answer. Its headings are under `overview.` in the catalogue."""

    subject: Subject
    answer: str
    headlines: list[Headline]
    entries: list[Entry]
    lines: list[str]


def machines_section(plan: Plan, say: Wording) -> Section | None:
    if not (summary := machine_summary(plan.view.machines, say)):
        return None
    entries = [Entry(*finding.entry) for finding in summary.findings]
    lines = [summary.losses] if summary.losses else []
    return Section(Subject.MACHINES, summary.answer, summary.headlines, entries, lines)


def store_section(plan: Plan, say: Wording) -> Section | None:
    if not (room := plan.view.storeroom):
        return None
    store = StoreBriefing(room, say)
    entries = [Entry(*entry) for entry in store.look_into(_MOST_ENTRIES)]
    return Section(Subject.STORE, store.answer(), store.headlines(), entries, store.reading())


def parts_section(savings: Savings) -> Section | None:
    plan, say = savings.plan, savings.say
    if not (parts := [part for part in plan.components if part.level is Level.PART]):
        return None
    tasks, losses = _tasks(parts, plan, say), PartLosses(plan, say)
    answer = savings.headline or _stock_saving(plan, say) or losses.answer() or tasks
    entries = _dangers(parts, say) + (_gains(savings) if savings.headline else _worst(losses))
    lines = [tasks] if answer != tasks and len(parts) > 1 else []
    if answer == tasks and len(parts) == 1:
        entries = []
    return Section(Subject.PARTS, answer, _headlines(plan, say), entries, lines)


def _stock_saving(plan: Plan, say: Wording) -> str:
    store = plan.store
    if store and store.today and store.compared:
        saving = store.today.yearly_cost - store.compared.yearly_cost
        if saving > 0.02 * store.today.yearly_cost:
            return say("overview.stock_saves", amount=saving)
    return ""


def _tasks(parts: list[ComponentPlan], plan: Plan, say: Wording) -> str:
    if len(parts) == 1:
        return f"{parts[0].key}: {say(parts[0].advice.reason)}"
    counts = Counter(part.advice.task for part in parts)
    tasks = [Text(f"overview.count.{task}", count=count) for task, count in counts.most_common()]
    assumed = any(part.advice.assumed for part in parts)
    key = "overview.tasks_assumed" if assumed else "overview.tasks"
    return say(key, count=len(parts), tasks=tasks, ratio=plan.settings.assumed_ratio)


def _headlines(plan: Plan, say: Wording) -> list[Headline]:
    shown = yearly_headlines(plan.summary, say)
    if store := plan.store:
        today = (
            say("against_today", value=say.money(store.today.yearly_cost)) if store.today else ""
        )
        cost = say.money((store.compared or store.plan).yearly_cost)
        shown.append(Headline(say("column.yearly_stock_cost"), cost, today))
    if plan.view.ranking.by and len(plan.components) > 1:
        critical = say.number(int(plan.view.ranking.critical.sum()))
        of_all = say("overview.of_all", count=len(plan.components))
        shown.append(Headline(say("criticality.critical_components"), critical, of_all))
    return shown[:4]


def _dangers(parts: list[ComponentPlan], say: Wording) -> list[Entry]:
    """No saving outranks these."""
    dangers = [part for part in parts if part.advice.action is Action.REDESIGN]
    return [_entry(part, say("field.safety"), say) for part in dangers[:_MOST_DANGERS]]


def _gains(savings: Savings) -> list[Entry]:
    say, parts = savings.say, savings.plan.components
    return [
        _entry(parts[row], say(f"overview.a_year.{certainty(change)}", amount=amount), say)
        for row, change in savings.largest(_MOST_ENTRIES)
        for amount in [savings.amount(change.saving)]
    ]


def _worst(losses: PartLosses) -> list[Entry]:
    say, components = losses.say, losses.plan.components
    return [
        _entry(components[row], say(losses.share([row])), say)
        for row in losses.rows[:_MOST_ENTRIES]
        if components[row].advice.action is not Action.REDESIGN
    ]


def _entry(part: ComponentPlan, figure: str, say: Wording) -> Entry:
    return Entry(str(part.key), say(part.advice.reason), figure)
