"""Finds a string that a text has cut into other words: 4725 as 4,725, wireguard as wire guard."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Set
from functools import cache
from itertools import islice
from typing import TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Integers, distinct
from lmdesk.store.fields import BODY, FieldName
from lmdesk.store.snapshot import NOWHERE, Occurrences, Snapshot
from lmdesk.store.term_sets import TermSet, stemmed
from lmdesk.store.word_order import DOCUMENT_SHIFT, read_places
from lmdesk.store.word_sets import WordSet

Span: TypeAlias = tuple[int, int]
# Turning to a document takes as long as reading so many words.
_WORDS_A_SKIP = 1000
_MOST_SHOWN = 40
_NO_POSITIONS = np.empty(0, np.int64)


class Regrouping:
    """The ways to cut a string into words that the index has. ``may_cut`` allows each piece.

    The way that it was ``typed`` is left out.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        text: str,
        may_cut: Callable[[int, int], bool],
        typed: Set[Span] = frozenset(),
    ) -> None:
        self._snapshot, self._end, self._typed = snapshot, len(text), typed
        self._pieces: dict[Span, TermSet] = {}
        # From the end, since far fewer of a word's endings are words than of its beginnings.
        reached = {self._end}
        for stop in range(self._end, 0, -1):
            for start in range(stop) if stop in reached else ():
                if may_cut(start, stop) and (
                    terms := stemmed(snapshot, [snapshot.analyzer.stems_of(text[start:stop])])
                ):
                    self._pieces[start, stop] = terms
                    reached.add(start)
        opened = {0}
        for start, stop in sorted(self._pieces):
            if start in opened:
                opened.add(stop)
        self._pieces = {
            span: self._pieces[span] for span in sorted(self._pieces) if span[0] in opened
        }
        self._words = {span: terms.words() for span, terms in self._pieces.items()}

    def __bool__(self) -> bool:
        return not self._pieces.keys() <= self._typed

    def occurrences(self, field: FieldName, most_words: int) -> Occurrences:
        """If the bodies that have the pieces are too many to read, the shortest are read."""
        documents = self._candidates(field)
        if field is BODY:
            lengths = np.sort(self._snapshot.lengths[documents])
            too_long = lengths[np.cumsum(lengths + _WORDS_A_SKIP) > most_words][:1]
            documents = documents[self._snapshot.lengths[documents] < too_long.min(initial=np.inf)]
        if len(documents) == 0:
            return NOWHERE
        places = read_places(self._snapshot, field, list(self._words.values()), documents)
        # Where the next piece is expected, by how far the string has come and if it is as typed.
        expected: dict[tuple[int, bool], list[Integers]] = defaultdict(lambda: [_NO_POSITIONS])
        for (start, stop), flags in zip(self._words, places.flags, strict=True):
            for is_typed in (True, False) if start else (True,):
                positions = places.positions[flags]
                if start:
                    before = np.concatenate(expected[start, is_typed])
                    positions = positions[np.isin(positions, before)]
                expected[stop, is_typed and (start, stop) in self._typed].append(positions + 1)
        ends = distinct(np.concatenate(expected[self._end, False]))
        holders, counts = np.unique(ends >> DOCUMENT_SHIFT, return_counts=True)
        return Occurrences(holders, counts.astype(np.float64))

    def sequences(self, holds: Callable[[WordSet], bool]) -> list[list[WordSet]]:
        """The ways to cut it into pieces that one document holds."""
        is_held = cache(lambda span: holds(self._words[span]))
        found = islice(self._ways_from(0, is_held), _MOST_SHOWN)
        ways = (way for way in found if set(way) != self._typed)
        return [[self._words[span] for span in way] for way in ways]

    def _ways_from(self, at: int, is_held: Callable[[Span], bool]) -> Iterator[list[Span]]:
        if at == self._end:
            yield []
        for start, stop in reversed(self._words):
            if start == at and is_held((start, stop)):
                yield from ([(start, stop), *rest] for rest in self._ways_from(stop, is_held))

    def _candidates(self, field: FieldName) -> Integers:
        """The documents that hold every piece of some way to cut it."""
        reaching: dict[int, Flags] = {0: self._snapshot.findable}
        for (start, stop), terms in self._pieces.items():
            if start in reaching and len(holders := terms.occurrences(field).documents):
                holders = holders[reaching[start][holders]]
                if len(holders):
                    flags = self._snapshot.flags(holders)
                    reaching[stop] = reaching[stop] | flags if stop in reaching else flags
        return np.flatnonzero(reaching.get(self._end, False))
