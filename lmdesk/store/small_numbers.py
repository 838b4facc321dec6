"""Numbers that take one byte each, because nearly all of them fit in one."""

from bisect import bisect_left
from collections.abc import Mapping
from typing import Self

import numpy as np

from lmdesk.arrays import Integers, narrowest, sizes_of

_LARGE = 0xFF
# So many are put in one by one sooner than by array operations.
_FEW = 24
_NONE = np.empty(0, np.uint8)


class SmallNumbers:
    """An array, and a side table with the places and the true values of those that did not fit.

    Without a side table, it is any array as it is.
    """

    def __init__(self, small: Integers, places: Integers = _NONE, large: Integers = _NONE) -> None:
        self._small, self._places, self._large = small, places, large
        # A memory view, because bisect indexes one several times as fast as an array.
        self._searched = places.data

    @classmethod
    def unpack(cls, name: str, arrays: Mapping[str, Integers]) -> Self:
        side_table = (arrays.get(f"{name}.{part}", _NONE) for part in ("places", "large"))
        return cls(arrays[name], *side_table)

    def pack(self, name: str) -> dict[str, Integers]:
        values = self.all()
        places = np.flatnonzero(values >= _LARGE)
        small = values.astype(np.uint8)
        small[places] = _LARGE
        return {
            name: small,
            f"{name}.places": narrowest(places),
            f"{name}.large": narrowest(values[places]),
        }

    def all(self) -> Integers:
        if not len(self._large):
            return self._small
        values = self._small.astype(self._large.dtype)
        values[self._places] = self._large
        return values

    def between(self, start: int, stop: int) -> Integers:
        places, values = self._searched, self._small[start:stop]
        first = bisect_left(places, start)
        if first == len(places) or places[first] >= stop:
            return values
        last, values = bisect_left(places, stop, first), values.astype(self._large.dtype)
        if last - first > _FEW:
            values[values == _LARGE] = self._large[first:last]
        else:
            written, large = values.data, self._large.data
            for at in range(first, last):
                written[places[at] - start] = large[at]
        return values

    def take(self, positions: Integers) -> Integers:
        values = self._small.take(positions)
        if len(self._large) and len(large := (values == _LARGE).nonzero()[0]):
            values = values.astype(self._large.dtype)
            places = positions[large].astype(self._places.dtype)
            values[large] = self._large[self._places.searchsorted(places)]
        return values


def pack_steps(name: str, values: Integers) -> dict[str, Integers]:
    """For numbers that each lie near the one before. A step's lowest bit is its sign."""
    steps = sizes_of(np.append(0, values))
    return SmallNumbers(steps << 1 ^ steps >> 63).pack(name)


def unpack_steps(name: str, arrays: Mapping[str, Integers]) -> Integers:
    steps = SmallNumbers.unpack(name, arrays).all().astype(np.int32)
    values: Integers = np.cumsum(steps >> 1 ^ -(steps & 1), dtype=np.int32)
    return values
