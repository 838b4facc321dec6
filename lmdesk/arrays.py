"""Array types and the few array idioms that several layers share."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.integer[Any]]
Flags: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]


def narrowest(values: Integers) -> Integers:
    """The same non-negative values in the smallest type that holds them."""
    return values.astype(np.min_scalar_type(int(values.max(initial=0))), copy=False)


def offsets_of(sizes: Integers) -> Integers:
    """Where each run starts when runs of these sizes lie end to end, and where the last ends."""
    offsets = np.zeros(len(sizes) + 1, np.int64)
    np.cumsum(sizes, dtype=np.int64, out=offsets[1:])
    return offsets


def sizes_of(offsets: Integers) -> Integers:
    sizes: Integers = np.subtract(offsets[1:], offsets[:-1], dtype=np.int64)
    return sizes


def run_positions(starts: Integers, sizes: Integers) -> Integers:
    """``range(start, start + size)`` for every pair, joined."""
    offsets = offsets_of(sizes)
    positions = np.repeat(starts.astype(np.int64) - offsets[:-1], sizes)
    positions += np.arange(offsets[-1])
    return positions


def distinct(values: Integers) -> Integers:
    """Ascending. ``np.unique`` hashes, which takes many times as long as sorting integers."""
    ascending = np.sort(values)
    return ascending[first_places(ascending)]


def first_places(ascending: Integers) -> Integers:
    """Where each distinct value comes first."""
    is_first = np.ones(len(ascending), np.bool_)
    np.not_equal(ascending[1:], ascending[:-1], out=is_first[1:])
    return is_first.nonzero()[0]


def true_runs(flags: Flags) -> Iterator[tuple[int, int]]:
    """The start and the stop of each stretch of true flags."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)
