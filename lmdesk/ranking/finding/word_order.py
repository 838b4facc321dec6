"""What reading the best documents adds: the exact forms, the best passage, and pairs of words.

Reading takes time in proportion to the text, so it is kept to a few documents. All that it finds
raises a score, so a document that is not read never overtakes one that is.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers, distinct, offsets_of
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.finding.as_typed import is_named_as_typed, share_in_text
from lmdesk.ranking.finding.evidence import WordEvidence
from lmdesk.store.fields import BODY, NAME, FieldName
from lmdesk.store.snapshot import Occurrences
from lmdesk.store.word_order import DOCUMENT_SHIFT, LONGEST_READ, Places, read_places
from lmdesk.store.word_sets import WordSet, any_of
from lmdesk.text.typography import Typography

PASSAGE_WORDS = 100
# The μ of a passage, and of a name.
SHORT_TEXT_MU = 1000
# A pair is smoothed as if this many were expected in any document.
_EXPECTED_PAIRS = 0.1
_MOST_WORDS = 32
# A longer query has other words to go by, and no text is opened for its accents and signs.
_MOST_WORDS_AS_TYPED = 3


class _Pair(NamedTuple):
    """Two rows of flags, and how far apart they were typed."""

    first: int
    second: int
    gap: int


class WordOrder:
    """The reading of some documents, which ascend. Each array has a value for each of them.

    ``is_close`` says whether all the words of its text that its name lacks share a passage, and
    ``is_in_order`` whether each word that was typed after another also follows it somewhere.
    """

    def __init__(
        self,
        collection: Collection,
        query: Query,
        words: Sequence[WordEvidence],
        documents: Integers,
        values: Mapping[str, Value],
    ) -> None:
        self.documents, self._snapshot, self._values = documents, collection.snapshot, values
        self._folder = collection.folder
        self._words = words = words[:_MOST_WORDS]
        sets = [any_of(one.forms.placed) for one in words]
        self._pairs = _typed_pairs(query, words, sets)
        self._typed = [one for one in words if one.forms.exact is not None]
        self._first_exact = len(sets)
        sets += [one.forms.exact for one in self._typed if one.forms.exact is not None]
        self.passage, self.pairs = np.zeros((2, len(documents)))
        self.is_close = np.ones(len(documents), np.bool_)
        self._is_named = np.zeros((len(words), len(documents)), np.bool_)
        for is_named, word in zip(self._is_named, words, strict=True):
            rows, at = word.rows_of(documents)
            is_named[at] = word.in_name[rows] > 0
        self._follows = np.zeros((len(self._pairs), len(documents)), np.bool_)
        self._read(NAME, sets, documents[self._is_named.any(axis=0)])
        places = self._read(BODY, sets, documents)
        if len(words) > 1 and len(places.positions):
            self._find_passages(places)
        self.is_in_order: Flags = np.logical_and.reduce(self._follows, axis=0)

    def _read(self, field: FieldName, sets: Sequence[WordSet], documents: Integers) -> Places:
        places = read_places(self._snapshot, field, sets, documents)
        if len(places.positions) == 0:
            return places
        owners = self.documents.searchsorted(places.positions >> DOCUMENT_SHIFT)
        for word, flags in zip(self._typed, places.flags[self._first_exact :], strict=True):
            counts = self._counted(owners[flags])
            if word.forms.typography and len(self._words) <= _MOST_WORDS_AS_TYPED:
                counts *= self._shares(word.forms.typography, field, places.positions[flags])
            word.promote(field, Occurrences(self.documents[counts > 0], counts[counts > 0]))
        reach = int(self._values["window"]) - 1
        for follows, (first, second, gap) in zip(self._follows, self._pairs, strict=True):
            starts, holders = places.positions[places.flags[first]], owners[places.flags[first]]
            others = np.append(places.positions[places.flags[second]], np.iinfo(np.int64).max)
            # Two words that are written as one share a position.
            for key, nearest, farthest in (("adjacent", 0, gap), ("nearby", -reach, reach)):
                is_paired = others[others.searchsorted(starts + nearest)] <= starts + farthest
                counts = self._counted(holders[is_paired])
                self.pairs += float(self._values[key]) * np.log1p(counts / _EXPECTED_PAIRS)
                follows |= (counts > 0) & (key == "adjacent")
        return places

    def _shares(self, typography: Typography, field: FieldName, positions: Integers) -> Floats:
        """For each document, the share of a word's occurrences with the typed accents and sign."""
        snapshot, shares = self._snapshot, np.zeros(len(self.documents))
        holders = positions >> DOCUMENT_SHIFT
        for document in distinct(holders).tolist():
            at = self.documents.searchsorted(document)
            if field is NAME:
                shares[at] = is_named_as_typed(typography, snapshot, document)
            else:
                own = positions[holders == document] - (document << DOCUMENT_SHIFT)
                shares[at] = share_in_text(typography, self._folder, snapshot, document, own)
        return shares

    def _counted(self, owners: Integers) -> Floats:
        return np.bincount(owners, minlength=len(self.documents)).astype(np.float64)

    def _find_passages(self, places: Places) -> None:
        """Passages overlap by half. Each is scored as a short document with the same words."""
        step = PASSAGE_WORDS // 2
        lengths = self._snapshot.lengths[self.documents].clip(max=LONGEST_READ).astype(np.int64)
        # An empty half after each document keeps a passage from reaching into the next.
        offsets = offsets_of(lengths // step + 2)
        flags: Flags = places.flags[: len(self._words)]
        is_word = flags.any(axis=0)
        positions, flags = places.positions[is_word], flags[:, is_word]
        owners = self.documents.searchsorted(positions >> DOCUMENT_SHIFT)
        halves = offsets[owners] + (positions & (1 << DOCUMENT_SHIFT) - 1) // step
        firsts = np.flatnonzero(np.diff(halves, prepend=-1))
        if len(firsts) == 0:
            return
        counts = np.add.reduceat(flags, firsts, axis=1, dtype=np.float64)
        counts[:, :-1] += counts[:, 1:] * (np.diff(halves[firsts]) == 1)
        owners = owners[firsts]
        expected = np.array([[SHORT_TEXT_MU * one.background] for one in self._words])
        weights = np.array([[one.term.weight] for one in self._words])
        scores = (weights * np.log1p(counts / expected)).sum(axis=0)
        starts = np.flatnonzero(np.diff(owners, prepend=-1))
        self.passage[owners[starts]] = np.maximum.reduceat(scores, starts)
        self.passage *= float(self._values["focus"])
        is_excused = self._is_named.copy()
        is_excused[:, owners[starts]] |= ~np.logical_or.reduceat(counts > 0, starts, axis=1)
        has_all = ((counts > 0) | is_excused[:, owners]).all(axis=0)
        self.is_close[owners[starts]] = np.logical_or.reduceat(has_all, starts)


def _typed_pairs(query: Query, words: Sequence[WordEvidence], sets: list[WordSet]) -> list[_Pair]:
    """Neighbours in the query. The stop words that count in a pair are added to ``sets``."""
    rows = {word.term.term: at for at, word in enumerate(words)}
    pairs: list[_Pair] = []
    for sequence in query.sequences:
        kept = [(at, rows[term]) for at, term in enumerate(sequence) if term in rows]
        pairs += [_Pair(a, b, later - at) for (at, a), (later, b) in pairwise(kept) if a != b]
    for term, stop_word, is_first in query.stop_pairs:
        if term in rows:
            pairs.append(
                _Pair(len(sets), rows[term], 1) if is_first else _Pair(rows[term], len(sets), 1)
            )
            sets.append(stop_word)
    return pairs[: 2 * _MOST_WORDS]
