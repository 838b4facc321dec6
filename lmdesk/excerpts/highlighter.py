"""Where a query hits a document: found in the word stream, then placed in a block's text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers, distinct
from lmdesk.excerpts.document_text import DocumentText
from lmdesk.excerpts.highlights import HighlightedText, find_highlights
from lmdesk.excerpts.other_forms import form_spans
from lmdesk.query.terms import Query, QueryTerm, Reach

_WINDOW_WORDS = 14
# The best passage is chosen among so many hits of each term, however many there are.
_HITS_WEIGHED = 1000
_NONE = np.empty(0, np.int64)


@dataclass(frozen=True)
class HighlightedBlock(HighlightedText):
    """A block's text. ``hits`` indexes the highlights that begin a hit: a phrase has several.

    ``first_hit`` counts the document's hits before this block.
    """

    place: str
    hits: tuple[int, ...]
    first_hit: int


class Highlighter:
    """The finder of one query's hits in any documents. ``terms`` are those to highlight."""

    def __init__(self, query: Query, terms: Sequence[QueryTerm]) -> None:
        self._query, self.terms = query, terms
        self._typed = len(query.terms)
        self._phrases = [phrase for phrase in query.phrases if phrase]
        self._phrase_only = {term.term for term in query.terms} - query.loose_terms

    def highlights(self, text: DocumentText) -> "Highlights":
        found = [text.stored.positions(term.words) for term in self.terms]
        kinds_found = list(range(len(found)))
        shown = [term.term not in self._phrase_only for term in self.terms]
        spans = list(self._other_forms(text)) if Reach.FORMS in self._query.reach else []
        for kind, starts, length in spans:
            # A block's text is searched for whole words, so their other occurrences must be known.
            ids = text.stored.word_ids()
            found.append(np.flatnonzero(np.isin(ids, ids[starts[:, None] + np.arange(length)])))
            kinds_found.append(kind)
            shown.append(False)
        for kind, positions in self._respelled_in_phrases(text):
            found.append(positions)
            kinds_found.append(kind)
            shown.append(False)
        counts = list(map(len, found))
        # Of two terms on one word, the first keeps it.
        positions, firsts = np.unique(np.concatenate([_NONE, *found]), return_index=True)
        kinds = np.repeat(np.array(kinds_found, np.intp), counts)[firsts]
        is_shown = np.repeat(np.array(shown, np.bool_), counts)[firsts]
        begins_hit, in_phrase = is_shown.copy(), np.zeros(len(positions), np.bool_)
        for _, starts, length in spans:
            places = positions.searchsorted(starts[:, None] + np.arange(length))
            begins_hit[places[~is_shown[places].any(axis=1), 0]] = True
            is_shown[places] = True
        for phrase in self._phrases:
            starts = text.stored.phrase_starts(phrase)
            firsts = np.searchsorted(positions, starts)
            inside = np.isin(positions, starts[:, None] + np.arange(len(phrase)))
            in_phrase |= inside
            begins_hit[inside] = False
            has_word = firsts < np.searchsorted(positions, starts + len(phrase))
            begins_hit[firsts[has_word]] = True
        names = [term.term for term in self.terms]
        return Highlights(
            text, names, self._typed, positions, kinds, is_shown | in_phrase, begins_hit, in_phrase
        )

    def _respelled_in_phrases(self, text: DocumentText) -> Iterator[tuple[int, Integers]]:
        """Of which term, and where. They are shown only where they make the phrase."""
        query = self._query
        for kind, term in enumerate(query.terms):
            if Reach.FORMS in query.reach and term.term in self._phrase_only:
                for words in query.forms_of(term).respelled:
                    yield kind, text.stored.positions(words)

    def _other_forms(self, text: DocumentText) -> Iterator[tuple[int, Integers, int]]:
        """Of which term, where they begin, and how many words each takes."""
        for kind, term in enumerate(self._query.terms):
            if term.term in self._phrase_only:
                continue
            for starts, length in form_spans(text.stored, self._query.forms_of(term)):
                yield kind, starts, length
            for paired, stop_word, is_first in self._query.stop_pairs:
                slots = [stop_word, term.words] if is_first else [term.words, stop_word]
                if paired == term.term and len(starts := text.stored.phrase_starts(slots)):
                    yield kind, starts, len(slots)


class Highlights(NamedTuple):
    """Every occurrence of the terms in a document, in order. ``kinds`` indexes ``terms``.

    The first so many of those were ``typed``; the model added the rest.
    """

    text: DocumentText
    terms: Sequence[str]
    typed: int
    positions: Integers
    kinds: Integers
    is_shown: Flags
    begins_hit: Flags
    in_phrase: Flags

    def best_hit(self, position: int | None) -> int | None:
        """The number of the hit that opens the passage with the most different terms.

        If a model says at which word the best part begins, it is the first from that ``position``.
        """
        hits = np.flatnonzero(self.begins_hit)
        if len(hits) == 0:
            return None
        if position is not None:
            return min(int(self.positions[hits].searchsorted(position)), len(hits) - 1)
        shown = [
            self.positions[self.is_shown & (self.kinds == kind)] for kind in range(len(self.terms))
        ]
        weighed = distinct(np.concatenate([own[:_HITS_WEIGHED] for own in shown]))
        numbers = distinct(np.searchsorted(self.positions[hits], weighed, "right") - 1).clip(0)
        starts = self.positions[hits[numbers]]
        merits = 2.0 * self.in_phrase[hits[numbers]]
        for kind, own in enumerate(shown):
            inside = np.searchsorted(own, starts + _WINDOW_WORDS) - np.searchsorted(own, starts)
            # A repeat is worth a little, and never as much as another term.
            worth = 1 if kind < self.typed else 0.5 / len(shown)
            merits += worth * ((inside > 0) + 0.1 * np.minimum(inside, 3))
        return int(numbers[np.argmax(merits)])

    def block_at(self, position: int) -> int:
        """The block with the word at this position."""
        return int(np.searchsorted(self.text.starts[1:-1], position, "right"))

    def block(self, block: int, *, from_index: bool = False) -> HighlightedBlock:
        text = self.text
        first, stop = np.searchsorted(self.positions, text.starts[block : block + 2]).tolist()
        ids = text.word_ids(block)[self.positions[first:stop] - text.starts[block]]
        kinds = dict(zip(ids.tolist(), self.kinds[first:stop].tolist(), strict=True))
        terms_by_word = {text.stored.word(word): self.terms[kind] for word, kind in kinds.items()}
        content = text.indexed_words(block) if from_index else text.read(block)
        found = find_highlights(content, terms_by_word)
        begins = [True] * len(found)
        # They differ in number only if the file has changed, and then every word is shown.
        if len(found) == stop - first:
            is_shown = self.is_shown[first:stop]
            found = tuple(compress(found, is_shown.tolist()))
            begins = self.begins_hit[first:stop][is_shown].tolist()
        hits = tuple(compress(range(len(found)), begins))
        first_hit = int(np.count_nonzero(self.begins_hit[:first]))
        return HighlightedBlock(content, found, text.stored.place(block), hits, first_hit)
