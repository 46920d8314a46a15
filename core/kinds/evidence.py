"""What the rows of a site's own code show of its meaning."""

from collections import Counter
from collections.abc import Sequence
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..i18n import Text
from ..i18n.words import finder, plain_words, vocabulary
from ..model.kinds import FAILURE, LOSS, OTHER, EventKind, known_kind, stop_of, tells_of_failure
from ..numerics.arrays import thinned
from ..numerics.grouping import codes

_TEXTS_JUDGED = 200
_MOST_CODES_JUDGED = 200
_LONGEST_EXAMPLE = 60
# Of the rows whose words tell anything, this share must agree.
_AGREEMENT = 0.7
# The share of all of a code's rows that must tell. To take rows out of the failures needs more.
_LEAST_TELLING = {FAILURE: 0.2, OTHER: 0.5, LOSS: 0.4}
_WITH_A_PLAN = 0.7
_FEWEST_GAPS, _SHORTEST_INTERVAL_DAYS, _GAP_TOLERANCE, _REGULAR_SHARE = 4, 5, 0.15, 0.8


class Basis(StrEnum):
    """Why a label is taken for its kind."""

    CHOSEN = "chosen"
    KNOWN = "known"  # a word that means the same in any plant
    TEXT = "text"  # no code, but a description such as "Changeover"
    SOURCE = "source"  # the name of the file or sheet
    EMPTY = "empty"
    LABEL = "label"  # a symptom or a trade, such as "Leak" or "Electrical"
    PLAN = "plan"
    WORDS = "words"
    REGULAR = "regular"
    UNKNOWN = "unknown"


BY_EVIDENCE = (Basis.LABEL, Basis.PLAN, Basis.WORDS, Basis.REGULAR)


class KindClass(NamedTuple):
    """One kind as the log writes it. Rows with no kind go by the name of their source."""

    label: str
    rows: int
    kind: EventKind
    basis: Basis
    example: str = ""

    @property
    def name(self) -> Text | str:
        """The label, or words for the rows that have none."""
        if self.basis == Basis.TEXT:
            return Text(f"kinds.stop.{self.label}")
        return Text("kinds.blank") if self.basis == Basis.EMPTY else self.label

    @property
    def evidence(self) -> Text:
        """The count, an example, and the reason for the kind."""
        return Text(
            "kinds.evidence",
            count=self.rows,
            example=Text("kinds.example", text=self.example) if self.example else "",
            reason=Text(f"kinds.basis.{self.basis}", kind=Text(f"kinds.name.{self.kind}")),
        )

    @property
    def line(self) -> Text:
        return Text("kinds.line", label=self.name, evidence=self.evidence)


def sort_codes(labels: Sequence[str], positions: np.ndarray, rows: pd.DataFrame) -> list[KindClass]:
    """Each label's kind, as far as anything shows it. An unknown one is given as a failure.

    `positions` has each row's place among the labels, or -1. `rows` has whichever of the log's
    columns description, maintenance_plan, date, asset and component are at hand.
    """
    order = np.argsort(positions, kind="stable")
    bounds = np.searchsorted(positions[order], np.arange(len(labels) + 1))
    counts = np.diff(bounds)
    judged = set(np.argsort(-counts, kind="stable")[:_MOST_CODES_JUDGED].tolist())
    unknown = any(known_kind(label) is None for label in labels)
    planned = _planned(positions, counts, rows)
    regular = _regular(positions, len(labels), rows) if unknown else np.zeros(len(labels), bool)
    classes = []
    for at, label in enumerate(labels):
        texts = _sample(rows, order[bounds[at] : bounds[at + 1]]) if at in judged else []
        kind, basis = _verdict(label, texts, planned[at], regular[at])
        example = _example([text for text in texts if text != label], kind)
        if not example and at in judged and counts[at]:
            example = _place_and_day(rows, order[bounds[at]])
        classes.append(KindClass(label, int(counts[at]), kind, basis, example))
    return classes


def with_unknown_sorted(classes: Sequence[KindClass]) -> list[KindClass]:
    """A code that nothing explains is a failure, unless the log has a word for its failures."""
    named = (Basis.KNOWN, Basis.CHOSEN)
    failures = [entry for entry in classes if entry.kind == FAILURE and entry.basis in named]
    if not any(entry.basis == Basis.CHOSEN or _is_generic(entry.label) for entry in failures):
        return list(classes)
    chosen = any(entry.basis == Basis.CHOSEN for entry in failures)

    def is_left_out(entry: KindClass) -> bool:
        if entry.kind != FAILURE or entry.basis not in (*BY_EVIDENCE, Basis.UNKNOWN):
            return False
        standard = plain_words(entry.label).startswith("pm")  # SAP's PM02, PM03 and so on
        return chosen or standard or entry.basis == Basis.UNKNOWN

    return [
        entry._replace(kind=OTHER, basis=Basis.UNKNOWN) if is_left_out(entry) else entry
        for entry in classes
    ]


def _is_generic(label: str) -> bool:
    """Whether a label for failures is "Corrective" or "PM01", as against "Feeder broken"."""
    rest = finder("kinds", "failure").sub("", plain_words(label))
    rest = finder("stops", "qualifiers").sub("", finder("kinds", "repair").sub("", rest))
    return len(label.split()) == 1 or len(rest.strip()) <= 4 or known_kind(rest) is not None


def _verdict(label: str, texts: list[str], planned: bool, regular: bool) -> tuple[EventKind, Basis]:
    if known := known_kind(label):
        return known, Basis.KNOWN
    if planned:
        return OTHER, Basis.PLAN
    words = plain_words(label)
    if tells_of_failure(words) or finder("kinds", "trades").search(words):
        return FAILURE, Basis.LABEL
    votes = Counter(filter(None, map(_kind_told, texts)))
    failures, others = votes[FAILURE], votes[LOSS] + votes[OTHER]
    if failures > others:
        kind, count = FAILURE, failures
    else:
        kind, count = LOSS if votes[LOSS] > votes[OTHER] else OTHER, others
    if count and count >= max(_AGREEMENT * votes.total(), _LEAST_TELLING[kind] * len(texts)):
        return kind, Basis.WORDS
    return (OTHER, Basis.REGULAR) if regular else (FAILURE, Basis.UNKNOWN)


@lru_cache(maxsize=20_000)
def _kind_told(text: str) -> EventKind | None:
    if stop := stop_of(text):
        return stop.kind
    words = plain_words(text)
    if tells_of_failure(words) or finder("kinds", "repair").search(words):
        return FAILURE
    kind = None if words in vocabulary()["kinds"]["other_codes"] else known_kind(text)
    return kind if kind in (OTHER, LOSS) else None


def _sample(rows: pd.DataFrame, members: np.ndarray) -> list[str]:
    if "description" not in rows or not len(members):
        return []
    spaced = thinned(members, _TEXTS_JUDGED)
    return [text[:200] for text in rows["description"].take(spaced).tolist() if text]


def _example(texts: list[str], kind: EventKind) -> str:
    """The commonest of the texts that agree with the kind, or else of all."""
    fitting = [text for text in texts if _kind_told(text) == kind] or texts
    text = " ".join(Counter(fitting).most_common(1)[0][0].split()) if fitting else ""
    return text if len(text) <= _LONGEST_EXAMPLE else text[: _LONGEST_EXAMPLE - 1] + "…"


def _place_and_day(rows: pd.DataFrame, row: int) -> str:
    """An example for rows that have no description."""
    if "date" not in rows or pd.isna(day := rows["date"].iloc[row]):
        return ""
    names = dict.fromkeys(rows[name].iloc[row] for name in ("asset", "component") if name in rows)
    return ", ".join([f"{day:%Y-%m-%d}", *filter(None, names)])[:_LONGEST_EXAMPLE]


def _planned(positions: np.ndarray, counts: np.ndarray, rows: pd.DataFrame) -> np.ndarray:
    """For each label, whether a maintenance plan raised most of its orders."""
    if "maintenance_plan" not in rows:
        return np.zeros(len(counts), dtype=bool)
    raised = (rows["maintenance_plan"] != "").to_numpy(bool) & (positions >= 0)
    return np.bincount(positions[raised], minlength=len(counts)) > _WITH_A_PLAN * counts


def _regular(positions: np.ndarray, size: int, rows: pd.DataFrame) -> np.ndarray:
    """For each label, whether it comes at even intervals on each machine, and not all do."""
    if "date" not in rows:
        return np.zeros(size, dtype=bool)
    run = codes(positions, *(rows[name] for name in ("asset", "component") if name in rows))
    days = rows["date"].to_numpy("datetime64[D]").astype(np.int64)
    order = np.lexsort((days, run))
    gaps = pd.DataFrame({"run": run[order], "label": positions[order]})
    gaps = gaps.assign(gap=np.diff(days[order], prepend=0))[np.diff(run[order], prepend=-1) == 0]
    gaps = gaps[(gaps["gap"] > 0) & (gaps["label"] >= 0)]
    gaps = gaps[gaps.groupby("run")["gap"].transform("size") > 2]
    usual = gaps.groupby("run")["gap"].transform("median")
    even = ((gaps["gap"] - usual).abs() <= np.maximum(_GAP_TOLERANCE * usual, 1)) & (
        usual >= _SHORTEST_INTERVAL_DAYS
    )
    counts = np.bincount(gaps["label"], minlength=size)
    regular = np.bincount(gaps["label"], even, size) >= _REGULAR_SHARE * np.maximum(counts, 1)
    return regular & (counts >= _FEWEST_GAPS) & ~regular.all()
