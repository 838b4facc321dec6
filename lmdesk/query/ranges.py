"""The dates and sizes that ``modified:`` and ``size:`` take, as ranges of numbers."""

import re
from datetime import date, datetime, time, timedelta
from typing import TypeAlias

import numpy as np

from lmdesk.errors import UsageError
from lmdesk.query.syntax import Filter

# From its start up to its end, which is not in it.
Span: TypeAlias = tuple[float, float]
_COMPARISON = re.compile(r"(>=|<=|>|<|=|)(.+)", re.DOTALL)
_RANGE = re.compile(r"\[\s*(\S*?)\s*\b(?i:TO)\b\s*([^\s\]]*)\s*\]?|(.*?)\.\.(.*)")
_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?")
_LAST_DAYS = re.compile(r"(\d{1,5})([dw])")
_SIZE = re.compile(r"(\d{1,15}(?:\.\d+)?)(?:([kmgt])(i?))?b?")
_VALID_FORMS = {
    "modified": "modified:>2026-01-31, modified:2025, modified:today or modified:2025-03..2025-06",
    "size": "size:>1MB, size:<20kB or size:1MB..5MB",
}


def span_of(filter: Filter) -> Span:
    """In seconds since the epoch, or in bytes."""
    read = date_span if filter.field == "modified" else _size_span
    text = filter.value.strip().lower()
    try:
        if ends := _RANGE.fullmatch(text):
            low, high = (ends[1], ends[2]) if ends[3] is None else (ends[3], ends[4])
            if not (low or high):
                raise ValueError(text)
            return read(low)[0] if low else -np.inf, read(high)[1] if high else np.inf
        operator, value = _fully(_COMPARISON, text).groups()
        start, end = read(value)
    except (ValueError, OverflowError, OSError):
        raise UsageError(
            f"{filter.field}: cannot be “{filter.value}”; write it like "
            f"{_VALID_FORMS[filter.field]}."
        ) from None
    if filter.field == "size" and operator.startswith((">", "<")):
        # Compared with, 1MB is that many bytes; on its own, it is whatever rounds to it.
        start = round((start + end) / 2)
        end = start + 1
    spans = {">": (end, np.inf), ">=": (start, np.inf), "<": (-np.inf, start), "<=": (-np.inf, end)}
    return spans.get(operator, (start, end))


def date_span(text: str) -> Span:
    """A year, a month, a day or the last few days, in local time, as seconds since the epoch."""
    today, day = date.today(), timedelta(days=1)
    if text in ("today", "yesterday"):
        first = today if text == "today" else today - day
        after = first + day
    elif last := _LAST_DAYS.fullmatch(text):
        after = today + day
        first = after - day * int(last[1]) * (7 if last[2] == "w" else 1)
    else:
        year, month, number = _fully(_DATE, text).groups()
        first = date(int(year), int(month or 1), int(number or 1))
        after = first + day
        if not number:
            after = (first + 31 * day).replace(day=1) if month else date(first.year + 1, 1, 1)
    return _midnight(first), _midnight(after)


def _midnight(day: date) -> float:
    # Windows has no local time before 1970.
    if day.year < 1971:
        return (day - date(1970, 1, 1)).total_seconds()
    return datetime.combine(day, time()).timestamp()


def _size_span(text: str) -> Span:
    number, prefix, binary = _fully(_SIZE, text).groups()
    unit = (1024 if binary else 1000) ** (" kmgt".index(prefix or " "))
    step = unit / 10 ** len(number.partition(".")[2])
    return float(number) * unit - step / 2, float(number) * unit + step / 2


def _fully(pattern: re.Pattern[str], text: str) -> re.Match[str]:
    if (found := pattern.fullmatch(text)) is None:
        raise ValueError(text)
    return found
