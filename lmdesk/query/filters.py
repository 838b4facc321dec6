"""Filters: by name, path, type, date, size, label, and the headers of mail."""

import re
from collections.abc import Callable, Iterable, Mapping
from fnmatch import translate
from typing import Literal

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.query.file_types import extensions_of
from lmdesk.query.ranges import Span, span_of
from lmdesk.query.syntax import Filter
from lmdesk.store.snapshot import Snapshot
from lmdesk.text.folding import fold

_HEADERS: Mapping[str, Literal["sender", "recipients", "title"]] = {
    "from": "sender",
    "to": "recipients",
    "subject": "title",
}


def passing(filter: Filter, snapshot: Snapshot, labels: Callable[[], Mapping[str, str]]) -> Flags:
    field, value = filter.field, filter.value
    if field == "modified":
        return _within(snapshot.modified_ns, span_of(filter), 1e9)
    if field == "size":
        return _within(snapshot.sizes, span_of(filter), 1)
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
