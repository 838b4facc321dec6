"""A model's keys: what each accepts, and how a slider or a sweep walks over it."""

import math
from dataclasses import dataclass
from typing import TypeAlias

from lmdesk.errors import UsageError

AUTO = "auto"
Value: TypeAlias = float | str


@dataclass(frozen=True)
class Scale:
    """The useful part of a number's range."""

    low: float
    high: float
    logarithmic: bool = False

    def value_at(self, fraction: float) -> float:
        """The value this far along, rounded to what a person would type."""
        if self.logarithmic:
            return float(f"{self.low * (self.high / self.low) ** fraction:.3g}")
        return round(self.low + (self.high - self.low) * fraction, 2)

    def fraction_of(self, value: float) -> float:
        value = min(max(value, self.low), self.high)
        if self.logarithmic:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Parameter:
    """A number from ``minimum`` to ``maximum`` if it has a ``scale``, or one of ``choices``.

    A ``secondary`` one is folded away where room is short.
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

    @property
    def label(self) -> str:
        """The symbol, with its meaning where the symbol alone would mislead."""
        return f"{self.symbol} ({self.meaning})" if self.meaning else self.symbol

    def parse(self, text: str) -> Value:
        if text.lower() in self.choices:
            return text.lower()
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if self.scale is None or not self.minimum <= number <= self.maximum:
            raise UsageError(f"{self.name} cannot be “{text}”; it takes {self.accepted}.")
        return number

    @property
    def accepted(self) -> str:
        limits = f"{self.minimum:g} to {self.maximum:g}".replace("e+", "e")
        return " or ".join([*([f"a number from {limits}"] if self.scale else []), *self.choices])


def written(value: Value) -> str:
    """The shortest text that parses back to this value."""
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0")
