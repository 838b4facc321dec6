"""The folder's topics, P(w|z) and P(z|d), fitted by EM.

Hofmann, "Probabilistic latent semantic indexing" (1999), with a limit on the steps in place of
tempering. To bound the work, a long document is thinned, and in a large folder the topics are
fitted to a sample of the documents, and the others are folded in.
"""

import math

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.ranking.derived.vectors import Sparse, commonest_columns, rows_of
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot

_MOST_TERMS = 30_000
_WORDS_IN_ALL, _FEWEST_WORDS_EACH, _MOST_WORDS_EACH = 12_000_000, 50, 1000
# A step costs in proportion to its cells: (document, term) pairs times topics.
_CELLS_A_STEP, _CELLS_IN_ALL = 32_000_000, 1_500_000_000
_FEWEST_STEPS, _MOST_STEPS, _FOLDING_STEPS = 20, 100, 8
_CELLS_OF_ALL_STARTS, _MOST_STARTS = 10_000, 8
# So many cells stay in the processor's cache.
_CELLS_AT_ONCE = 1 << 15
_DOCUMENTS_AT_ONCE = 4096
# EM drives many values towards 0, and arithmetic on subnormal numbers is very slow.
_LEAST = 1e-60
_LEADING_WORDS = 20
_GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


def _fit(
    snapshot: Snapshot, report: FractionReporter, topics: int, stop_code: int
) -> dict[str, Array]:
    """``words`` is P(w|z), a row a term, and ``mixtures`` P(z|d), a row a document.

    A document with none of the topics' terms has a row of zeros. ``shares`` is each term's P(w|C).
    """
    folder = FolderCounts(snapshot)
    counts = _thinned_counts(folder, stop_code, stage(report, 0, 0.1))
    is_fitted = np.zeros(counts.shape[0], np.bool_)
    is_fitted[:: max(1, math.ceil(counts.nnz * topics / _CELLS_A_STEP))] = True
    fitted, others = np.flatnonzero(is_fitted), np.flatnonzero(~is_fitted)
    terms = commonest_columns(counts[fitted], _MOST_TERMS, 1)
    counts = counts[:, terms]
    mixtures, halfway = np.zeros((counts.shape[0], topics)), 0.5 if len(others) else 1
    words, mixtures[fitted] = _find_topics(counts[fitted], topics, stage(report, 0.1, halfway))
    for at in range(0, len(others), _DOCUMENTS_AT_ONCE):
        stage(report, halfway, 1)(at / len(others))
        some = others[at : at + _DOCUMENTS_AT_ONCE]
        mixtures[some] = _fold_in(counts[some], words)
    mixtures[np.diff(counts.indptr) == 0] = 0
    return {
        "words": words,
        "mixtures": mixtures,
        "shares": folder.background("cf")[terms],
        "leading": np.argsort(-words, axis=0, kind="stable")[:_LEADING_WORDS],
        **folder.terms.strings.take(terms).pack("terms"),
    }


TOPICS = CacheKind("topics", "Fitting topics to the folder", _fit, has_rows=True)


def _thinned_counts(folder: FolderCounts, stop_code: int, report: FractionReporter) -> Sparse:
    """A row for each document, in the order of ids, without stop words.

    A long one is scaled down, and a count that falls to x < 1 is kept as 1 with probability x.
    """
    from scipy import sparse

    snapshot, is_stop = folder.snapshot, folder.stop_flags(stop_code)
    each = _WORDS_IN_ALL / max(1, snapshot.document_count)
    most = min(max(each, _FEWEST_WORDS_EACH), _MOST_WORDS_EACH)
    scales = most / snapshot.lengths.clip(most)
    offsets = snapshot.metadata.digests % 65_536 / 65_536
    parts: list[tuple[Array, ...]] = [(np.empty(0), np.empty(0, np.int32), np.empty(0, np.int32))]
    for documents, terms, tf in folder.entries(report):
        rows, scaled = snapshot.id_ranks[documents], tf * scales[documents]
        # Evenly spread draws that depend on the term and the text alone.
        draws = (terms * _GOLDEN_RATIO + offsets[documents]) % 1
        kept = (draws < scaled) & ~is_stop[terms]
        parts.append((scaled[kept].clip(1), rows[kept].astype(np.int32), terms[kept]))
    values, *places = map(np.concatenate, zip(*parts, strict=True))
    return sparse.csr_array((values, places), (snapshot.document_count, len(folder.terms)))


def _find_topics(counts: Sparse, topics: int, report: FractionReporter) -> tuple[Floats, Floats]:
    """EM finds only a local maximum. That shows most in a tiny folder, which gets several tries."""
    rng, rows = np.random.default_rng(0), rows_of(counts)
    starts = min(max(_CELLS_OF_ALL_STARTS // max(1, counts.nnz * topics), 1), _MOST_STARTS)
    fits = []
    for at in range(starts):
        start = rng.random((counts.shape[1], topics))
        fits.append(_climb(counts, rows, start, stage(report, at / starts, (at + 1) / starts)))
    # Σ tf·ln(tf/P(w|d)) falls as the likelihood rises. Of equal fits, rounding keeps the first.
    return min(
        fits, key=lambda fit: round(counts.data @ np.log(_ratios(counts, rows, *fit).data), 6)
    )


def _climb(
    counts: Sparse, rows: Integers, start: Floats, report: FractionReporter
) -> tuple[Floats, Floats]:
    words, topics = _normalised(start, axis=0), start.shape[1]
    # All documents start alike, so that a file's topics do not depend on its name.
    mixtures = np.full((counts.shape[0], topics), 1 / topics)
    steps = min(max(_CELLS_IN_ALL // max(1, counts.nnz * topics), _FEWEST_STEPS), _MOST_STEPS)
    for step in range(steps):
        report(step / steps)
        ratios = _ratios(counts, rows, words, mixtures)
        words, mixtures = (
            _normalised(words * (ratios.T @ mixtures), axis=0),
            _normalised(mixtures * (ratios @ words), axis=1),
        )
    return words, mixtures


def _fold_in(counts: Sparse, words: Floats) -> Floats:
    """The same steps with the topics held still."""
    rows, mixtures = rows_of(counts), np.ones((counts.shape[0], words.shape[1]))
    for _ in range(_FOLDING_STEPS):
        mixtures = _normalised(mixtures * (_ratios(counts, rows, words, mixtures) @ words), axis=1)
    return mixtures


def _ratios(counts: Sparse, rows: Integers, words: Floats, mixtures: Floats) -> Sparse:
    """tf / Σ P(w|z)·P(z|d). With these, the E-step needs no table of P(z|d,w)."""
    expected, size = np.empty(counts.nnz), _CELLS_AT_ONCE // words.shape[1]
    for at in range(0, counts.nnz, size):
        part = slice(at, at + size)
        factors = words.take(counts.indices[part], axis=0), mixtures.take(rows[part], axis=0)
        np.einsum("ij,ij->i", *factors, out=expected[part])
    return type(counts)((counts.data / expected, counts.indices, counts.indptr), counts.shape)


def _normalised(weights: Floats, axis: int) -> Floats:
    np.maximum(weights, _LEAST, out=weights)
    weights /= weights.sum(axis=axis, keepdims=True)
    return weights
