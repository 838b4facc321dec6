"""Which range of an array belongs to each term."""

from bisect import bisect_left
from collections.abc import Mapping
from typing import Self

import numpy as np

from lmdesk.arrays import Integers, narrowest, offsets_of, sizes_of

_NO_RANGE = (0, 0)


class TermRanges:
    """Row ``r`` owns ``offsets[r]:offsets[r + 1]``.

    Each of ``count`` terms has a row, or only the ``listed`` ones: names hold few of the terms.
    """

    def __init__(self, offsets: Integers, count: int, listed: Integers | None = None) -> None:
        self._offsets, self._count, self._listed = offsets, count, listed
        # Memory views, because indexing one is several times as fast as indexing an array.
        self._ends = offsets.data
        self._searched = None if listed is None else listed.data

    @classmethod
    def of(cls, sizes: Integers) -> Self:
        return cls(offsets_of(sizes), len(sizes))

    @classmethod
    def unpack(cls, name: str, arrays: Mapping[str, Integers], count: int) -> Self:
        """Ranges that were not stored are empty."""
        if f"{name}.offsets" not in arrays:
            return cls(np.zeros(1, np.uint8), count, np.empty(0, np.uint8))
        return cls(arrays[f"{name}.offsets"], count, arrays.get(f"{name}.listed"))

    def pack(self, name: str) -> dict[str, Integers]:
        sizes = self.sizes()
        listed = np.flatnonzero(sizes)
        if 2 * len(listed) > len(sizes):
            return {f"{name}.offsets": narrowest(offsets_of(sizes))}
        offsets = narrowest(offsets_of(sizes[listed]))
        return {f"{name}.offsets": offsets, f"{name}.listed": narrowest(listed)}

    def sizes(self) -> Integers:
        """Of every term."""
        if self._listed is None:
            return sizes_of(self._offsets)
        sizes = np.zeros(self._count, np.int64)
        sizes[self._listed] = sizes_of(self._offsets)
        return sizes

    def of_term(self, term: int) -> tuple[int, int]:
        """Its start and its stop."""
        row, listed = term, self._searched
        if listed is not None:
            row = bisect_left(listed, term)
            if row == len(listed) or listed[row] != term:
                return _NO_RANGE
        return self._ends[row], self._ends[row + 1]

    def of_terms(self, terms: Integers) -> tuple[Integers, Integers]:
        """Their starts and their sizes."""
        rows, following = terms, terms + 1
        if self._listed is not None:
            rows, following = self._listed.searchsorted([rows, following])
        starts = self._offsets[rows].astype(np.int64)
        return starts, self._offsets[following].astype(np.int64) - starts
