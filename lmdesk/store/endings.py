"""A suffix array of a segment's long terms, which finds a word within a compound."""

from collections.abc import Mapping
from typing import Self

import numpy as np

from lmdesk.arrays import Integers, narrowest, run_positions, sizes_of
from lmdesk.store.strings import StringTable, leading_bytes, to_blob
from lmdesk.text.compounds import SHORTEST_NUMBER, SHORTEST_PART

_LEAST_BEFORE = 3
_LONGEST_TERM = 60
_KEY_BYTES = 8
_KEY_GAP = 8


class Endings:
    """The term of each ending, in their order, and the first eight bytes of every eighth ending.

    Only terms of letters alone or of digits alone are listed. The parts of others are forms.
    """

    def __init__(self, keys: Integers, terms: Integers) -> None:
        self._keys, self._terms = keys, terms

    @classmethod
    def of(cls, table: StringTable) -> Self:
        text, starts = table.text, table.offsets[:-1].astype(np.intp)
        sizes = sizes_of(table.offsets) - 1
        is_digit = (text >= ord("0")) & (text <= ord("9"))
        digits = np.add.reduceat(is_digit, starts, dtype=np.int16)
        # A country code of one digit may be all that stands before a telephone number.
        before = np.where(digits == 0, _LEAST_BEFORE, 1)
        counts = sizes - before - np.where(digits == 0, SHORTEST_PART, SHORTEST_NUMBER) + 1
        is_plain = ((digits == 0) & (text[starts] >= ord("a"))) | (digits == sizes)
        listed = np.flatnonzero((counts > 0) & (sizes <= _LONGEST_TERM) & is_plain)
        terms = np.repeat(listed, counts[listed])
        positions = run_positions((starts + before)[listed], counts[listed])
        opens_character = text[positions] & 0xC0 != 0x80
        terms, positions = terms[opens_character], positions[opens_character]
        padded = np.append(text, np.zeros(_KEY_BYTES, np.uint8))
        keys = leading_bytes(padded, positions, starts[terms] + sizes[terms] - positions)
        order = np.argsort(keys, kind="stable")
        return cls(keys[order[::_KEY_GAP]], terms[order])

    @classmethod
    def unpack(cls, arrays: Mapping[str, Integers]) -> Self:
        empty = np.empty(0, np.uint64)
        return cls(arrays.get("endings.keys", empty), arrays.get("endings.terms", empty))

    def pack(self) -> dict[str, Integers]:
        return {"endings.keys": self._keys, "endings.terms": narrowest(self._terms)}

    def perhaps_holding(self, part: str) -> list[int]:
        """Every listed term that has this after its start, and a few others."""
        start = to_blob(part)[:_KEY_BYTES]
        low, high = (int.from_bytes(start.ljust(_KEY_BYTES, one)) for one in (b"\0", b"\xff"))
        first = int(self._keys.searchsorted(np.uint64(low)))
        stop = int(self._keys.searchsorted(np.uint64(high), "right"))
        terms: list[int] = self._terms[
            max(0, (first - 1) * _KEY_GAP + 1) : stop * _KEY_GAP
        ].tolist()
        return terms
