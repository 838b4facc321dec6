"""Each document's nearest neighbours by tf-idf cosine, in time that is linear in the folder.

A document's heaviest terms propose candidates, each term only the documents in which it is
heaviest. The best candidates are then compared in full. So the work for one document is bounded,
and a neighbour is missed only if the two share nothing but words that are light in both.
"""

import numpy as np

from lmdesk.arrays import Array
from lmdesk.ranking.derived.vectors import Sparse, document_vectors, heaviest, rows_of
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot

_COMPARED_TERMS = 200
_PROPOSING_TERMS = 30
_PROPOSED_BY_A_TERM = 200
_SPARE_CANDIDATES = 30
_DOCUMENTS_AT_ONCE = 256


def _find(snapshot: Snapshot, report: FractionReporter, k: int, stop_code: int) -> dict[str, Array]:
    """A row lists its neighbours' rows, the nearest first. Unused places have similarity 0."""
    vectors = document_vectors(
        FolderCounts(snapshot),
        stop_code,
        stage(report, 0, 0.2),
        most_terms=_COMPARED_TERMS,
        least_df=2,
    ).matrix.astype(np.float32)
    count = snapshot.document_count
    proposers = heaviest(vectors, _PROPOSING_TERMS)
    proposed = heaviest(vectors.T.tocsr(), _PROPOSED_BY_A_TERM)
    neighbours, similarities = np.zeros((count, k), np.int32), np.zeros((count, k), np.float32)
    for first in range(0, count, _DOCUMENTS_AT_ONCE):
        report(0.2 + 0.8 * first / count)
        block = slice(first, first + _DOCUMENTS_AT_ONCE)
        candidates = heaviest(proposers[block] @ proposed, k + _SPARE_CANDIDATES)
        rows, others = first + rows_of(candidates), candidates.indices
        cosines = _cosines(vectors[rows], vectors[others]) * (rows != others)
        order = np.lexsort((others, -cosines, rows))
        places = np.arange(len(rows)) - candidates.indptr[rows - first]
        is_near = places < k
        neighbours[rows[is_near], places[is_near]] = others[order[is_near]]
        similarities[rows[is_near], places[is_near]] = cosines[order[is_near]]
    return {"neighbours": neighbours, "similarities": similarities}


def _cosines(first: Sparse, second: Sparse) -> Array:
    products = first.multiply(second)
    return np.bincount(rows_of(products), products.data, products.shape[0])


NEIGHBOURS = CacheKind("neighbours", "Finding each file's neighbours", _find, has_rows=True)
