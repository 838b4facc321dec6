"""How long work tells of its progress. A reporter raises to cancel, so call it often."""

from collections.abc import Callable
from typing import TypeAlias

# Told what is being done, and the fraction of that which is done.
Reporter: TypeAlias = Callable[[str, float], None]
# For work whose caller has named it already.
FractionReporter: TypeAlias = Callable[[float], None]


def quietly(activity: str, fraction: float) -> None:
    """The reporter for work that nobody watches."""


def stage(report: FractionReporter, start: float, end: float) -> FractionReporter:
    """The reporter for a step that takes this part of the work."""
    return lambda fraction: report(start + (end - start) * fraction)


def part_of(report: FractionReporter, done: int, parts: int) -> FractionReporter:
    """The reporter for one of several equal steps."""
    return lambda fraction: report((done + fraction) / parts)
