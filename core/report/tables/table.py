"""A table that keeps its real values, and knows how to write them for a page, a file or a sheet."""

import csv
import datetime as dt
import io
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...i18n import Text, Wording

Getter = str | Callable[[Any], Any]
COMPONENT_NAME: dict[str, tuple[str, Getter]] = {
    "component": ("text", "component"),
    "group": ("text", "group"),
}
WORDY = ("text", "flag")


@dataclass(frozen=True)
class Column:
    """`style` is text, flag, date, count, number, exact, money, percent or chance."""

    label: str
    style: str
    values: list[Any]

    def write(self, value: Any, say: Wording) -> str:
        match self.style:
            case "text" | "flag":
                return value or ""
            case "count":
                return say.number(None if value is None else round(value))
            case "exact":
                return say.number(value, 6)
        return getattr(say, self.style)(value)


@dataclass(frozen=True)
class Table:
    """`name` names its files, and `title.<name>` is its title."""

    name: str
    columns: list[Column]
    say: Wording

    @classmethod
    def of(
        cls, name: str, say: Wording, items: Iterable[Any], /, **columns: tuple[str, Getter]
    ) -> "Table":
        """A row for each item, and no column that would be empty throughout.

        Each column is named by its `column.` or `field.` key, and has a style and a getter: a
        function of the item, or a path such as "advice.age".
        """
        rows, kept = list(items), []
        for key, (style, getter) in columns.items():
            get = _path(getter) if isinstance(getter, str) else getter
            values = [_plain(get(row), style, say) for row in rows]
            if not rows or any(value not in (None, "") for value in values):
                label = f"column.{key}" if say.has(f"column.{key}") else f"field.{key}"
                kept.append(Column(say(label, unit=say.unit), style, values))
        return cls(name, kept, say)

    def __len__(self) -> int:
        return len(self.columns[0].values) if self.columns else 0

    @property
    def title(self) -> str:
        return self.say(f"title.{self.name}")

    @property
    def header(self) -> list[str]:
        return [column.label for column in self.columns]

    def rows(self) -> list[tuple[Any, ...]]:
        return list(zip(*(column.values for column in self.columns), strict=True))

    def written(self) -> list[tuple[str, ...]]:
        cells = (
            [column.write(value, self.say) for value in column.values] for column in self.columns
        )
        return list(zip(*cells, strict=True))

    def take(self, rows: Iterable[int]) -> "Table":
        kept = list(rows)
        return replace(
            self, columns=[replace(c, values=[c.values[row] for row in kept]) for c in self.columns]
        )

    def matching(self, words: str) -> list[int]:
        """The rows with these words in one of their texts."""
        texts = zip(
            *(column.values for column in self.columns if column.style == "text"), strict=True
        )
        wanted = words.casefold()
        return [
            row
            for row, cells in enumerate(texts)
            if any(wanted in (cell or "").casefold() for cell in cells)
        ]

    def to_csv(self) -> bytes:
        return to_csv(self.header, self.rows(), self.say)


def to_csv(header: Iterable[str], rows: Iterable[Iterable[Any]], say: Wording) -> bytes:
    """With the separator and the decimal mark that a spreadsheet in that locale expects."""
    comma = say.separators[0] == ","

    def cell(value: Any) -> Any:
        if isinstance(value, str):
            # A tab in front keeps a spreadsheet from running the text as a formula, and is unseen.
            return f"\t{value}" if value.lstrip()[:1] in ("=", "+", "-", "@") else value
        return f"{value:.12g}".replace(".", ",") if comma and isinstance(value, float) else value

    text = io.StringIO()
    csv.writer(text, delimiter=";" if comma else ",", quoting=csv.QUOTE_NONNUMERIC).writerows(
        map(cell, row) for row in (header, *rows)
    )
    return text.getvalue().encode("utf-8-sig")


def _path(path: str) -> Callable[[Any], Any]:
    steps = path.split(".")

    def get(item: Any) -> Any:
        for step in steps:
            if item is None:
                break
            item = item.get(step) if isinstance(item, Mapping) else getattr(item, step)
        return item

    return get


def _plain(value: Any, style: str, say: Wording) -> Any:
    if value is None or value != value:  # NaN and NaT
        return None
    if isinstance(value, Text):
        return say(value)
    if style == "flag":
        return say("yes" if value else "no")
    if style == "date":
        return value.date() if isinstance(value, dt.datetime) else value
    if style == "text":
        return value
    return (round(value) if style == "count" else float(value)) if math.isfinite(value) else None
