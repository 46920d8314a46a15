"""The roles of a log that no header settles alone: they depend on each other, or on the values."""

import numpy as np

from ..events.kinds import FAILURE, OTHER
from ..events.ledger import codes
from .amounts import read_amounts
from .casting import Casting
from .cells import DAY
from .headings import EXACT, GOOD
from .profiles import Profile
from .weighing import WHEN

_ROWS_JUDGED = 5000


def complete_log(cast: Casting) -> None:
    roles = cast.roles
    if "date" not in roles and "end" in roles:
        cast.give("date", [roles.columns.pop("end")], GOOD)
    cast.give("date", [at for at in cast.unnamed() if cast.profiles[at].dates >= 0.8])
    if "date" in roles:
        for step in (_clocks, _downtime, _kind, _meter, _asset, _component):
            step(cast)
        roles.second_date = next(iter(cast.offered("date", GOOD)), None)


def _clocks(cast: Casting) -> None:
    roles = cast.roles
    cast.give("clock", _clocks_for(cast, "date", cast.offered("clock")), EXACT)
    if "clock" in roles or "end" in roles:
        cast.give("end_clock", _clocks_for(cast, "end", cast.offered("end_clock")), EXACT)


def _clocks_for(cast: Casting, role: str, able: list[int]) -> list[int]:
    """The clock that goes with a date: "Start time" with "Start date", not "Report time"."""
    about, day = [heading.ideas - WHEN for heading in cast.headings], cast.roles.columns.get(role)
    if day is not None and (same := [at for at in able if about[at] == about[day]]):
        return same
    dated = [about[at] for at, own in enumerate(cast.profiles) if own.dates > 0.5 and at != day]
    return [at for at in able if about[at] not in dated]


def _downtime(cast: Casting) -> None:
    roles = cast.roles
    if not cast.is_open("downtime_min"):
        return
    at = roles.columns["downtime_min"]
    heading, own = cast.headings[at], cast.profiles[at]
    if "clock" in roles and "end_clock" not in roles and _follows(own, cast.profile("clock")):
        # "Repair time" beside "Failure time" may be when the repair was done.
        cast.give("end_clock", [roles.columns.pop("downtime_min")])
        dated = [
            at
            for at in cast.offered("date")
            if cast.headings[at].ideas - WHEN == heading.ideas - WHEN
        ]
        cast.give("end", dated, GOOD)
    elif heading.unit == "hours" and (rest := _minutes_beside(cast, own)):
        cast.give("downtime_rest", rest, GOOD)
    elif heading.ideas == {"hours"}:
        roles.guessed.append("downtime_min")


def _follows(later: Profile, start: Profile) -> bool:
    """Whether clock values lie shortly after those of another column, row by row."""
    if later.clocks < 0.5 or not later.daytime or len(later.texts) != len(start.texts):
        return False
    after = (later.times_of_day - start.times_of_day) % DAY
    return bool(np.mean(after < later.times_of_day / 2) > 0.8)


def _minutes_beside(cast: Casting, hours: Profile) -> list[int]:
    """Whole hours in one column and the odd minutes in the next, as against the same time twice."""
    position = cast.roles.columns["downtime_min"] + 1
    if position not in cast.offered("downtime_min") or cast.headings[position].unit != "minutes":
        return []
    minutes = cast.profiles[position].amounts
    return [position] if not (hours.amounts % 1 > 0).any() and not (minutes >= 60).any() else []


def _kind(cast: Casting) -> None:
    roles = cast.roles
    flag = roles.columns.pop("breakdown") if cast.is_open("breakdown") else None
    if "loose_kind" in roles:
        cast.give("kind", [roles.columns.pop("loose_kind")], GOOD)
    cast.give("kind", [at for at in cast.unnamed() if cast.profiles[at].tells_failures])
    if "kind" not in roles and "kind" not in cast.barred and cast.is_open("description"):
        own = cast.profile("description")
        if own.tells_failures and OTHER in own.kinds:
            cast.give("kind", [roles.columns.pop("description")])
    if flag is not None and not ("kind" in roles and FAILURE in cast.profile("kind").kinds):
        roles.columns.pop("kind", None)
        cast.give("breakdown", [flag], GOOD)


def _meter(cast: Casting) -> None:
    """Running hours are a meter's if they keep rising on each machine."""
    roles = cast.roles
    if (at := roles.columns.pop("running_time", None)) is None:
        return
    column = cast.block.columns[at].take(slice(_ROWS_JUDGED))
    readings = read_amounts(column).values("point")[column.codes]
    names = [roles.columns[role] for role in ("asset", "component") if role in roles]
    places = codes(np.isnan(readings), *(cast.block.columns[n].codes[:_ROWS_JUDGED] for n in names))
    order = np.argsort(places, kind="stable")
    steps = np.diff(readings[order])[np.diff(places[order]) == 0]
    steps = steps[np.abs(steps) > 0]
    if len(steps) > 1 and max(np.mean(steps > 0), np.mean(steps < 0)) > 0.85:
        cast.give("meter", [at])


def _asset(cast: Casting) -> None:
    """Two machines may share a description, but never a number."""
    if not cast.is_open("asset"):
        return
    described, columns = cast.roles.columns["asset"], cast.block.columns
    for at in cast.offered("asset"):
        numbered = cast.headings[at].ideas <= {"asset", "id", "tag"}
        if numbered and len(columns[at].types) > len(columns[described].types):
            cast.roles.columns["asset"] = at
            cast.give("component", [described], GOOD)
            return


def _component(cast: Casting) -> None:
    roles = cast.roles
    if "component" in roles or "component" in cast.barred:
        return
    if cast.is_open("description") and _names_parts(cast.profile("description")):
        headed = cast.headings[roles.columns["description"]].ideas
        if "asset" not in roles or headed == {"failure"}:
            cast.give("component", [roles.columns.pop("description")])
    if "asset" not in roles:
        cast.guess_component(repeating=len(cast.block.rows) > 5)


def _names_parts(own: Profile) -> bool:
    """A column of a few short texts may say what failed, rather than how."""
    lists = (("terms", "symptoms"), ("kinds", "failure"))
    telling = sum(own.words(*words, events=True) for words in lists)
    short = own.repeats and own.length <= 3 and own.known_kinds < 0.2
    return short and telling < 0.2 and own.fill > 0.4 and own.distinct > 1
