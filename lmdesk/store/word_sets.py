"""Selections of the index's words: those with one stem, one beginning, or nearly one spelling."""

from collections.abc import Callable, Sequence

import numpy as np

from lmdesk.arrays import Integers, distinct
from lmdesk.store.segment import Segment
from lmdesk.store.strings import StringTable
from lmdesk.text.analyzer import Stems, stem_in

_NONE = np.empty(0, np.intp)


class WordSet:
    """Some words, which are looked up in a segment when they are first needed there.

    Only the store reads ``ids``. Others hand the set back to it, to count or to place the words.
    """

    def __init__(self, find: Callable[[Segment], Integers]) -> None:
        self._find = find
        self._found: dict[str, Integers] = {}

    def ids(self, segment: Segment) -> Integers:
        if segment.name not in self._found:
            self._found[segment.name] = self._find(segment)
        return self._found[segment.name]


def no_words() -> WordSet:
    return WordSet(lambda segment: _NONE)


def any_of(sets: Sequence[WordSet]) -> WordSet:
    if len(sets) == 1:
        return sets[0]
    return WordSet(lambda segment: distinct(np.concatenate([one.ids(segment) for one in sets])))


def with_stem(stem: Stems) -> WordSet:
    def find(segment: Segment) -> Integers:
        term = segment.terms.find(stem_in(stem, segment.language))
        return _NONE if term is None else segment.words_of_term(term)

    return WordSet(find)


def exactly(word: str) -> WordSet:
    return WordSet(lambda segment: only(segment.words, word))


def starting_with(prefix: str) -> WordSet:
    return WordSet(lambda segment: prefixed(segment.words, prefix))


def containing(part: str, *, at_end: bool) -> WordSet:
    return WordSet(lambda segment: segment.words.containing(part, at_end=at_end))


def within_edits(word: str, edits: int) -> WordSet:
    """Inserting, deleting or changing a letter is one edit, and so is swapping two neighbours."""
    # Imported here because it is slow to load, and few queries are fuzzy.
    from rapidfuzz.distance.OSA import distance

    def find(segment: Segment) -> Integers:
        likely = segment.words.roughly_like(word, edits)
        strings = segment.words.take(likely).to_list()
        return likely[[distance(word, one, score_cutoff=edits) <= edits for one in strings]]

    return WordSet(find)


def only(table: StringTable, string: str) -> Integers:
    at = table.find(string)
    return _NONE if at is None else np.array([at], np.intp)


def prefixed(table: StringTable, prefix: str) -> Integers:
    span = table.starting_with(prefix)
    return np.arange(span.start, span.stop)
