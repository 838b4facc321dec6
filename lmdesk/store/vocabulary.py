"""One numbering of the terms, or of the words, that the live documents of several segments hold.

It is sorted, so it is the same however the documents are divided among segments.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lmdesk.arrays import Array, Flags, Integers
from lmdesk.store.snapshot import Part, Snapshot
from lmdesk.store.strings import StringTable, unite


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Sorted strings. ``places`` numbers each segment's own, with −1 for one that is not in use.

    ``frequencies`` counts each string's occurrences in bodies. If asked, names count too.
    """

    strings: StringTable
    places: Mapping[str, Integers]
    frequencies: Integers

    def __len__(self) -> int:
        return len(self.strings)

    def total(self, per_segment: Sequence[Integers]) -> Integers:
        """Add up a count that each segment has for its own strings."""
        return _total(len(self), list(self.places.values()), per_segment)


def live_terms(parts: Iterable[Part], *, with_names: bool = False) -> Vocabulary:
    tables, used, counts = {}, [], []
    for _, segment, live in parts:
        tables[segment.name] = segment.terms
        counts.append(segment.body.postings.of_documents(live).collection_frequencies)
        used.append(counts[-1] > 0)
        if with_names:
            used[-1] |= segment.names.postings.of_documents(live).document_frequencies > 0
    return united(tables, used, counts)


def folder_words(snapshot: Snapshot, *, with_names: bool = False) -> Vocabulary:
    parts = list(snapshot.parts(unread=with_names))
    counts = [segment.body.live_frequencies(live) for _, segment, live in parts]
    if with_names:
        counts = [
            count.astype(np.int64) + segment.names.live_frequencies(live)
            for count, (_, segment, live) in zip(counts, parts, strict=True)
        ]
    tables = {segment.name: segment.words for _, segment, _ in parts}
    return united(tables, [one > 0 for one in counts], counts)


def united(
    tables: Mapping[str, StringTable], used: Sequence[Flags], counts: Sequence[Array]
) -> Vocabulary:
    strings, places = unite(list(tables.values()))
    kept = _total(len(strings), places, [one.view(np.uint8) for one in used]) > 0
    if not kept.all():
        strings = strings.take(np.flatnonzero(kept))
    numbers = np.cumsum(kept, dtype=np.int32) - 1
    places = [np.where(use, numbers[place], -1) for place, use in zip(places, used, strict=True)]
    by_name = dict(zip(tables, places, strict=True))
    return Vocabulary(strings, by_name, _total(len(strings), places, counts))


def _total(size: int, places: Sequence[Integers], counts: Sequence[Array]) -> Integers:
    # The extra slot takes what is counted for the place −1.
    totals = np.zeros(size + 1, np.int64)
    for place, count in zip(places, counts, strict=True):
        totals[place] += count.astype(np.int64, copy=False)
    return totals[:-1]
