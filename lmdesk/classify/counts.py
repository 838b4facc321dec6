"""How often each document holds each term, as one sparse matrix with a row for each slot."""

from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from lmdesk.arrays import Integers, offsets_of
from lmdesk.reporting import Reporter, quietly
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument

# A scipy CSR array. scipy has no types, and is loaded only when first needed.
Matrix: TypeAlias = Any

_COUNTING = "Counting words"


class TermCounts:
    """The counts of the documents' bodies. A deleted document's row is empty.

    Stop words are left out: with few examples, their chance differences outweigh the subject.
    """

    def __init__(self, snapshot: Snapshot, report: Reporter = quietly) -> None:
        report(_COUNTING, 0)
        self.snapshot = snapshot
        self.ids = list(snapshot.numbers_by_id)
        folder = FolderCounts(snapshot)
        self.vocabulary = folder.terms
        self.frequencies = _matrix(folder, report)
        is_stop = folder.stop_flags(snapshot.analyzer.stop_code)
        self.frequencies.data[is_stop[self.frequencies.indices]] = 0
        self.frequencies.eliminate_zeros()

    @cached_property
    def presences(self) -> Matrix:
        held = self.frequencies
        return type(held)((np.ones(held.nnz), held.indices, held.indptr), held.shape)

    def id_of(self, document: int) -> str:
        return self.ids[int(self.snapshot.id_ranks[document])]

    def words_of(self, document: int, terms: Integers) -> list[list[str]]:
        """For each term, the document's words that have that stem, the commonest first."""
        stored = StoredDocument(self.snapshot, document)
        found: dict[str, list[str]] = {self.vocabulary.strings[at]: [] for at in terms.tolist()}
        for word_id, _ in stored.word_counts():
            if (term := stored.term_of(word_id)) in found:
                found[term].append(stored.word(word_id))
        return list(found.values())


def _matrix(folder: FolderCounts, report: Reporter) -> Matrix:
    from scipy.sparse import csr_array

    snapshot = folder.snapshot
    shape = snapshot.slots, len(folder.terms)
    offsets = offsets_of(np.where(snapshot.live, snapshot.distinct, 0).astype(np.int64))
    # Left to itself, scipy would widen every term's number to the type of the offsets.
    index_type = np.int32 if offsets[-1] < 2**31 else np.int64
    terms, counts, filled = np.empty(offsets[-1], index_type), np.empty(offsets[-1]), 0
    for entries in folder.entries(lambda fraction: report(_COUNTING, fraction)):
        rows = csr_array((entries.counts, (entries.documents, entries.terms)), shape)
        part = slice(filled, filled + rows.nnz)
        terms[part], counts[part], filled = rows.indices, rows.data, part.stop
    return csr_array((counts, terms, offsets.astype(index_type)), shape)
