"""The limits that keep one file or one query from taking everything. Users can change them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.errors import UsageError


@dataclass(frozen=True)
class Limits:
    file_mb: int = 256
    read_seconds: int = 60
    memory_mb: int = 4096
    query_characters: int = 10_000
    query_brackets: int = 64


class Limit(NamedTuple):
    label: str
    unit: str
    minimum: int
    maximum: int


LIMITS = {
    "file_mb": Limit("Largest file", "MB", 1, 2000),
    "read_seconds": Limit("Time for a file", "s", 1, 86_400),
    "memory_mb": Limit("Memory for a file", "MB", 256, 1_000_000),
    "query_characters": Limit("Longest query", "characters", 100, 100_000),
    # Each level takes a few frames of Python's stack.
    "query_brackets": Limit("Deepest brackets", "levels", 1, 80),
}


def checked_limits(limits: Mapping[str, int]) -> dict[str, int]:
    for name, value in limits.items():
        if name not in LIMITS:
            raise UsageError(f"There is no limit “{name}”; choose from {', '.join(LIMITS)}.")
        limit = LIMITS[name]
        if not isinstance(value, int) or not limit.minimum <= value <= limit.maximum:
            raise UsageError(
                f"{name} cannot be {value}; it takes a whole number from {limit.minimum} to "
                f"{limit.maximum}."
            )
    return dict(limits)
