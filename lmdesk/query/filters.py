"""Filters: by name, path, type, date, size, label, and the headers of mail."""

import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime, time, timedelta
from fnmatch import translate
from typing import Literal, TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.errors import UsageError
from lmdesk.query.file_types import extensions_of
from lmdesk.query.syntax import Filter
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.folding import fold

# From its start up to its end, which is not in it.
Span: TypeAlias = tuple[float, float]

_COMPARISON = re.compile(r"(>=|<=|>|<|=|)(.+)", re.DOTALL)
_RANGE = re.compile(r"\[\s*(\S*?)\s*\b(?i:TO)\b\s*([^\s\]]*)\s*\]?|(.*?)\.\.(.*)")
_DATE = re.compile(r"(\d{4})(?:-(\d\d?)(?:-(\d\d?))?)?")
_LAST_DAYS = re.compile(r"(\d{1,5})([dw])")
_SIZE = re.compile(r"(\d{1,15}(?:\.\d+)?)(?:([kmgt])(i?))?b?")
_HEADERS: Mapping[str, Literal["sender", "recipients", "title"]] = {
    "from": "sender",
    "to": "recipients",
    "subject": "title",
}
_VALID_FORMS = {
    "modified": "modified:>2026-01-31, modified:2025, modified:today or modified:2025-03..2025-06",
    "size": "size:>1MB, size:<20kB or size:1MB..5MB",
}


def passing(filter: Filter, snapshot: Snapshot, labels: Callable[[], Mapping[str, str]]) -> Flags:
    field, value = filter.field, filter.value
    if field == "modified":
        return _within(snapshot.modified_ns, _span(filter, date_span), 1e9)
    if field == "size":
        return _within(snapshot.sizes, _span(filter, _size_span), 1)
    if field == "label":
        ids = (id_ for id_, label in labels().items() if fold(label) == fold(value))
        numbers = snapshot.findable_by_id
        return snapshot.flags(np.array([numbers[id_] for id_ in ids if id_ in numbers], np.intp))
    if field in ("ext", "type"):
        return _of_type(
            field, [one.strip().lstrip("*.") for one in value.lower().split(",")], snapshot
        )
    if field in _HEADERS:
        parts = fold(value).split()
        headers = snapshot.folded(_HEADERS[field])
        return snapshot.is_mail & _flags(all(part in one for part in parts) for one in headers)
    return _named(field, fold(value.replace("\\", "/")), snapshot)


def _of_type(field: str, kinds: list[str], snapshot: Snapshot) -> Flags:
    extensions = kinds if field == "ext" else [one for kind in kinds for one in extensions_of(kind)]
    endings = tuple(f".{extension}" for extension in extensions)
    if any("." in extension for extension in extensions):
        found = _flags(name.lower().endswith(endings) for name in snapshot.file_names)
    else:
        known = snapshot.extensions
        found = _flags(f".{name}" in endings for name in known.names)[known.codes]
    # A message is mail whatever file it is in.
    return found | snapshot.is_mail if extensions != kinds and "eml" in extensions else found


def _named(field: str, wanted: str, snapshot: Snapshot) -> Flags:
    """A part of the text, or with ``*`` or ``?`` a pattern for the whole of it."""
    texts = snapshot.folded_paths if field == "path" else snapshot.folded_file_names
    if "*" in wanted or "?" in wanted:
        return _flags(map(re.compile(translate(wanted.replace("[", "[[]"))).match, texts))
    found = _flags(wanted in text for text in texts)
    if field == "name":
        found |= _flags(wanted in title for title in snapshot.folded("title"))
    return found


def _flags(values: Iterable[object]) -> Flags:
    return np.fromiter(map(bool, values), np.bool_)


def _within(values: Integers, span: Span, unit: float) -> Flags:
    return (values >= span[0] * unit) & (values < span[1] * unit)


def _span(filter: Filter, read: Callable[[str], Span]) -> Span:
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
        first = today - day * (text == "yesterday")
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
