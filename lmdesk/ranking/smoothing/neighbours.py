"""Counts mixed with those of similar documents.

Tao, Wang, Mei and Zhai, "Language model information retrieval with document expansion" (2006).
"""

from weakref import WeakKeyDictionary

import numpy as np

from lmdesk.arrays import Floats, offsets_of
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at
from lmdesk.ranking.smoothing.neighbour_search import NEIGHBOURS
from lmdesk.store.snapshot import Occurrences

# One search serves every k up to its own, so that a slider does not start a search at each step.
SEARCHED_SIZES = (50, 200)
_POWER = 3
# Neighbours that are all less similar than this lend little, however few there are.
_FAINT_SIMILARITY = 0.1
# A neighbour is scaled down to this many times the document's length, or it would drown it.
_LONGEST_NEIGHBOUR = 4
# In a large folder, following a rare word's holders is quicker than asking every document.
_FEW_HOLDERS, _SMALL_FOLDER = 6, 5000


class Neighbourhood:
    """Who lends to whom. A count becomes ``own``·tf + Σ weight·(tf in a neighbour), as does |d|."""

    def __init__(self, collection: Collection, k: int, own: float) -> None:
        from scipy import sparse

        self._snapshot, slots = collection.snapshot, collection.snapshot.slots
        lengths = collection.snapshot.lengths
        size = next(size for size in SEARCHED_SIZES if size >= k)
        cached = collection.caches.get(NEIGHBOURS.of(size, collection.analyzer.stop_code))
        rows = np.argsort(cached.documents)[np.count_nonzero(cached.documents < 0) :]
        documents = cached.documents[rows]
        lenders = cached.documents.astype(np.int32)[cached.arrays["neighbours"][rows, :k]]
        weights = cached.arrays["similarities"][rows, :k].astype(np.float64) ** _POWER
        weights[lenders < 0] = 0
        weights *= (1 - own) / (weights.sum(axis=1, keepdims=True) + _FAINT_SIMILARITY**_POWER)
        self.own = np.ones(slots)
        self.own[documents] -= weights.sum(axis=1)
        weights *= np.minimum(1, _LONGEST_NEIGHBOUR * lengths[documents, None] / lengths[lenders])
        sizes = np.zeros(slots, np.int64)
        sizes[documents] = np.count_nonzero(weights, axis=1)
        # A row stays in the order of similarity, so its sum does not depend on the slots.
        parts = weights[weights > 0], lenders[weights > 0], offsets_of(sizes).astype(np.int32)
        self._weights = sparse.csr_array(parts, (slots, slots))
        self._by_lender = self._weights.tocsc()
        self.lengths = self.own * lengths + self._weights @ lengths

    def mixed(self, occurrences: Occurrences) -> Occurrences:
        counts = self._lent(occurrences)
        counts[occurrences.documents] += self.own[occurrences.documents] * occurrences.counts
        return Occurrences.of(counts)

    def lent(self, occurrences: Occurrences) -> Occurrences:
        return Occurrences.of(self._lent(occurrences))

    def _lent(self, occurrences: Occurrences) -> Floats:
        (holders, tf), snapshot = occurrences, self._snapshot
        if len(holders) * _FEW_HOLDERS < snapshot.document_count - _SMALL_FOLDER:
            order = np.argsort(snapshot.id_ranks[holders])
            lent: Floats = self._by_lender[:, holders[order]] @ tf[order]
            return lent
        counts = np.zeros(snapshot.slots)
        counts[holders] = tf
        return np.asarray(self._weights @ counts)

    def loans(self, occurrences: Occurrences, document: int) -> dict[int, float]:
        """What each neighbour lends to this document's count, the most first."""
        row = slice(*self._weights.indptr[document : document + 2])
        lenders = self._weights.indices[row]
        lent = self._weights.data[row] * counts_at(occurrences, lenders)
        order = np.argsort(-lent, kind="stable")[: np.count_nonzero(lent)]
        return dict(zip(lenders[order].tolist(), lent[order].tolist(), strict=True))


_latest: WeakKeyDictionary[Collection, tuple[int, float, Neighbourhood]] = WeakKeyDictionary()


def neighbourhood_of(collection: Collection, k: int, own: float) -> Neighbourhood:
    """The last one is kept, so that moving any other slider does not weigh the neighbours again."""
    latest = _latest.get(collection)
    if latest is None or latest[:2] != (k, own):
        latest = _latest[collection] = k, own, Neighbourhood(collection, k, own)
    return latest[2]
