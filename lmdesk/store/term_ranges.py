"""Which range of an array belongs to each term."""

from bisect import bisect_left
from collections.abc import Mapping
from functools import cached_property
from typing import TypeAlias

import numpy as np

from lmdesk.arrays import Integers, narrowest, offsets_of, sizes_of
from lmdesk.store.small_numbers import SmallNumbers, pack_steps, unpack_steps


class TermRanges:
    """The range of an array that each term has. Term ``t`` owns ``offsets[t]:offsets[t + 1]``."""

    def __init__(self, offsets: Integers) -> None:
        self._offsets = offsets
        # A memory view, because indexing one is several times as fast as indexing an array.
        self._ends = offsets.data

    def sizes(self) -> Integers:
        """Of every term."""
        return sizes_of(self._offsets)

    def of_term(self, term: int) -> tuple[int, int]:
        """Its start and its stop."""
        return self._ends[term], self._ends[term + 1]

    def of_terms(self, terms: Integers) -> tuple[Integers, Integers]:
        """The starts and the sizes of their ranges. Empty ones may be left out."""
        starts = self._offsets[terms].astype(np.int64)
        return starts, self._offsets[terms + 1].astype(np.int64) - starts


class ListedRanges:
    """The same where most terms own nothing, as in names. It is unpacked when first needed."""

    def __init__(self, name: str, arrays: Mapping[str, Integers], count: int) -> None:
        self._name, self._arrays, self._count = name, arrays, count

    def sizes(self) -> Integers:
        listed, rows = self._unpacked
        sizes = np.zeros(self._count, np.int64)
        sizes[np.asarray(listed)] = rows.sizes()
        return sizes

    def of_term(self, term: int) -> tuple[int, int]:
        listed, rows = self._unpacked
        row = bisect_left(listed, term)
        return rows.of_term(row) if row < len(listed) and listed[row] == term else (0, 0)

    def of_terms(self, terms: Integers) -> tuple[Integers, Integers]:
        listed, rows = self._unpacked
        first, following = np.asarray(listed).searchsorted(np.array([terms, terms + 1], np.int32))
        return rows.of_terms(first[first < following])

    @cached_property
    def _unpacked(self) -> tuple[memoryview, TermRanges]:
        if f"{self._name}.listed" not in self._arrays:
            return np.empty(0, np.int32).data, TermRanges(np.zeros(1, np.uint8))
        sizes = SmallNumbers.unpack(f"{self._name}.sizes", self._arrays).all()
        return unpack_steps(f"{self._name}.listed", self._arrays).data, TermRanges(
            offsets_of(sizes)
        )


Ranges: TypeAlias = TermRanges | ListedRanges


def pack_ranges(name: str, sizes: Integers) -> dict[str, Integers]:
    listed = np.flatnonzero(sizes)
    if 2 * len(listed) > len(sizes):
        return {f"{name}.offsets": narrowest(offsets_of(sizes))}
    return pack_steps(f"{name}.listed", listed) | SmallNumbers(sizes[listed]).pack(f"{name}.sizes")


def unpack_ranges(name: str, arrays: Mapping[str, Integers], count: int) -> Ranges:
    """Those that were not stored are empty."""
    offsets = arrays.get(f"{name}.offsets")
    return ListedRanges(name, arrays, count) if offsets is None else TermRanges(offsets)
