"""How many n-grams were seen r times, and how often such an n-gram can be expected in new text.

The comparison is that of Church and Gale (1991). Only n-grams that lie inside a sentence count.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lmdesk.arrays import Floats, Integers
from lmdesk.errors import LmdeskError
from lmdesk.ngrams.counts import CountTable
from lmdesk.ngrams.estimators import DISCOUNT
from lmdesk.ngrams.perplexity import FOLDS
from lmdesk.ngrams.token_text import BOUNDARY, FIRST_SYMBOL, TokenText
from lmdesk.store.caches import Report

LARGEST_COUNT = 10


@dataclass(frozen=True)
class CountRow:
    """Three estimates of r*, and the probability that Good-Turing gives one such n-gram."""

    r: int
    n: int
    good_turing: float | None
    held_out: float | None
    discounted: float | None
    probability: float | None


@dataclass(frozen=True)
class CountOfCounts:
    """``unseen_probability`` is Good-Turing's, for all the unseen n-grams together."""

    total: int
    distinct: int
    unseen_probability: float
    rows: tuple[CountRow, ...]


def count_of_counts(text: TokenText, table: CountTable, report: Report) -> CountOfCounts:
    order = table.order
    grams = sliding_window_view(np.pad(text.tokens, (0, order), constant_values=BOUNDARY), order)
    starts = np.flatnonzero((grams != BOUNDARY).all(axis=1))
    if not len(starts):
        raise LmdeskError(f"No sentence is long enough for order {order}; choose a lower order.")
    report(0.1)
    rows = table.rows_of(grams[starts])
    counts = np.bincount(rows)
    total, distinct = len(rows), int(np.count_nonzero(counts))
    possible = (len(text.symbols) - FIRST_SYMBOL) ** order
    n = [possible - distinct, *map(int, _by_count(counts)[1:])]
    held_out = _held_out(rows, text.sentence_numbers[starts] % FOLDS, counts, possible, report)
    found = []
    for r in range(LARGEST_COUNT + 1):
        if n[r]:
            # Where N(r+1) is 0 the formula says 0, which is a gap in the counts and no estimate.
            good_turing = (r + 1) * n[r + 1] / n[r] or None
            discounted = r - DISCOUNT if r else DISCOUNT * distinct / n[0]
            probability = good_turing and good_turing / total
            found.append(CountRow(r, n[r], good_turing, held_out[r], discounted, probability))
        else:
            found.append(CountRow(r, 0, None, None, None, None))
    return CountOfCounts(total, distinct, n[1] / total, tuple(found))


def _held_out(
    rows: Integers, folds: Integers, counts: Integers, possible: int, report: Report
) -> list[float | None]:
    """T(r)/N(r), with each tenth held out in turn and scaled up to the size of the rest."""
    found, expected = np.zeros((2, LARGEST_COUNT + 2))
    for fold in range(FOLDS):
        report(0.5 + fold / FOLDS / 2)
        held_rows = rows[folds == fold]
        if 0 < len(held_rows) < len(rows):
            held = np.bincount(held_rows, minlength=len(counts))
            kept = counts - held
            n = _by_count(kept)
            n[0] = possible - int(np.count_nonzero(kept))
            found += _by_count(kept, held)
            expected += n * len(held_rows) / (len(rows) - len(held_rows))
    return [t / n if n else None for t, n in zip(found.tolist(), expected.tolist(), strict=True)]


def _by_count(counts: Integers, weights: Integers | None = None) -> Floats:
    """For each small count, how many n-grams have it, or the sum of their weights."""
    size = LARGEST_COUNT + 2
    return np.bincount(np.minimum(counts, size), weights, size + 1)[:size].astype(np.float64)
