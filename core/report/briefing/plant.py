"""The whole plant in a page: the answer, what is due, and what the plan rests on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...i18n import Text, Wording
from ...model.notes import Note
from ...model.results.component import ComponentPlan
from ...planning.plan import Plan
from ...planning.schedule.jobs import RISK_DAYS
from .next_inputs import NextInput, next_inputs
from .savings import Savings
from .sections import Entry, Section, machines_section, parts_section, store_section

_MOST_CAVEATS = 3
# The notes that an open question about the same file says again.
_ASKED = (
    "unknown_kinds_as_failures",
    "unknown_kinds_as_other",
    "empty_kind",
    "unit_assumed",
    "unit_doubted",
)
_ASSUMED = ("cost_from_log", "few_failures", "one_unit")
# The notes that can change a decision, the likeliest to do so first.
_WEIGHTY = (
    *_ASKED[:2],
    "failures_begin_late",
    "stray_records",
    "stray_machine_records",
    "published_dearer",
    "counts_disagree",
    "hidden_unknown",
    "trend_worsening",
    "assumed_ratio",
    *_ASSUMED,
)


@dataclass(frozen=True)
class Briefing:
    plan: Plan
    say: Wording

    @cached_property
    def savings(self) -> Savings:
        return Savings(self.plan, self.say)

    @cached_property
    def sections(self) -> list[Section]:
        """The one that the data supports best comes first. A trivial saving never leads."""
        machines, parts = machines_section(self.plan, self.say), parts_section(self.savings)
        store = store_section(self.plan, self.say)
        ordered = (parts, machines, store) if self.savings.headline else (machines, parts, store)
        return [section for section in ordered if section]

    def answer(self) -> str:
        return self.sections[0].answer if self.sections else self.say("overview.empty")

    def provisional(self) -> str:
        """Why the plan is provisional. Empty once no weighty question is open."""
        weighty = [question for question in self.plan.questions if question.weighty]
        if not weighty:
            return ""
        return self.say("overview.provisional", count=len(weighty), question=weighty[0].text)

    def next_inputs(self) -> list[NextInput]:
        return next_inputs(self.plan)

    def by_importance(self) -> list[ComponentPlan]:
        """Those that gain most, if the plan saves much; then by the measure of the ranking."""
        components, ranking = self.plan.components, self.plan.view.ranking
        most = len(components) if self.savings.headline else 0
        gains = [components[row] for row, _ in self.savings.largest(most)]
        weight = ranking.measures[ranking.by] if ranking.by else np.zeros(len(components))
        rest = (components[row] for row in np.argsort(-np.nan_to_num(weight), kind="stable"))
        return list({part.key: part for part in (*gains, *rest)}.values())

    def notes(self) -> list[Note]:
        """Those that can change a decision, then the other warnings, then the rest."""
        places = {code: place for place, code in enumerate(_WEIGHTY)}
        return sorted(
            self.plan.notes,
            key=lambda note: (places.get(note.code, len(places)), note.level != "warning"),
        )

    def unasked_notes(self) -> list[Note]:
        """For a place that also shows the questions."""
        asked = {question.source for question in self.plan.questions}
        return [note for note in self.notes() if not (note.code in _ASKED and note.source in asked)]

    def caveats(self) -> list[str]:
        """What rests on assumptions, and what the figures leave out."""
        say, notes = self.say, self.unasked_notes() if self.provisional() else self.notes()
        weighty = [note for note in notes if note.code in _ASSUMED or note.level == "warning"]
        lines = [_with_source(note, say) for note in weighty[:_MOST_CAVEATS]]
        if others := sum(note.level == "warning" for note in weighty[_MOST_CAVEATS:]):
            lines.append(say("overview.other_warnings", count=others))
        return [*self._saving_caveats(), *lines]

    def _saving_caveats(self) -> list[str]:
        say, savings, count = self.say, self.savings, len(self.plan.components)
        if not (total := savings.total) or not savings.largest(1):
            return []
        lines = [
            say(f"overview.not_firm.{kind}", amount=savings.amount_of(saving.mean))
            for kind, saving in (("trial", total.trial), ("assumed", total.assumed))
            if saving.mean > 0 and savings.noticeable(saving)
        ]
        if savings.headline and total.components < count:
            lines.append(say("overview.coverage", count=total.components, all=count))
        return lines

    def due(self) -> str:
        """The work of the next days, in one sentence."""
        if self.plan.view.schedule.empty:
            return self.say("schedule.nothing")
        jobs = self._soon
        overdue, orders = int(jobs["overdue"].sum()), int((jobs["task"] == "order").sum())
        counts = {
            "more_jobs" if overdue else "jobs": len(jobs) - overdue - orders,
            "orders": orders,
        }
        due = [
            Text(f"schedule.count.{name}", count=count) for name, count in counts.items() if count
        ]
        late = self.say(
            f"schedule.{'late' if overdue else 'not_late'}", today=self.plan.today, count=overdue
        )
        soon = "schedule.soon" if due else "schedule.none_soon"
        return f"{late} {self.say(soon, due=due, count=len(jobs) - overdue, days=RISK_DAYS)}"

    def next_jobs(self, most: int = 4) -> list[Entry]:
        """Of the work that is overdue or due soon, that whose part is likeliest to fail."""
        say, jobs = self.say, self._soon.dropna(subset="failure_chance")
        jobs = jobs.drop_duplicates(["group", "component", "asset"])
        entries = []
        for job in jobs.nlargest(most, "failure_chance").to_dict("records"):
            due = Text("schedule.was_due" if job["overdue"] else "schedule.is_due", due=job["due"])
            name = " · ".join(filter(None, [job["component"], job["asset"]]))
            task = say(f"task.{job['task']}")
            risk = say("schedule.risk", chance=say.chance(job["failure_chance"]), days=RISK_DAYS)
            entries.append(Entry(name, f"{task}. {say(due)}", risk))
        return entries

    @cached_property
    def _soon(self) -> pd.DataFrame:
        jobs = self.plan.view.schedule
        return jobs[jobs["due"] <= pd.Timestamp(self.plan.today) + pd.Timedelta(days=RISK_DAYS)]


def _with_source(note: Note, say: Wording) -> str:
    return f"{say(note.text)} ({note.source})" if note.source else say(note.text)
