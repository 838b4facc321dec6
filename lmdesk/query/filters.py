"""Filters: by name, path, type, date, size, label, and the headers of mail."""

import re
from collections.abc import Callable, Iterable, Mapping
from fnmatch import translate

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.query.file_types import extensions_of
from lmdesk.query.ranges import Span, span_of
from lmdesk.query.syntax import Filter
from lmdesk.query.terms import Reach
from lmdesk.store.metadata import TextColumn
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.folding import fold
from lmdesk.text.forms import spelled_out
from lmdesk.text.spellings import may_have_umlaut

_HEADERS: Mapping[str, TextColumn] = {
    "from": "sender",
    "to": "recipients",
    "subject": "title",
}
_FROM_THE_ROOT = re.compile(r"(?:[A-Za-z]:)?/")


def passing(
    filter: Filter, snapshot: Snapshot, labels: Callable[[], Mapping[str, str]], reach: Reach
) -> Flags:
    field, value = filter.field, filter.value
    if field == "modified":
        return _within(snapshot.metadata.modified_ns, span_of(filter), 1e9)
    if field == "size":
        return _within(snapshot.metadata.sizes, span_of(filter), 1)
    if field == "label":
        ids = (id_ for id_, label in labels().items() if fold(label) == fold(value))
        numbers = snapshot.findable_by_id
        return snapshot.flags(np.array([numbers[id_] for id_ in ids if id_ in numbers], np.intp))
    if field in ("ext", "type"):
        kinds = [one.strip().lstrip("*.") for one in value.lower().split(",")]
        return _of_type(field, kinds, snapshot)
    if field in _HEADERS:
        return snapshot.metadata.is_mail & _fitting(
            _has_words, value, snapshot, _HEADERS[field], reach
        )
    value = value.replace("\\", "/")
    is_pattern = "*" in fold(value) or "?" in fold(value)
    fits = _is_like if is_pattern else _has_part
    if field == "path" and snapshot.shown_prefixes:
        found = _fitting(fits, value, snapshot, "shown_path", reach)
        # What lies above the folders, such as the user's name, counts only if it is asked for.
        if _FROM_THE_ROOT.match(value) or (is_pattern and not value.startswith("*")):
            found |= _fitting(fits, value, snapshot, "path", reach)
        return found
    found = _fitting(fits, value, snapshot, "path" if field == "path" else "name", reach)
    if field == "name" and not is_pattern:
        found |= _fitting(fits, value, snapshot, "title", reach)
    return found


def _of_type(field: str, kinds: list[str], snapshot: Snapshot) -> Flags:
    extensions = kinds if field == "ext" else [one for kind in kinds for one in extensions_of(kind)]
    endings = tuple(f".{extension}" for extension in extensions)
    if any("." in extension for extension in extensions):
        found = _flags(name.lower().endswith(endings) for name in snapshot.metadata.file_names)
    else:
        known = snapshot.metadata.extensions
        found = _flags(f".{name}" in endings for name in known.names)[known.codes]
    # A message is mail whatever file it is in.
    return (
        found | snapshot.metadata.is_mail if extensions != kinds and "eml" in extensions else found
    )


def _fitting(
    fits: Callable[[str, Iterable[str]], Flags],
    value: str,
    snapshot: Snapshot,
    column: TextColumn,
    reach: Reach,
) -> Flags:
    """Where other forms count, an umlaut may be spelled out in the value or in the text."""
    folded, spelled = fold(value), spelled_out(value)
    found = fits(folded, snapshot.metadata.folded(column))
    if Reach.FORMS in reach and may_have_umlaut(spelled):
        if spelled != folded:
            found |= fits(spelled, snapshot.metadata.folded(column))
        others = snapshot.metadata.spelled_out(column)
        found[list(others)] |= fits(spelled, others.values())
    return found


def _has_part(part: str, texts: Iterable[str]) -> Flags:
    return _flags(part in text for text in texts)


def _has_words(words: str, texts: Iterable[str]) -> Flags:
    parts = words.split()
    return _flags(all(part in text for part in parts) for text in texts)


def _is_like(pattern: str, texts: Iterable[str]) -> Flags:
    """A pattern with ``*`` or ``?`` is for the whole of a text."""
    return _flags(map(re.compile(translate(pattern.replace("[", "[[]"))).match, texts))


def _flags(values: Iterable[object]) -> Flags:
    return np.fromiter(map(bool, values), np.bool_)


def _within(values: Integers, span: Span, unit: float) -> Flags:
    return (values >= span[0] * unit) & (values < span[1] * unit)
