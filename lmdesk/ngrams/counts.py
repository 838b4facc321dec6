"""Count tables: for each order, the n-grams that were seen, sorted, and how often.

An n-gram is known by its row. Its key is the row of its context in the table below, times the
number of symbols, plus its last symbol. So all that can follow a context lies side by side.
"""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from lmdesk.arrays import Array, Floats, Integers, narrowest
from lmdesk.ngrams.token_text import BOUNDARY
from lmdesk.reporting import FractionReporter

UNSEEN = -1
# Beyond this many, look-ups are quicker in sorted order, which the processor's cache can follow.
_WORTH_SORTING = 20_000
_ROWS_AT_ONCE = 1 << 19


class CountTable:
    """The n-grams of one order. The table of order 1 has a row for every symbol."""

    def __init__(self, keys: Integers, counts: Integers, lower: "CountTable | None") -> None:
        self.keys, self.counts, self.lower = keys, counts, lower
        self.order: int = lower.order + 1 if lower else 1
        self.symbol_count: int = lower.symbol_count if lower else len(keys)

    def find(self, contexts: Integers, symbols: Integers) -> Integers:
        """The row of each symbol after its context, or ``UNSEEN``."""
        if self.lower is None:
            return symbols
        wanted = contexts.astype(np.int64) * self.symbol_count + symbols
        if len(wanted) < _WORTH_SORTING:
            rows = self.keys.searchsorted(wanted)
        else:
            ascending, rows = wanted.argsort(), np.empty(len(wanted), np.intp)
            rows[ascending] = self.keys.searchsorted(wanted[ascending])
        if not len(self.keys):
            return rows + UNSEEN
        return np.where(self.keys.take(rows, mode="clip") == wanted, rows, UNSEEN)

    def rows_of(self, grams: Integers) -> Integers:
        """The row of each n-gram, given one a line."""
        if self.lower is None:
            return grams[:, 0]
        return self.find(self.lower.rows_of(grams[:, :-1]), grams[:, -1])

    def followers(self, context: int, span: range) -> tuple[Integers, Integers]:
        """The rows and the symbols, among those in the span, that were seen after a context."""
        base = context * self.symbol_count
        start, stop = self.keys.searchsorted([base + span.start, base + span.stop]).tolist()
        return np.arange(start, stop), self.keys[start:stop] - base

    def contexts(self) -> Integers:
        return self.keys // self.symbol_count

    def for_each_context(self, values: Array) -> Floats:
        """Add up a value that each row has."""
        size = len(self.lower.keys) if self.lower else 1
        return np.bincount(self.contexts(), values, size).astype(np.float64, copy=False)

    @cached_property
    def totals(self) -> Integers:
        """How often each context was followed by anything."""
        return _whole(self.for_each_context(self.counts))

    @cached_property
    def types(self) -> Integers:
        """How many different symbols followed each context."""
        return _whole(self.for_each_context(self.counts > 0))

    @cached_property
    def suffixes(self) -> Integers:
        """For each n-gram, its row in the table below once its first symbol is taken off."""
        rows, lower = np.empty(len(self.keys), np.int32), self.lower
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            some = slice(start, start + _ROWS_AT_ONCE)
            contexts, symbols = np.divmod(self.keys[some], self.symbol_count)
            if lower is not None and lower.lower is not None:
                symbols = lower.find(lower.suffixes[contexts], symbols)
            rows[some] = symbols
        return rows

    @cached_property
    def continuations(self) -> Integers:
        """For each row of the table below, how many different symbols came before it."""
        return narrowest(np.bincount(self.suffixes, minlength=len(self.totals)))

    @cached_property
    def continuation_totals(self) -> Integers:
        """Those, added up for each context of the table below."""
        assert self.lower is not None
        return _whole(self.lower.for_each_context(self.continuations))


def count_ngrams(
    tokens: Integers,
    symbol_count: int,
    order: int,
    report: FractionReporter = lambda fraction: None,
) -> list[CountTable]:
    """The tables of orders 1 to ``order``. No n-gram reaches from one sentence into the next."""
    # Each n-gram in the text is packed into one number, so that counting is sorting.
    packed = tokens.astype(np.int64)
    distinct: Integers = np.arange(symbol_count, dtype=np.int64)
    unigrams = np.bincount(packed[1:], minlength=symbol_count)
    tables = [CountTable(distinct, narrowest(unigrams), None)]
    is_whole = np.ones(len(tokens), np.bool_)
    for n in range(2, order + 1):
        report((n - 1) / order)
        if len(distinct) and (int(distinct[-1]) + 1) * symbol_count >= 2**63:
            # Another symbol would not fit, so what is packed so far gives way to its row.
            packed[is_whole] = np.unique(packed[is_whole], return_inverse=True)[1]
            distinct = np.arange(len(distinct))
        packed, is_whole = packed[:-1], is_whole[:-1]
        packed *= symbol_count
        packed += tokens[n - 1 :]
        if n > 2:
            is_whole &= tokens[n - 2 : -1] != BOUNDARY
        contexts = distinct
        distinct, counts = _tallied(packed[is_whole])
        keys = contexts.searchsorted(distinct // symbol_count) * symbol_count
        keys += distinct % symbol_count
        tables.append(CountTable(keys, counts, tables[-1]))
    return tables


def _tallied(values: Integers) -> tuple[Integers, Integers]:
    """As ``np.unique``, but it sorts the array itself instead of a copy."""
    values.sort()
    is_edge = np.ones(len(values) + 1, np.bool_)
    np.not_equal(values[1:], values[:-1], out=is_edge[1:-1])
    counts = narrowest(np.diff(np.flatnonzero(is_edge)))
    return values[is_edge[:-1]], counts


def pack_tables(tables: list[CountTable]) -> dict[str, Array]:
    """With all that Kneser-Ney derives from them, so that the first look-up is quick."""
    return {
        f"{table.order}.{name}": getattr(table, name)
        for table in tables
        for name in ("keys", "counts", "totals", "types")
        + (("continuations", "continuation_totals") if table.lower else ())
    }


def unpack_tables(arrays: Mapping[str, Array]) -> list[CountTable]:
    tables: list[CountTable] = []
    while f"{(order := len(tables) + 1)}.keys" in arrays:
        prefix = f"{order}."
        own = {key.removeprefix(prefix): arrays[key] for key in arrays if key.startswith(prefix)}
        tables.append(CountTable(own["keys"], own["counts"], tables[-1] if tables else None))
        vars(tables[-1]).update(own)
    return tables


def at_rows(values: Array, rows: Integers) -> Floats:
    """The value of each row, and 0 for one that is ``UNSEEN``."""
    if not len(values):
        return np.zeros(len(rows))
    return np.where(rows == UNSEEN, 0.0, values.take(rows))


def _whole(values: Floats) -> Integers:
    return narrowest(values.astype(np.int64))
