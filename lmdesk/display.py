"""How numbers and users' text are written for people to read."""

import math
import re

# Control codes could steer a terminal, and direction overrides disguise a file name.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
NOT_APPLICABLE = "–"


def printable(text: str) -> str:
    """The text on one line and at the same length, with nothing that acts instead of showing."""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def fixed(value: float | None, decimals: int = 3, *, signed: bool = False) -> str:
    """A score or another logarithm."""
    if value is None or math.isnan(value):
        return NOT_APPLICABLE
    text = f"{value:{'+' if signed else ''}z.{decimals}f}"
    return text.replace("inf", "∞").replace("-", "−")


def significant(value: float | None, digits: int = 4) -> str:
    """A count in full, or a probability or parameter to a few digits."""
    if value is None:
        return NOT_APPLICABLE
    if math.isfinite(value) and (value == int(value) or abs(value) >= 10**digits):
        return str(round(value))
    return f"{value:.{digits}g}".replace("e-0", "e-")


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def rank_change(before: int | None, now: int) -> str:
    """How a hit has moved from another ranking, which may not have it."""
    if before is None:
        return "new"
    return f"{'↑' if before > now else '↓'}{abs(before - now)}" if before != now else ""


def ordinal(rank: int) -> str:
    suffixes = {} if 10 <= rank % 100 <= 20 else {1: "st", 2: "nd", 3: "rd"}
    return f"{rank:,}{suffixes.get(rank % 10, 'th')}"


def listed(words: list[str], conjunction: str = "and") -> str:
    """“a”, “b” and “c”."""
    quoted = [f"“{word}”" for word in words]
    return f" {conjunction} ".join(filter(None, [", ".join(quoted[:-1]), quoted[-1]]))


def file_type(extension: str) -> str:
    return f".{extension}" if extension else "no extension"


def byte_size(size: float) -> str:
    for unit in ("bytes", "kB", "MB"):
        if size < 1000:
            return f"{size:.3g} {unit}" if size < 100 else f"{size:.0f} {unit}"
        size /= 1000
    return f"{size:.1f} GB"


def duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(1, round(seconds))} s"
    return f"{round(seconds / 60)} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"
