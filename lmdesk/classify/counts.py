"""How often each document holds each term, as one sparse matrix with a row for each slot."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from lmdesk.arrays import Flags, Integers, offsets_of
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.vocabulary import live_terms
from lmdesk.text.languages import stem_words, stop_words

# A scipy CSR array. scipy has no types, and is loaded only when first needed.
Matrix: TypeAlias = Any
# Told what is being done and the fraction done. It may raise to cancel.
Reporter: TypeAlias = Callable[[str, float], None]

_COUNTING = "Counting words"


def quietly(activity: str, fraction: float) -> None:
    """The reporter for work that nobody watches."""


class TermCounts:
    """Of the documents' bodies. A deleted document's row is empty.

    Stop words are left out: with few examples, their chance differences outweigh the subject.
    """

    def __init__(self, snapshot: Snapshot, report: Reporter = quietly) -> None:
        report(_COUNTING, 0)
        self.snapshot = snapshot
        self.ids = list(snapshot.numbers_by_id)
        self.vocabulary = live_terms(snapshot.segments, snapshot.lives)
        self.frequencies = self._transposed_postings(report)
        self.frequencies.data[self._stop_flags()[self.frequencies.indices]] = 0
        self.frequencies.eliminate_zeros()

    @cached_property
    def presences(self) -> Matrix:
        held = self.frequencies
        return type(held)((np.ones(held.nnz), held.indices, held.indptr), held.shape)

    def id_of(self, document: int) -> str:
        return self.ids[int(self.snapshot.id_ranks[document])]

    def words_of(self, document: int, terms: Integers) -> list[list[str]]:
        """For each term, the document's words that have that stem, the commonest first."""
        segment, number = self.snapshot.locate(document)
        places = self.vocabulary.places[self.snapshot.segments.index(segment)]
        words, counts = np.unique(segment.stream.word_ids(number, number + 1), return_counts=True)
        words = words[np.argsort(-counts, kind="stable")]
        stems = places[segment.word_terms[words]]
        wanted = np.isin(stems, terms)
        found: dict[int, list[str]] = {term: [] for term in terms.tolist()}
        for term, word in zip(stems[wanted].tolist(), words[wanted].tolist(), strict=True):
            found[term].append(segment.words[word])
        return list(found.values())

    def _stop_flags(self) -> Flags:
        settings, flags = self.snapshot.commit.settings, np.zeros(len(self.vocabulary), np.bool_)
        stems = stem_words(list(stop_words(settings.stopwords)), settings.stem)
        flags[[at for at in map(self.vocabulary.strings.find, stems) if at is not None]] = True
        return flags

    def _transposed_postings(self, report: Reporter) -> Matrix:
        from scipy.sparse import csc_array, csr_array

        snapshot = self.snapshot
        offsets = offsets_of(np.where(snapshot.live, snapshot.distinct, 0).astype(np.int64))
        # Left to itself, scipy would widen every term's number to the type of the offsets.
        index_type = np.int32 if offsets[-1] < 2**31 else np.int64
        terms, counts = np.empty(offsets[-1], index_type), np.empty(offsets[-1])
        for (base, segment, live), places in zip(
            snapshot.parts(), self.vocabulary.places, strict=True
        ):
            report(_COUNTING, base / snapshot.slots)
            body = segment.body.of_documents(live)
            columns = body.counts, body.documents.astype(np.int32), body.offsets.astype(index_type)
            rows = csc_array(columns, (len(segment), len(segment.terms))).tocsr()
            part = slice(offsets[base], offsets[base + len(segment)])
            terms[part], counts[part] = places[rows.indices], rows.data
        shape = snapshot.slots, len(self.vocabulary)
        return csr_array((counts, terms, offsets.astype(index_type)), shape)
