"""Gives each column of a block its role, from its header and from its values."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..events.kinds import FAILURE
from .headings import EXACT, GOOD, ROLES, Heading
from .layout import Block
from .profiles import Profile
from .weighing import WHEN, weigh

IGNORE = "ignore"
CHOSEN = 1000.0


@dataclass
class Roles:
    """The column of each role in one table. `guessed` roles rest on the values alone."""

    table: str
    columns: dict[str, int] = field(default_factory=dict)
    scores: dict[str, float] = field(default_factory=dict)
    guessed: list[str] = field(default_factory=list)
    cost_shares: list[int] = field(default_factory=list)
    second_date: int | None = None

    def __contains__(self, role: str) -> bool:
        return role in self.columns

    def sure(self, *roles: str) -> int:
        """How many of these roles have a header that clearly names them."""
        return sum(self.scores.get(role, 0) >= GOOD for role in roles)

    def by_column(self) -> dict[int, str]:
        roles = dict.fromkeys(self.cost_shares, "cost")
        return roles | {position: role for role, position in self.columns.items()}

    def give(self, role: str, position: int, score: float = 0.0) -> None:
        self.columns[role], self.scores[role] = position, score
        if not score:
            self.guessed.append(role)


class Assigner:
    """`chosen` pairs roles with headers. A role with no header is to stay empty."""

    def __init__(self, block: Block, chosen: Sequence[tuple[str, str]]) -> None:
        self.block = block
        counts = block.cell_counts
        records = ~block.repeated & (counts >= min(2, np.median(counts) if len(counts) else 0))
        self.profiles = [Profile(column, records) for column in block.columns]
        self._barred = {role for role, header in chosen if not header}
        self._chosen = [
            (role, position)
            for role, header in chosen
            if (position := find_column(block.headings, header)) is not None
        ]

    def assign(self, table: str) -> Roles:
        roles = Roles(table)
        taken = {position for role, position in self._chosen if role == IGNORE}
        for role, position in self._chosen:
            if role == "cost" and table == "log":
                roles.cost_shares.append(position)
            elif role in ROLES[table] and role not in roles and position not in taken:
                roles.give(role, position, CHOSEN)
            taken.add(position)
        barred = self._barred | ({"cost", "price"} if roles.cost_shares else set())
        barred |= {"loose_kind", "breakdown"} if "kind" in barred or "kind" in roles else set()
        barred |= {"cost_share"} if "cost" in barred else set()
        offers = sorted(self._offers(table), key=lambda offer: -offer[0])
        shares = []
        for score, role, position in offers:
            if position in taken or role in roles or role in barred or role.endswith("clock"):
                continue
            taken.add(position)
            if role == "cost_share":
                shares.append(position)
            else:
                roles.give(role, position, score)
        if table == "log":
            if shares and not roles.sure("cost"):
                roles.columns.pop("cost", None)
                roles.cost_shares = shares
            self._complete_log(roles, offers, taken, barred)
        elif "component" not in roles and "component" not in barred:
            self._guess_component(roles, taken, repeating=table == "lives")
        return roles

    def _offers(self, table: str) -> list[tuple[float, str, int]]:
        offers = []
        for position, heading in enumerate(self.block.headings):
            for role in heading.scores(table):
                if score := weigh(table, role, heading, self.profiles[position]):
                    offers.append((score, role, position))
        return offers

    def _complete_log(
        self, roles: Roles, offers: list[tuple[float, str, int]], taken: set[int], barred: set[str]
    ) -> None:
        profiles = self.profiles

        def free() -> list[int]:
            return [at for at in range(len(profiles)) if at not in taken and not profiles[at].empty]

        def give(role: str, positions: Sequence[int], score: float = 0.0) -> None:
            if positions and role not in roles and role not in barred:
                roles.give(role, positions[0], score)
                taken.add(positions[0])

        if "date" not in roles and "end" in roles:
            give("date", [roles.columns.pop("end")], GOOD)
        headings = self.block.headings
        give("date", [at for at in free() if profiles[at].dates >= 0.8 and _may_be(headings[at])])
        if "date" not in roles:
            return
        for role, day in (("clock", "date"), ("end_clock", "end")):
            if role == "clock" or "clock" in roles or "end" in roles:
                able = [at for _, own, at in offers if own == role and at not in taken]
                give(role, self._clocks_for(roles.columns.get(day), able), EXACT)
        others = [at for score, own, at in offers if own == "date" and score >= GOOD]
        roles.second_date = next((at for at in others if at not in taken), None)

        loose, flag = (roles.columns.pop(role, None) for role in ("loose_kind", "breakdown"))
        if loose is not None:
            give("kind", [loose], GOOD)
        give("kind", [at for at in free() if profiles[at].tells_failures and _may_be(headings[at])])
        typed = "kind" in roles and FAILURE in profiles[roles.columns["kind"]].kinds
        if flag is not None and not typed and roles.scores.get("kind") != CHOSEN:
            roles.columns.pop("kind", None)
            roles.give("breakdown", flag, GOOD)
        if (running := roles.columns.pop("running_time", None)) is not None:
            steps = np.diff(profiles[running].amounts)
            give("meter", [running] if len(steps) and np.mean(steps > 0) > 0.8 else [])
        if "downtime_min" in roles and self._ideas(roles, "downtime_min") == {"hours"}:
            roles.guessed += ["downtime_min"] * (roles.scores["downtime_min"] != CHOSEN)

        self._prefer_distinct_assets(roles, offers, taken)
        if "component" not in roles and "component" not in barred:
            described = roles.columns.get("description")
            telling = described is not None and _names_parts(profiles[described])
            if telling and (
                "asset" not in roles or self._ideas(roles, "description") == {"failure"}
            ):
                if roles.scores["description"] != CHOSEN:
                    roles.give("component", roles.columns.pop("description"))
            elif "asset" not in roles:
                self._guess_component(roles, taken, repeating=len(self.block.rows) > 5)

    def _clocks_for(self, day: int | None, able: list[int]) -> list[int]:
        """The clock that goes with a date: "Start time" with "Start date", not "Report time"."""
        headings = self.block.headings
        about = [heading.ideas - WHEN for heading in headings]
        if day is not None and (same := [at for at in able if about[at] == about[day]]):
            return same
        dated = [about[at] for at, own in enumerate(self.profiles) if own.dates > 0.5 and at != day]
        return [at for at in able if about[at] not in dated]

    def _prefer_distinct_assets(
        self, roles: Roles, offers: list[tuple[float, str, int]], taken: set[int]
    ) -> None:
        """Two machines may share a description, but never a number."""
        if roles.scores.get("asset", CHOSEN) == CHOSEN:
            return
        own = roles.columns["asset"]
        for _, role, position in offers:
            ideas = self.block.headings[position].ideas
            numbered = role == "asset" and position not in taken and ideas <= {"asset", "id", "tag"}
            if numbered and self._count(position) > self._count(own):
                roles.columns["asset"] = position
                if "component" not in roles:
                    roles.give("component", own, GOOD)
                return

    def _ideas(self, roles: Roles, role: str) -> frozenset[str]:
        return self.block.headings[roles.columns[role]].ideas

    def _count(self, position: int) -> int:
        return len(self.block.columns[position].types)

    def _guess_component(self, roles: Roles, taken: set[int], repeating: bool) -> None:
        for position, (heading, profile) in enumerate(
            zip(self.block.headings, self.profiles, strict=True)
        ):
            wordy = profile.fill > 0.8 and profile.figures < 0.2 and profile.flags < 0.5
            named = (
                wordy and profile.distinct > 1 and profile.length <= 4 and profile.known_kinds < 0.5
            )
            unknown = _may_be(heading) and not heading.ideas & {"status", "id", "type", "priority"}
            if position not in taken and named and unknown and (profile.repeats or not repeating):
                roles.give("component", position)
                return


def find_column(headings: Sequence[Heading], name: str) -> int | None:
    labelled = [at for at, heading in enumerate(headings) if heading.label == name]
    called = [at for at, heading in enumerate(headings) if heading.is_called(name)]
    return next(iter(labelled + called), None)


def _may_be(heading: Heading) -> bool:
    return not heading.ideas & {"never", "action", "last"}


def _names_parts(profile: Profile) -> bool:
    """A column of a few short texts may say what failed, rather than how."""
    telling = sum(
        profile.words(*words, events=True)
        for words in (("terms", "symptoms"), ("kinds", "failure"))
    )
    short = profile.repeats and profile.length <= 3 and profile.known_kinds < 0.2
    return short and telling < 0.2 and profile.fill > 0.4 and profile.distinct > 1
