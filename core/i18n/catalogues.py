"""The sentences of each language, from the TOML files in its folder."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

LANGUAGES = {"en": "English", "id": "Bahasa Indonesia"}

_FLAG = re.compile(r" \(--(?:set (\w+)|\w+)[^()]*\)")
# The label of a flag's control on the Data page, where it is not that of the setting.
_CONTROLS = {None: "data.view.columns", "column_units": "data.view.columns", "sheets": "data.holds"}


@cache
def catalogue(language: str) -> dict[str, str]:
    """All the wording of one language, by dotted key."""
    entries: dict[str, str] = {}
    for path in sorted((Path(__file__).parent / language).rglob("*.toml")):
        entries.update(_flatten(tomllib.loads(path.read_text(encoding="utf-8"))))
    return entries


def without_flags(language: str, key: str) -> str:
    """A sentence in which a cure such as "(--set date_order=dmy)" names its control instead."""
    entries = catalogue(language)
    sentence = entries[key]

    def control(flag: re.Match[str]) -> str:
        label = entries[_CONTROLS.get(flag[1], f"field.{flag[1]}")]
        named = f"“{label}”" in sentence or entries["page.data"] in sentence
        return "" if named else entries["control"].format(label=label)

    return _FLAG.sub(control, sentence)


def _flatten(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
