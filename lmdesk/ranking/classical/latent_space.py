"""The truncated singular value decomposition of the folder's tf-idf matrix."""

import numpy as np

from lmdesk.arrays import Array, Floats
from lmdesk.ranking.derived.vectors import Sparse, commonest_columns, document_vectors
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot

# One decomposition serves every rank up to its own, so that a slider starts no new one.
DECOMPOSED_RANKS = (200, 400)
_TERMS_OF_A_DOCUMENT = 200
_MOST_TERMS = 50_000
_MOST_EXACT_DOCUMENTS = 1500
_SPARE_DIMENSIONS = 20
# Each pass multiplies by the whole matrix twice, so a large folder gets fewer.
_PASSES, _FEWEST_PASSES, _ENTRIES_FOR_ALL_PASSES = 8, 2, 20_000_000
_NEGLIGIBLE = 1e-10


def _decompose(
    snapshot: Snapshot, report: FractionReporter, rank: int, stop_code: int
) -> dict[str, Array]:
    """``coordinates`` are V·Σ, a row a document. U is not kept: any term can be folded in."""
    folder = FolderCounts(snapshot)
    matrix, norms = document_vectors(
        folder,
        stop_code,
        stage(report, 0, 0.2),
        most_terms=_TERMS_OF_A_DOCUMENT if len(folder.terms) > _MOST_TERMS else _MOST_TERMS,
        least_df=2 if len(folder.terms) > _MOST_TERMS else 1,
    )
    matrix = matrix[:, commonest_columns(matrix, _MOST_TERMS, 1)]
    if snapshot.document_count <= _MOST_EXACT_DOCUMENTS:
        squares, vectors = _eigen((matrix @ matrix.T).toarray())
    else:
        basis = _leading_subspace(matrix, rank + _SPARE_DIMENSIONS, stage(report, 0.2, 0.9))
        projected = matrix.T @ basis
        squares, rotation = _eigen(projected.T @ projected)
        vectors = basis @ rotation[:, :rank]
    values = np.sqrt(squares[:rank])
    return {"coordinates": vectors[:, :rank] * values, "singular_values": values, "norms": norms}


def _leading_subspace(matrix: Sparse, size: int, report: FractionReporter) -> Floats:
    """Halko, Martinsson and Tropp, "Finding structure with randomness" (2011), seeded."""
    passes = min(_PASSES, max(_FEWEST_PASSES, _ENTRIES_FOR_ALL_PASSES // max(1, matrix.nnz)))
    basis: Floats = matrix @ np.random.default_rng(0).standard_normal((matrix.shape[1], size))
    for done in range(passes):
        report(done / passes)
        basis = matrix.T @ basis
        report((done + 0.5) / passes)
        basis = matrix @ basis
        # Twice at the end, since the first time loses precision where the columns differ in size.
        for _ in range(1 + (done == passes - 1)):
            squares, rotation = _eigen(basis.T @ basis, _NEGLIGIBLE / 1000)
            basis = basis @ (rotation / np.sqrt(squares))
    return basis


def _eigen(gram: Floats, negligible: float = _NEGLIGIBLE) -> tuple[Floats, Floats]:
    """The largest first, without those that are rounding errors."""
    values, vectors = np.linalg.eigh(gram)
    kept = np.flatnonzero(values > negligible * values.max(initial=0))[::-1]
    return values[kept], vectors[:, kept]


LATENT_SPACE = CacheKind("latent-space", "Finding the folder's topics", _decompose, has_rows=True)
