"""Documents as tf-idf vectors, for neighbours, latent topics and related words."""

from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from lmdesk.arrays import Floats, Integers, offsets_of, sizes_of
from lmdesk.reporting import FractionReporter
from lmdesk.store.folder_counts import FolderCounts

# A scipy.sparse.csr_array. scipy is slow to load, so it is imported where it is used.
Sparse: TypeAlias = Any


class DocumentVectors(NamedTuple):
    """A row for each document, in the order of ids, divided by its ``norms`` before pruning."""

    matrix: Sparse
    norms: Floats


def tf_idf(tf: Floats, df: Floats | Integers | int, documents: int) -> Floats:
    """N + 1, so that a word which is in every document of a tiny folder still counts."""
    weights: Floats = (1 + np.log(tf)) * np.log((documents + 1) / df)
    return weights


def document_vectors(
    counts: FolderCounts,
    stop_code: int,
    report: FractionReporter,
    *,
    most_terms: int,
    least_df: int,
) -> DocumentVectors:
    """Each keeps its heaviest terms, among those that enough documents hold."""
    from scipy import sparse

    snapshot, is_stop = counts.snapshot, counts.stop_flags(stop_code)
    shape = snapshot.slots, len(counts.terms)
    matrix, norms = sparse.csr_array(shape), np.zeros(snapshot.slots)
    for documents, terms, tf in counts.entries(report):
        weights = tf_idf(tf, counts.df[terms], snapshot.document_count) * ~is_stop[terms]
        norms += np.sqrt(np.bincount(documents, weights**2, len(norms)))
        kept = (weights > 0) & (counts.df[terms] >= least_df)
        documents, terms = documents[kept].astype(np.int32), terms[kept]
        part = sparse.csr_array((weights[kept] / norms[documents], (documents, terms)), shape)
        matrix += heaviest(part, most_terms)
    return DocumentVectors(matrix[snapshot.in_id_order], norms[snapshot.in_id_order])


def heaviest(matrix: Sparse, most: int) -> Sparse:
    """The largest entries of each row. Of equal ones, the first are kept."""
    from scipy import sparse

    sizes = sizes_of(matrix.indptr)
    kept = np.repeat(sizes <= most, sizes)
    for start, stop in pairwise(matrix.indptr.tolist()):
        if stop - start > most:
            row = matrix.data[start:stop]
            least = np.partition(row, -most)[-most]
            above = np.greater(row, least, out=kept[start:stop])
            above[(row == least).nonzero()[0][: most - np.count_nonzero(above)]] = True
    offsets = offsets_of(np.minimum(sizes, most)).astype(matrix.indices.dtype)
    return sparse.csr_array((matrix.data[kept], matrix.indices[kept], offsets), matrix.shape)


def commonest_columns(matrix: Sparse, most: int, least_rows: int) -> Integers:
    """Ascending."""
    rows = np.bincount(matrix.indices, minlength=matrix.shape[1])
    columns = np.sort(np.argsort(-rows, kind="stable")[:most])
    return columns[rows[columns] >= least_rows]


def rows_of(matrix: Sparse) -> Integers:
    """The row of each stored entry."""
    return np.repeat(np.arange(matrix.shape[0]), sizes_of(matrix.indptr))
