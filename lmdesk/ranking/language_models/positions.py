"""Where the query's terms stand in documents, for the models that heed word order.

Positions come from reading the word stream, which takes time in proportion to the text. So in a
large folder they are read in the documents that rank best without them, up to a fixed amount of
work. Which documents those are does not depend on the segments.
"""

from collections.abc import Sequence

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.counts import in_bodies
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.language_models.likelihood import Likelihood
from lmdesk.store.snapshot import Occurrences
from lmdesk.store.word_order import DOCUMENT_SHIFT, packed_positions

_MOST_WORDS = 16_000_000
# Handling one occurrence takes about as long as reading past this many words.
_WORDS_AN_OCCURRENCE = 64
# And skipping to a document about as long as reading this many.
_WORDS_A_SKIP = 8000


class Positions:
    """A position is packed with its document, so no window reaches into the next one.

    They are read in documents that hold at least ``least`` of the ``terms``.
    """

    def __init__(self, likelihood: Likelihood, terms: Sequence[QueryTerm], least: int) -> None:
        self._snapshot = snapshot = likelihood.snapshot
        self.bodies = {term.term: in_bodies(snapshot, term) for term in terms}
        self._terms = {term.term: term for term in terms}
        self._found: dict[str, Integers] = {}
        held, work = np.zeros(snapshot.slots, np.int32), snapshot.lengths.copy()
        for documents, counts in self.bodies.values():
            held[documents] += 1
            work[documents] += _WORDS_AN_OCCURRENCE * counts
        wanted = np.flatnonzero(held >= least)
        self.skipped = np.zeros(snapshot.slots, np.bool_)
        if snapshot.total(work) > _MOST_WORDS:
            work += _WORDS_A_SKIP
            query = likelihood.query
            wanted = wanted[rank_order(snapshot, wanted, likelihood.scores(query.terms).of(wanted))]
            if query.allowed is not None:
                wanted = wanted[np.argsort(~query.allowed[wanted], kind="stable")]
            # One huge file must not use up what is meant for thousands.
            self.skipped[wanted] = np.cumsum(work[wanted].clip(max=_MOST_WORDS / 8)) > _MOST_WORDS
        self._is_read = (held >= least) & ~self.skipped

    def of(self, stem: str) -> Integers:
        """Ascending."""
        if stem not in self._found:
            self._found[stem] = self._read(self._terms[stem])
        return self._found[stem]

    def followed(self, positions: Integers, stem: str, nearest: int, farthest: int) -> Integers:
        """Those of the positions that have this term at such a distance after them."""
        others = np.append(self.of(stem), np.iinfo(np.int64).max)
        return positions[
            others[np.searchsorted(others, positions + nearest)] <= positions + farthest
        ]

    def notes(self, document: int) -> tuple[str, ...]:
        if not self.skipped[document]:
            return ()
        return (
            f"To keep the search quick, word order was read in the best {self._is_read.sum():,} "
            "files only. This is not one of them, so it counts as having its words far apart.",
        )

    def _read(self, term: QueryTerm) -> Integers:
        holders = self.bodies[term.term].documents
        return packed_positions(self._snapshot, term.words, holders[self._is_read[holders]])


def counted_by_document(positions: Integers) -> Occurrences:
    documents, counts = np.unique(positions >> DOCUMENT_SHIFT, return_counts=True)
    return Occurrences(documents, counts.astype(np.float64))
