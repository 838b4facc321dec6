"""Good-Turing discounts with back-off, after Katz (1987).

It departs from the paper twice. A small text has gaps in its counts of counts, and where these
give no discount between 0 and 1, a fixed amount is taken off. And a context whose counts are all
too large to be discounted is given one more, unseen, event, so that nothing is impossible after it.
"""

from collections.abc import Sequence

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.ngrams.counts import CountTable

_LARGEST_DISCOUNTED = 5
_NOTHING = 1e-11


def katz_tables(
    tables: Sequence[CountTable], fixed_discount: float, is_closed: bool
) -> list[tuple[Floats, Floats]]:
    """For each order, the probability of every seen n-gram and the weight of every context."""
    found: list[tuple[Floats, Floats]] = []
    for table in tables:
        contexts, counts = table.contexts(), table.counts.astype(np.float64)
        if found:
            room = 1 - table.for_each_context(found[-1][0][table.suffixes])
        else:
            room = (not is_closed) * (1 - table.types / table.symbol_count)
        has_room = room > _NOTHING
        taken = discounts(table.counts, fixed_discount).take(table.counts, mode="clip")
        taken *= has_room[contexts]
        freed = table.for_each_context(taken)
        extra = has_room & (freed == 0)
        totals = np.maximum(table.totals + extra.astype(np.float64), 1)
        weights = (freed + extra) / totals / np.where(has_room, room, 1)
        found.append(((counts - taken) / totals[contexts], weights))
    return found


def discounts(counts: Integers, fixed_discount: float) -> Floats:
    """What is taken off a count of 0, 1, 2 and so on. The last entry stands for all larger ones."""
    k = _LARGEST_DISCOUNTED
    n = np.bincount(counts[counts <= k + 1], minlength=k + 2).astype(np.float64)
    r = np.arange(1, k + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        undiscounted = (k + 1) * n[k + 1] / n[1]
        ratios = ((r + 1) * n[r + 1] / (r * n[r]) - undiscounted) / (1 - undiscounted)
    taken = np.where((ratios > 0) & (ratios < 1), r * (1 - ratios), fixed_discount)
    return np.concatenate([[0], taken, [0]])
