"""Which components there are, and what the components table and the FMEA say of each."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from ...events import Events
from ...i18n import Text
from ...model.notes import Key, Note
from ...model.tables import INPUT_FIELDS, INPUTS
from ...numerics.arrays import Flags, Floats, Ints, Rows
from ...numerics.grouping import codes

_NAMES = ["group", "component"]
_COLUMNS = {field.name: place for place, field in enumerate(INPUTS)}


@dataclass(frozen=True)
class ComponentIndex:
    """The components, in the order in which they first appear."""

    names: pd.DataFrame

    @classmethod
    def of(cls, events: Events) -> Self:
        """A row with no group names a component of its own only if no group has that component.

        Log rows with no group are the exception where several groups have it: they cannot be
        counted in each.
        """
        logged = events.log.sort_values(["source", "row"])[_NAMES].drop_duplicates()
        others = [table[_NAMES] for table in (events.lives, events.components, events.fmea)]
        names = pd.concat([logged, *others], ignore_index=True).drop_duplicates()
        homes = names.component.map(names.component[names.group != ""].value_counts()).fillna(0)
        kept = (names.group != "") | (homes == 0) | ((homes > 1) & (names.index < len(logged)))
        return cls(names[kept].reset_index(drop=True))

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def keys(self) -> list[Key]:
        return list(map(Key, self.names.group.tolist(), self.names.component.tolist()))

    @cached_property
    def row_of(self) -> dict[Key, int]:
        return {key: number for number, key in enumerate(self.keys)}

    def owners(self, log: pd.DataFrame) -> Ints:
        """The one component of each row of the log."""
        pair_of_row = codes(log["group"], log["component"])
        firsts = np.unique(pair_of_row, return_index=True)[1]
        pairs = log[_NAMES].iloc[firsts].itertuples(index=False, name=None)
        by_name = {key.component: number for key, number in self.row_of.items()}
        known = [self.row_of.get(Key(*pair), by_name[pair[1]]) for pair in pairs]
        return np.array(known, dtype=np.int64)[pair_of_row]

    def spread(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows with their `owner`; a row with no group stands once for each group, last."""
        numbered = self.names.assign(owner=np.arange(len(self)))
        grouped = table.group != ""
        if not len(table):
            return table.assign(owner=np.zeros(0, dtype=np.int64), shared=False)
        return pd.concat(
            [
                table[grouped].merge(numbered, on=_NAMES).assign(shared=False),
                table[~grouped]
                .merge(numbered.drop(columns="group"), on="component")
                .assign(shared=True),
            ],
            ignore_index=True,
        )


@dataclass(frozen=True)
class Inputs:
    """The components table as numbers: `inputs["price"]` is a column, NaN where not given.

    A choice is its place among the choices, and `pool` a number that its members share.
    """

    values: Floats

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, which: Any) -> Any:
        if isinstance(which, str):
            return self.values[:, _COLUMNS[which]]
        return Inputs(self.values[which])

    def changed(
        self, defaults: Mapping[str, Any], by_row: Mapping[int, Mapping[str, Any]]
    ) -> "Inputs":
        """With defaults in the empty cells, and what-if values over those of some rows."""
        values = self.values.copy()
        for name, value in defaults.items():
            column = values[:, _COLUMNS[name]]
            column[np.isnan(column)] = _as_number(name, value)
        for row, changes in by_row.items():
            for name, value in changes.items():
                values[row, _COLUMNS[name]] = _as_number(name, value)
        return Inputs(values)


def _as_number(name: str, value: Any) -> float:
    if value == "":
        return np.nan
    if choices := INPUT_FIELDS[name].choices:
        return choices.index(value)
    if name == "pool":
        return float(pd.util.hash_array(np.array([value.casefold()], dtype=object))[0] >> 12)
    return float(value)


def gather_inputs(
    component_index: ComponentIndex, components: pd.DataFrame
) -> tuple[Inputs, list[Note]]:
    """For each cell the first value that is given, a group's own row before a shared one."""
    rows = component_index.spread(components)
    for name in ("distribution", "level", "pool"):
        numbers = {value: _as_number(name, value) for value in rows[name].unique()}
        rows[name] = rows[name].map(numbers).astype(float)
    first = rows.groupby("owner")[list(_COLUMNS)].first().reindex(range(len(component_index)))

    notes = []
    repeated = rows[rows.duplicated(["owner", "shared"], keep=False)]
    for _, same in repeated.groupby(["owner", "shared"]):
        if clashing := [name for name in _COLUMNS if same[name].nunique() > 1]:
            key = component_index.keys[same["owner"].iloc[0]]
            labels = [Text(f"field.{name}") for name in clashing]
            text = Text("note.inputs_clash", name=str(key), fields=labels)
            notes.append(
                Note("warning", text, same.source.iloc[0], tuple(same.row.tolist()), (key,))
            )
    return Inputs(first.to_numpy(dtype=float)), notes


def gather_items(component_index: ComponentIndex, components: pd.DataFrame) -> np.ndarray:
    """The store item that each component is stocked as, or ""."""
    rows = component_index.spread(components[components["item"] != ""])
    first = rows.groupby("owner")["item"].first()
    return first.reindex(range(len(component_index))).fillna("").to_numpy(object)


@dataclass(frozen=True)
class Modes(Rows):
    """The worst of each component's failure modes."""

    rpn: Floats
    hidden: Flags
    safety: Flags
    warning_days: Floats


def risk_numbers(fmea: pd.DataFrame) -> pd.Series:
    """Severity x occurrence x detection, or the stated RPN where a score is missing."""
    return (fmea.severity * fmea.occurrence * fmea.detection).fillna(fmea.rpn)


def gather_modes(component_index: ComponentIndex, fmea: pd.DataFrame) -> Modes:
    rows = component_index.spread(fmea.assign(rpn=risk_numbers(fmea)))
    worst = {"rpn": "max", "hidden": "max", "safety": "max", "warning_days": "min"}
    modes = rows.groupby("owner").agg(worst).reindex(range(len(component_index)))
    rpn, hidden, safety, warning = modes.to_numpy(dtype=float).T
    return Modes(rpn, hidden == 1, safety == 1, warning)
