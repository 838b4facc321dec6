"""An estimator on count tables: the probability of a symbol after those before it.

Below order 1 lies the uniform distribution, over the symbols, the end of a sentence and the
unknown symbol. A model that ``is_closed`` ends at the relative frequencies of order 1 instead.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.ngrams.counts import UNSEEN, CountTable, at_rows
from lmdesk.ngrams.estimators import Estimator, NgramCounts, Split
from lmdesk.ngrams.token_text import BOUNDARY

# Fills the places of a context that is shorter than the model could use.
ABSENT = -1


class Prediction(NamedTuple):
    """The probabilities of some symbols, order by order.

    ``parts[n]`` is what order n adds to each probability; order 0 is the uniform one.
    ``counts[n - 1]`` and ``totals[n - 1]`` are the plain counts of the n-gram and of its context.
    """

    parts: Floats
    counts: Floats
    totals: Floats

    @property
    def probabilities(self) -> Floats:
        probabilities: Floats = self.parts.sum(axis=0)
        return probabilities


class NgramModel:
    def __init__(
        self, tables: Sequence[CountTable], estimator: Estimator, *, is_closed: bool = False
    ) -> None:
        self.tables, self.estimator = tables, estimator
        self.order, self.symbol_count = len(tables), tables[0].symbol_count
        self._is_closed = is_closed
        self._fitted = estimator.fitted(tables, is_closed)

    def predict(self, grams: Integers) -> Prediction:
        """Each line has ``order`` places: a context, then the symbol that is predicted."""
        highest = np.count_nonzero(grams != ABSENT, axis=1)
        parts = np.zeros((self.order + 1, len(grams)))
        counts, totals = np.zeros((2, self.order, len(grams)))
        left = np.ones(len(grams))
        for table in reversed(self.tables):
            n = table.order
            used = np.flatnonzero(highest >= n)
            contexts = _contexts(table, grams[used, -n:-1])
            rows = table.find(contexts, grams[used, -1])
            own, weight = self._split(table, rows, contexts, highest[used] == n)
            parts[n, used] = left[used] * own
            left[used] *= weight
            counts[n - 1, used] = at_rows(table.counts, rows)
            totals[n - 1, used] = at_rows(table.totals, contexts)
        parts[0] = left / self.symbol_count
        return Prediction(parts, counts, totals)

    def distribution(self, context: Sequence[int], span: range | None = None) -> Floats:
        """The probability of every symbol, or of those in a span, after one context."""
        span = range(self.symbol_count) if span is None else span
        context = context[max(0, len(context) - self.order + 1) :]
        lowest = self._lower_unigrams if context else self._highest_unigrams
        probabilities = lowest[span.start : span.stop].copy()
        for table in self.tables[1 : len(context) + 1]:
            (row,) = _contexts(table, np.array([context[1 - table.order :]])).tolist()
            rows, symbols = table.followers(row, span)
            # One more row stands for all the symbols that were not seen here.
            rows, at = np.append(rows, UNSEEN), symbols - span.start
            is_highest = np.full(len(rows), table.order == len(context) + 1)
            own, weight = self._split(table, rows, np.full(len(rows), row), is_highest)
            seen = own[:-1] + weight[:-1] * probabilities[at]
            probabilities *= weight[-1]
            probabilities[at] = seen
        return probabilities

    @cached_property
    def _highest_unigrams(self) -> Floats:
        return self._unigrams(is_highest=True)

    @cached_property
    def _lower_unigrams(self) -> Floats:
        return self._unigrams(is_highest=False)

    def _unigrams(self, is_highest: bool) -> Floats:
        size, table = self.symbol_count, self.tables[0]
        flags = np.full(size, is_highest)
        own, weight = self._split(table, table.keys, np.zeros(size, np.intp), flags)
        return own + weight / size

    def _split(
        self, table: CountTable, rows: Integers, contexts: Integers, is_highest: Flags
    ) -> Split:
        estimator = self.estimator
        count, total = at_rows(table.counts, rows), at_rows(table.totals, contexts)
        if estimator.uses_continuations and not is_highest.all():
            above = self.tables[table.order]
            count = np.where(is_highest, count, at_rows(above.continuations, rows))
            total = np.where(is_highest, total, at_rows(above.continuation_totals, contexts))
        is_seen, total = total > 0, np.maximum(total, 1)
        if table.order == 1 and self._is_closed and estimator.uses_lower_orders:
            return count / total, np.zeros_like(count)
        types = at_rows(table.types, contexts)
        own, weight = self._fitted(
            NgramCounts(table, rows, contexts, count, total, types, is_highest)
        )
        return own, np.where(is_seen, weight, estimator.unseen_context_weight)


def grams_of(tokens: Integers, order: int) -> Integers:
    """Each token with those before it. A context reaches back to the last boundary, no further."""
    padded = np.append(np.full(order - 1, ABSENT, tokens.dtype), tokens)
    grams: Integers = sliding_window_view(padded, order).copy()
    for place in range(order - 2, 0, -1):
        grams[grams[:, place] == BOUNDARY, :place] = ABSENT
    return grams


def _contexts(table: CountTable, contexts: Integers) -> Integers:
    return table.lower.rows_of(contexts) if table.lower else np.zeros(len(contexts), np.intp)
