"""A model's keys: what each accepts, and how a slider or a sweep walks over it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from lmdesk.errors import UsageError

AUTO = "auto"
Value: TypeAlias = float | str


class Scale(NamedTuple):
    """The useful part of a number's range.

    Where each value costs a cache, a slider or a sweep visits only the ``stops``.
    """

    low: float
    high: float
    logarithmic: bool = False
    is_whole: bool = False
    stops: tuple[float, ...] = ()

    def value_at(self, fraction: float) -> float:
        """The value this far along, rounded to what a person would type."""
        if self.stops:
            return float(min(self.stops, key=lambda stop: abs(self.fraction_of(stop) - fraction)))
        if self.logarithmic:
            value = float(f"{self.low * (self.high / self.low) ** fraction:.3g}")
        else:
            value = round(self.low + (self.high - self.low) * fraction, 2)
        return float(round(value)) if self.is_whole else value

    def fraction_of(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


class FreeText(NamedTuple):
    """What a key accepts that is neither a number nor a choice.

    ``read`` gives the usual spelling of a value, or raises ``UsageError``.
    """

    accepted: str
    read: Callable[[str], str]


@dataclass(frozen=True)
class Parameter:
    """A number from ``minimum`` to ``maximum`` if it has a ``scale``, a choice, or ``text``.

    A ``secondary`` one is folded away in the picker.
    """

    name: str
    symbol: str
    default: Value
    help: str
    scale: Scale | None = None
    minimum: float = 0
    maximum: float = 1e12
    choices: tuple[str, ...] = ()
    secondary: bool = False
    meaning: str = ""
    is_whole: bool = False
    text: FreeText | None = None

    @property
    def label(self) -> str:
        """The symbol, with its meaning where the symbol alone would mislead."""
        return f"{self.symbol} ({self.meaning})" if self.meaning else self.symbol

    def parse(self, text: str) -> Value:
        if self.text is not None:
            return self.text.read(text)
        if text.lower() in self.choices:
            return text.lower()
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        is_allowed = self.scale is not None and self.minimum <= number <= self.maximum
        if not is_allowed or (self.is_whole and not number.is_integer()):
            raise UsageError(f"{self.name} cannot be “{text}”; it takes {self.accepted}.")
        return number

    @property
    def accepted(self) -> str:
        if self.text is not None:
            return self.text.accepted
        limits = f"{self.minimum:g} to {self.maximum:g}".replace("e+", "e")
        number = f"a {'whole ' * self.is_whole}number from {limits}"
        *others, last = [*([number] if self.scale else []), *self.choices]
        return f"{', '.join(others)} or {last}" if others else last


def fraction(name: str, symbol: str, default: float, help: str, **more: Any) -> Parameter:
    return replace(Parameter(name, symbol, default, help, Scale(0, 1), maximum=1), **more)


def count(name: str, default: int, help: str, scale: Scale, most: int, **more: Any) -> Parameter:
    """A whole number, from the low end of its scale."""
    scale = scale._replace(is_whole=True)
    return Parameter(name, name, default, help, scale, scale.low, most, is_whole=True, **more)


def written(value: Value) -> str:
    """The shortest text that parses back to this value."""
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")
