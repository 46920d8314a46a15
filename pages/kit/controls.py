"""What-if sliders, and fields that ask for a missing input in place."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core import InputError, Key
from core.i18n import Text, Wording
from core.model.fields import Field
from core.model.settings import SETTING_FIELDS
from core.model.tables import INPUT_FIELDS
from core.planning.analysis.component import ComponentAnalysis
from core.planning.editing import with_inputs

from . import show
from .session import Session

_FIELDS = SETTING_FIELDS | INPUT_FIELDS
_ROUND = np.array(
    [10, 11, 12, 13, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90]
)
_FACTORS = [0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 3, 4]
_SERVICE_LEVELS = [0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.88, 0.9, 0.92, 0.95, 0.97, 0.98, 0.99, 0.995]
_RATIOS = [1.5, 2, 3, 4, 5, 7, 10, 15, 20]


def ladder(around: float, reach: float = 5) -> list[float]:
    """Round values from a fifth of `around` to five times it, spaced about evenly in ratio."""
    power = math.floor(math.log10(around))
    rungs = [
        float(f"{rung}e{exponent}") for exponent in range(power - 3, power + 2) for rung in _ROUND
    ]
    return [rung for rung in rungs if around / reach <= rung <= around * reach]


def counts(least: int, most: int) -> list[int]:
    return (
        np.unique(np.linspace(least, most, min(most - least + 1, 61)).round()).astype(int).tolist()
    )


def writer(field: Field, say: Wording) -> Callable[[float], str]:
    by_unit: dict[Any, Callable[[float], str]] = {
        "money": say.money,
        "minutes": say.minutes,
        "days": say.days,
        "life": say.span,
        "share": say.percent,
    }
    return by_unit.get(field.unit, say.number)


def label_of(field: Field, say: Wording) -> str:
    """With its unit, for a field in which a bare number is typed."""
    units = {
        "minutes": say("unit.minutes"),
        "days": say("unit.days", count=2),
        "life": say.unit,
        "share": "%",
    }
    # A currency is the user's own text, and labels are Markdown: only a plain code may go in.
    unit = (units | {"money": say.currency if str(say.currency).isalpha() else None}).get(
        field.unit or ""
    )
    return f"{say(f'field.{field.name}')} ({unit})" if unit else say(f"field.{field.name}")


class Sliders:
    """What-if sliders for one component or, with no key, for the plant. `reset` comes last."""

    def __init__(self, session: Session, key: Key | None) -> None:
        self.session, self.key, self.say = session, key, session.say
        self._names: set[str] = set()

    def add(
        self,
        name: str,
        now: float | None,
        base: float | None,
        options: Sequence[float] | None = None,
        write: Callable[[float], str] | None = None,
        together: Mapping[str, Any] | None = None,
        unset: str | None = None,
    ) -> None:
        """`now` is the value in force, without which there is no slider; `base` is the project's.

        `together` are values that must be set along with it. `unset` names a first stop that
        stands for no value at all, where the project has none.
        """
        now, base = (
            None if value is None or math.isnan(value) else float(value) for value in (now, base)
        )
        if unset is None and (now is None or not (options or base or now)):
            return
        write = write or writer(_FIELDS[name], self.say)
        # Stops must read differently, and the exact values win over round ones that read the same.
        values = [
            *(options or ladder(base or now or 1)),
            *(value for value in (base, now) if value is not None),
        ]
        stops = {
            value: label
            for label, value in {write(value): float(value) for value in values}.items()
        }
        choices: dict[float, str] = ({-math.inf: unset} if unset and base is None else {}) | dict(
            sorted(stops.items())
        )
        self._names |= {name, *(together or {})}

        def apply(value: float) -> None:
            back = value == -math.inf or (value == base and not together)
            values = {**(together or {}), name: None if back else value}
            self.session.try_values(self._owner(name), **values)

        key, current = f"slider_{name}", -math.inf if now is None else now
        show.choose(
            self.say(f"field.{name}"),
            choices,
            current,
            apply,
            key,
            st.select_slider,
            help=self.say(f"help.{name}"),
        )

    def age(self, analysis: ComponentAnalysis, base: ComponentAnalysis) -> None:
        """The age that stock and schedule follow, in place of the advised one."""
        life = base.result.life or analysis.result.life
        if around := base.result.advice.age or (life and (life.mean or life.b10)):
            given, now = base.given("planned_age"), analysis.given("planned_age")
            unset = self.say("replacement.as_advised")
            self.add("planned_age", now, given, ladder(around, 4), unset=unset)

    def setting(
        self, name: str, options: Sequence[float], write: Callable[[float], str] | None = None
    ) -> None:
        now, given = self.session.plan.settings, self.session.project.settings
        self.add(name, getattr(now, name), getattr(given, name), options, write)

    def factor(self, name: str) -> None:
        """A setting that multiplies."""
        self.setting(name, _FACTORS, lambda factor: f"× {self.say.number(factor)}")

    def ratio(self) -> None:
        """How much worse a failure is taken to be, wherever the project does not say."""
        self.setting("assumed_ratio", _RATIOS)

    def stock(self) -> None:
        self.setting("service_level", _SERVICE_LEVELS)
        self.factor("lead_time_factor")

    def reset(self) -> None:
        what_if = self.session.project.what_if
        of_part = what_if.components.get(self.key, {}) if self.key else {}
        moved = {
            name
            for name in self._names
            if name in (of_part if self._owner(name) else what_if.settings)
        }

        def undo() -> None:
            for owner in {self._owner(name) for name in moved}:
                back = {name: None for name in moved if self._owner(name) == owner}
                self.session.try_values(owner, **back)

        st.button(
            self.say("reset"),
            key=f"reset_{min(self._names, default='')}",
            on_click=undo,
            disabled=not moved,
            icon=":material/undo:",
            type="tertiary",
        )

    def _owner(self, name: str) -> Key | None:
        """A setting belongs to the plant, on whichever page its slider stands."""
        return self.key if name in INPUT_FIELDS else None


def number_field(name: str, say: Wording, value: float | None, key: str, **look: Any) -> Any:
    """A share is typed in per cent. `save` checks what is typed."""
    field = _FIELDS[name]
    per_cent = 100 if field.unit == "share" else 1
    shown = None if value is None else float(value) * per_cent
    typed = st.number_input(
        label_of(field, say),
        value=shown,
        format="%.12g",
        step=1.0,
        key=key,
        help=say(f"help.{name}"),
        **look,
    )
    return None if typed is None else typed / per_cent


def in_rows(names: Sequence[str], across: int = 4) -> Iterator[tuple[str, DeltaGenerator]]:
    """A place for each field, row by row."""
    for start in range(0, len(names), across):
        places = st.columns(across, vertical_alignment="bottom")
        yield from zip(names[start:], places, strict=False)


def ask(session: Session, key: Key, names: Sequence[str], form: str) -> None:
    """Fields for some of a component's inputs. What is typed goes into the components table."""
    say, analysis = session.say, session.analysis(key, baseline=True)
    with st.form(f"ask_{form}", border=False):
        typed = {}
        for name, place in in_rows(names):
            with place:
                value = analysis.given(name)
                typed[name] = number_field(
                    name, say, value, f"ask_{form}_{name}_{session.epoch}_{key!r}_{value}"
                )
        if st.form_submit_button(say("save"), type="primary", key=f"save_{form}"):
            changed = {
                name: value for name, value in typed.items() if value != analysis.given(name)
            }
            save(
                session,
                lambda: session.edit(
                    with_inputs(session.baseline, session.project, {key: changed})
                ),
                changed,
            )


def ask_for_plant(session: Session, name: str) -> None:
    """One field, whose value becomes the default for every component."""
    say = session.say
    with st.form(f"ask_{name}", border=False):
        row = st.container(horizontal=True, vertical_alignment="bottom")
        with row:
            value = number_field(name, say, None, f"plant_{name}_{session.epoch}", width=300)
            saved = st.form_submit_button(say("save"), key=f"save_{name}")
        if saved and value is not None:
            typed = {name: value}
            save(session, lambda: session.edit(session.project.with_settings(**typed)), typed)


def save(
    session: Session, change: Callable[[], None], values: Mapping[str, Any] | None = None
) -> None:
    """Makes a change and shows it; or, if a value is impossible, says what to give instead."""
    say = session.say
    for name, value in (values or {}).items():
        field = _FIELDS[name]
        if field.numeric and value is not None and not field.allows(value):
            show.alert(
                "error",
                say(
                    "impossible",
                    field=Text(f"field.{name}"),
                    value=writer(field, say)(value),
                    expects=field.expects,
                ),
            )
            return
    try:
        change()
    except InputError as error:
        show.alert("error", say(error.text))
    else:
        st.rerun()
