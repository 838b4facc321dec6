"""One numbering of the terms, or of the words, that the live documents of several segments hold.

It is sorted, so it is the same however the documents are divided among segments.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lmdesk.arrays import Flags, Integers, true_runs
from lmdesk.store.segment import Segment
from lmdesk.store.strings import StringTable, unite


@dataclass(frozen=True)
class Vocabulary:
    """``places[s][i]`` is the number of segment s's string i, or −1 if only deleted ones hold it.

    ``frequencies`` counts each string's occurrences in bodies.
    """

    strings: StringTable
    places: list[Integers]
    frequencies: Integers

    def __len__(self) -> int:
        return len(self.strings)

    def total(self, per_segment: Sequence[Integers]) -> Integers:
        """Add up a count that each segment has for its own strings."""
        return _total(len(self), self.places, per_segment)


def live_terms(
    segments: Sequence[Segment], lives: Sequence[Flags], *, with_names: bool = False
) -> Vocabulary:
    pairs = list(zip(segments, lives, strict=True))
    counts = [one.body.of_documents(live).collection_frequencies for one, live in pairs]
    used = [count > 0 for count in counts]
    for at, (segment, live) in enumerate(pairs if with_names else []):
        used[at] |= segment.names.of_documents(live).document_frequencies > 0
    return _united([segment.terms for segment in segments], used, counts)


def live_words(segments: Sequence[Segment], lives: Sequence[Flags]) -> Vocabulary:
    counts: list[Integers] = []
    for segment, live in zip(segments, lives, strict=True):
        counts.append(segment.word_frequencies.astype(np.int64))
        for run in true_runs(~live):
            np.subtract.at(counts[-1], segment.stream.word_ids(*run), 1)
    return _united([segment.words for segment in segments], [one > 0 for one in counts], counts)


def _united(
    tables: Sequence[StringTable], used: Sequence[Flags], counts: Sequence[Integers]
) -> Vocabulary:
    strings, places = unite(tables)
    kept = _total(len(strings), places, [one.view(np.uint8) for one in used]) > 0
    if not kept.all():
        strings = strings.take(np.flatnonzero(kept))
    numbers = np.cumsum(kept, dtype=np.int32) - 1
    places = [np.where(use, numbers[place], -1) for place, use in zip(places, used, strict=True)]
    return Vocabulary(strings, places, _total(len(strings), places, counts))


def _total(size: int, places: Sequence[Integers], counts: Sequence[Integers]) -> Integers:
    # The extra slot takes what is counted for the place −1.
    totals = np.zeros(size + 1, np.int64)
    for place, count in zip(places, counts, strict=True):
        totals[place] += count.astype(np.int64, copy=False)
    return totals[:-1]
