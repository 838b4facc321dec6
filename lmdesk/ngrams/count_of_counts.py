"""How many n-grams were seen r times, and how often such an n-gram can be expected in new text.

The comparison is that of Church and Gale (1991). Only n-grams that lie inside a sentence count,
except in Katz's estimate, which is that of the n-gram models and so counts the marks too.
"""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lmdesk.arrays import Floats, Integers
from lmdesk.errors import LmdeskError
from lmdesk.ngrams.counts import CountTable
from lmdesk.ngrams.estimators import DISCOUNT
from lmdesk.ngrams.good_turing import simple_good_turing, steady_shares
from lmdesk.ngrams.katz import discounts
from lmdesk.ngrams.perplexity import FOLDS
from lmdesk.ngrams.token_text import BOUNDARY, FIRST_SYMBOL, TokenText
from lmdesk.reporting import FractionReporter

LARGEST_COUNT = 10


@dataclass(frozen=True)
class CountRow:
    """The estimates of r* for one count, and the probability of one n-gram with that count.

    ``good_turing`` and ``probability`` are the plain ones, as worked by hand. ``katz`` is what the
    n-gram models make of the count, and ``simple_good_turing`` what the ranking model would.
    """

    r: int
    n: int
    good_turing: float | None = None
    held_out: float | None = None
    discounted: float | None = None
    probability: float | None = None
    katz: float | None = None
    katz_probability: float | None = None
    simple_good_turing: float | None = None


@dataclass(frozen=True)
class CountOfCounts:
    """The estimates for every small count.

    ``unseen_probability`` is plain Good-Turing's, for all the unseen n-grams together. Katz's
    estimate frees ``katz_unseen_probability`` for them, out of ``total_with_marks``.
    """

    total: int
    distinct: int
    unseen_probability: float
    rows: tuple[CountRow, ...]
    total_with_marks: int
    katz_unseen_probability: float


def count_of_counts(text: TokenText, table: CountTable, report: FractionReporter) -> CountOfCounts:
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
    taken, with_marks = discounts(table.counts, DISCOUNT), int(table.counts.sum())
    simple = _simple_estimates(counts)

    def row_of(r: int) -> CountRow:
        if not n[r]:
            return CountRow(r, 0)
        # Where N(r+1) is 0 the formula says 0, which is a gap in the counts and no estimate.
        plain = (r + 1) * n[r + 1] / n[r] or None
        discounted = r - DISCOUNT if r else DISCOUNT * distinct / n[0]
        # Under back-off the unseen do not share alike, so they have no one estimate.
        katz = r - float(taken.take(r, mode="clip")) if r else None
        return CountRow(
            r,
            n[r],
            good_turing=plain,
            held_out=held_out[r],
            discounted=discounted,
            probability=plain and plain / total,
            katz=katz,
            katz_probability=katz and katz / with_marks,
            simple_good_turing=simple.get(r),
        )

    found = tuple(map(row_of, range(LARGEST_COUNT + 1)))
    freed = float(taken.take(table.counts, mode="clip").sum())
    return CountOfCounts(total, distinct, n[1] / total, found, with_marks, freed / with_marks)


def plain_unigram(table: CountTable, count: int) -> float | None:
    """Plain Good-Turing's probability of a symbol with this count; for 0, of all new ones."""
    counts = table.counts[FIRST_SYMBOL:]
    following = (count + 1) * int(np.count_nonzero(counts == count + 1)) / int(counts.sum())
    if count == 0:
        return following
    return following / int(np.count_nonzero(counts == count)) or None


def _simple_estimates(counts: Integers) -> dict[int, float]:
    seen, frequencies = np.unique(counts[counts > 0], return_counts=True)
    r, n = seen.astype(np.float64), frequencies.astype(np.float64)
    adjusted = r * steady_shares(r, simple_good_turing(r, n) / r, r * n)
    return dict(zip(seen.tolist(), adjusted.tolist(), strict=True))


def _held_out(
    rows: Integers, folds: Integers, counts: Integers, possible: int, report: FractionReporter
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
