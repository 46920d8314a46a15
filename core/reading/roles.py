"""Gives each column of a block its role, from its header and from its values."""

from collections.abc import Sequence

import numpy as np

from .casting import CHOSEN, Casting, Offer, Roles
from .headings import ROLES, Heading
from .layout import Block
from .log_roles import complete_log
from .profiles import Profile
from .weighing import weigh

IGNORE = "ignore"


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
        """The user's choices first, then the best-fitting headers, then what the values show."""
        cast = Casting(table, self.block, self.profiles, self._offers(table))
        self._give_chosen(cast)
        shares = []
        for score, role, position in cast.offers:
            if position in cast.taken or role in cast.barred or role.endswith("clock"):
                continue
            if role == "cost_share":
                shares.append(position)
                cast.taken.add(position)
            else:
                cast.give(role, [position], score)
        if shares and not cast.roles.sure("cost"):
            cast.roles.columns.pop("cost", None)
            cast.roles.cost_shares = shares

        if table == "log":
            complete_log(cast)
        elif table != "settings":
            if table == "lives":
                cast.give("status", [at for at in cast.unnamed() if _is_status(self.profiles[at])])
            cast.guess_component(repeating=table == "lives")
        return cast.roles

    def _offers(self, table: str) -> list[Offer]:
        offers = [
            Offer(score, role, position)
            for position, heading in enumerate(self.block.headings)
            if not self._stands_aside(position)
            for role in heading.scores(table)
            if (score := weigh(table, role, heading, self.profiles[position]))
        ]
        return sorted(offers, key=lambda offer: -offer.score)

    def _stands_aside(self, position: int) -> bool:
        """Whether a column belongs to a short summary beyond an empty column, not to the table."""
        headings, filled = self.block.headings, self.block.columns[position].filled
        gaps = [at for at in range(position) if self.profiles[at].empty and not headings[at].text]
        beyond = bool(gaps) and sum(not own.empty for own in self.profiles[: gaps[-1]]) > 1
        return beyond and len(filled) > 5 and not filled[len(filled) // 2 :].any()

    def _give_chosen(self, cast: Casting) -> None:
        roles = cast.roles
        ignored = {position for role, position in self._chosen if role == IGNORE}
        for role, position in self._chosen:
            if position in ignored or role not in ROLES[roles.table]:
                continue
            if role == "cost":
                roles.cost_shares.append(position)
            elif role == "end" and self.profiles[position].clocks > self.profiles[position].dates:
                cast.give("end_clock", [position], CHOSEN)
            else:
                cast.give(role, [position], CHOSEN)
        cast.taken |= {position for _, position in self._chosen}
        cast.barred |= self._barred
        if roles.cost_shares or "cost" in cast.barred:
            cast.barred |= {"cost", "cost_share"} | ({"price"} if roles.table == "log" else set())
        if "kind" in roles or "kind" in cast.barred:
            cast.barred |= {"loose_kind", "breakdown"}
        if "breakdown" in roles:
            cast.barred |= {"loose_kind", "kind"}


def find_column(headings: Sequence[Heading], name: str) -> int | None:
    labelled = [at for at, heading in enumerate(headings) if heading.label == name]
    called = [at for at, heading in enumerate(headings) if heading.is_called(name)]
    return next(iter(labelled + called), None)


def _is_status(own: Profile) -> bool:
    shares = [own.words("cells", name, whole=True) for name in ("failed", "suspended")]
    return own.distinct <= 8 and min(shares) > 0 and sum(shares) > 0.8
