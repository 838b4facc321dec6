"""Tables of r*, what a count of r is worth: by Good-Turing, and by held-out estimation.

One document has too few words for a table of its own, so N(r) is pooled over the folder: it is
the number of (document, term) pairs with the count r.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.ngrams.good_turing import simple_good_turing, steady_shares
from lmdesk.reporting import FractionReporter, stage
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import FolderCounts
from lmdesk.store.snapshot import Snapshot


def _good_turing(snapshot: Snapshot, report: FractionReporter) -> dict[str, Array]:
    folder = FolderCounts(snapshot)
    tally = np.zeros(int(snapshot.lengths.max(initial=0)) + 1)
    for entries in folder.entries(stage(report, 0, 0.5)):
        tally += np.bincount(entries.counts.astype(np.intp), minlength=len(tally))
    counts, frequencies = np.flatnonzero(tally).astype(np.float64), tally[tally > 0]
    kept = simple_good_turing(counts, frequencies) / counts
    return _table(folder, counts, kept, counts * frequencies, stage(report, 0.5, 1))


def _held_out(
    snapshot: Snapshot, report: FractionReporter, folds: int, turns: int
) -> dict[str, Array]:
    """Jelinek and Mercer's r* = T(r)/N(r). Each of the last ``turns`` folds is held out in turn."""
    folder, size = FolderCounts(snapshot), int(snapshot.lengths.max(initial=0)) + 1
    frequencies, totals = np.zeros(size), np.zeros(size)
    for keys, in_fold in _fold_counts(folder, folds, stage(report, 0, 0.9)):
        firsts = np.flatnonzero(np.diff(keys // folds, prepend=-1))
        whole = np.add.reduceat(in_fold, firsts)
        is_held = keys % folds >= folds - turns
        counted = (np.repeat(whole, np.diff(firsts, append=len(keys))) - in_fold)[is_held]
        frequencies += np.bincount(counted, minlength=size)
        totals += np.bincount(counted, in_fold[is_held], size)
        # In the other turns the term is not in the held-out fold at all.
        frequencies += np.bincount(whole, turns - np.add.reduceat(is_held * 1, firsts), size)
    counts = np.flatnonzero(frequencies[1:]) + 1
    masses = counts * frequencies[counts]
    # The two parts differ in size, so shares are compared, not counts.
    kept = totals[counts] / max(1, totals.sum()) / (masses / max(1, masses.sum()))
    return _table(folder, counts.astype(np.float64), kept, masses, stage(report, 0.9, 1))


def _fold_counts(
    folder: FolderCounts, folds: int, report: FractionReporter
) -> Iterator[Sequence[Integers]]:
    """Sorted (document, term, fold) keys and their counts. A fold is a stretch of the text."""
    for lengths, terms in folder.texts(report):
        starts = -(-lengths[:, None] * np.arange(folds + 1) // folds)
        heads = np.arange(len(lengths))[:, None] * len(folder.terms) * folds
        keys = np.repeat((heads + np.arange(folds)).ravel(), np.diff(starts).ravel())
        keys += np.multiply(terms, folds, dtype=np.int64)
        yield np.unique(keys, return_counts=True)


def _table(
    folder: FolderCounts, counts: Floats, kept: Floats, masses: Floats, report: FractionReporter
) -> dict[str, Array]:
    """The discount of each count, from the share that is ``kept``, and their sum by document."""
    if len(counts) == 0:
        counts, kept, masses = np.ones(1), np.full(1, 0.5), np.ones(1)
    kept = steady_shares(counts, kept, masses)
    counts, discounts = np.append(0, counts), np.append(0, counts * (1 - kept))
    freed = folder.summed(lambda entries: np.interp(entries.counts, counts, discounts), report)
    return {"counts": counts, "discounts": discounts, "freed": freed}


GOOD_TURING = CacheKind("good-turing", "Counting repeated words", _good_turing, has_rows=True)
HELD_OUT = CacheKind("held-out", "Measuring counts on held-out text", _held_out, has_rows=True)
