"""Fills sentences, in one language, currency and time unit."""

import datetime as dt
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from numbers import Integral, Real
from string import Formatter
from typing import Any

from babel import dates, lists, numbers

from .catalogues import catalogue, without_flags

MISSING = "–"
_LOCALES = {"en": "en_GB", "id": "id_ID"}
_LONGEST_LIST = 3
_Part = tuple[str, str | None, str | None, str | None]
_MONEY_STEPS = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))


@dataclass(frozen=True, init=False)
class Text:
    """A catalogue key, and the values for its placeholders."""

    key: str
    values: Mapping[str, Any]

    def __init__(self, key: str, /, **values: Any) -> None:
        object.__setattr__(self, "key", key)
        object.__setattr__(self, "values", values)

    def __str__(self) -> str:
        return Wording()(self)


@dataclass(frozen=True)
class Wording:
    """Call it with a key and values, or with a `Text`. Only a terminal or a script needs `flags`.

    >>> Wording("id", "IDR").money(7_101_736)
    'Rp\\xa07,1\\xa0juta'
    """

    language: str = "en"
    currency: str | None = None
    time_unit: str = "days"
    flags: bool = True

    def __call__(self, text: Text | str, /, **values: Any) -> str:
        if isinstance(text, Text):
            return self(text.key, **{**text.values, **values})
        return "".join(
            literal + ("" if name is None else self._write(values[name], style or ""))
            for literal, name, style, _ in _parts(self.language, text, self.flags)
        )

    def has(self, key: str) -> bool:
        return key in catalogue(self.language)

    @property
    def locale(self) -> str:
        return _LOCALES[self.language]

    @property
    def separators(self) -> str:
        """The decimal mark, then the thousands mark."""
        return _separators(self.locale)

    @property
    def symbol(self) -> str:
        """The currency's sign; empty when the project names no currency."""
        return _symbol(self.currency) if self.currency else ""

    @property
    def unit(self) -> str:
        """The unit of lives and ages, in the plural."""
        return self(f"unit.{self.time_unit}", count=2)

    def number(self, value: float | None, digits: int = 3) -> str:
        """Significant digits, with no exponent and no zeros at the end. Counts stay whole."""
        if value is None or not math.isfinite(value):
            return MISSING
        if isinstance(value, Integral) or value == 0:
            text = f"{int(value):,}"
        else:
            decimals = digits - 1 - math.floor(math.log10(abs(value)))
            text = f"{round(value, decimals):,.{max(decimals, 0)}f}"
            text = text.rstrip("0").rstrip(".") if "." in text else text
        return text.translate(str.maketrans(".,-", self.separators + "−"))

    def money(self, value: float | None) -> str:
        if value is None or not math.isfinite(value):
            return MISSING
        size = float(f"{abs(value):.3g}")
        amount = self.number(size)
        for step, name in _MONEY_STEPS:
            if size >= step:
                amount = self(f"amount.{name}", amount=size / step)
                break
        gap = "\xa0" if self.symbol[-1:].isalpha() else ""
        return f"{'−' if value < 0 else ''}{self.symbol}{gap}{amount}"

    def percent(self, share: float | None, digits: int = 3) -> str:
        """A share near one gets more digits, so that 99.97 % never reads as 100 %."""
        if share is None or not math.isfinite(share):
            return MISSING
        if 0.99999 < share < 1:
            return f">{self.number(99.999, 5)}%"
        if 0.99 < share < 1:
            digits = max(digits, 1 - math.floor(math.log10(1 - share)))
        return self.number(100.0 * share, digits) + "%"

    def chance(self, share: float | None) -> str:
        """A probability in whole per cents, which never claims to be certain."""
        if share is None or not math.isfinite(share):
            return MISSING
        return ">99%" if share > 0.99 else "<1%" if share < 0.01 else f"{round(100 * share)}%"

    def span(self, time: float | None, unit: str | None = None) -> str:
        """A time with its unit, by default the unit of lives."""
        if time is None or math.isnan(time):
            return MISSING
        if math.isinf(time):
            return self("never")
        return f"{self.number(time)}\xa0{self(f'unit.{unit or self.time_unit}', count=time)}"

    def days(self, days: float | None) -> str:
        return self.span(days, "days")

    def hours(self, hours: float | None) -> str:
        return self.span(hours, "hours")

    def minutes(self, minutes: float | None) -> str:
        """Minutes up to three hours, and hours from there on."""
        if minutes is not None and abs(minutes) >= 180:
            return self.hours(minutes / 60)
        return self.span(minutes, "minutes")

    def date(self, day: dt.date | None, pattern: str = "d MMM y") -> str:
        return MISSING if day is None else dates.format_date(day, pattern, self.locale)

    def listing(self, items: Sequence[Any]) -> str:
        """The first few of a list, and how many more there are. It never says "1 more"."""
        most = len(items) if len(items) == _LONGEST_LIST + 1 else _LONGEST_LIST
        shown = [self._write(item, "") for item in items[:most]]
        if len(items) > len(shown):
            shown.append(self("more", count=len(items) - len(shown)))
        return lists.format_list(shown, locale=self.locale)

    def all(self, items: Sequence[Any]) -> str:
        """A whole list, such as the values that a setting may have."""
        return lists.format_list([self._write(item, "") for item in items], locale=self.locale)

    def _write(self, value: Any, style: str) -> str:
        if "|" in style:
            return style.split("|")[int(value != 1)]
        if style:
            return str(value) if style == "plain" else getattr(self, style)(value)
        if isinstance(value, str):
            return value
        if isinstance(value, Text):
            return self(value)
        if isinstance(value, dt.date):
            return self.date(value)
        if isinstance(value, list | tuple):
            return self.listing(value)
        if value is None or isinstance(value, Real):
            return self.number(value)  # type: ignore[arg-type]
        return str(value)


@cache
def _parts(language: str, key: str, flags: bool) -> list[_Part]:
    sentence = catalogue(language)[key] if flags else without_flags(language, key)
    return list(Formatter().parse(sentence))


@cache
def _separators(locale: str) -> str:
    return numbers.get_decimal_symbol(locale) + numbers.get_group_symbol(locale)


@lru_cache(maxsize=32)
def _symbol(currency: str) -> str:
    return numbers.get_currency_symbol(currency, "id_ID" if currency == "IDR" else "en_US")
