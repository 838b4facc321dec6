"""Lists of strings kept as arrays, and searched without being loaded."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import chain

import numpy as np

from lmdesk.arrays import Integers, narrowest


def pack_strings(name: str, strings: Sequence[str]) -> dict[str, Integers]:
    """UTF-8 with a NUL after each string, and the offset of each."""
    data = np.frombuffer(_encode("\0".join(chain(strings, [""]))), np.uint8)
    ends = np.flatnonzero(data == 0) + 1
    if len(ends) != len(strings):
        raise ValueError(f"a string in {name} holds a NUL")
    return {f"{name}.text": data, f"{name}.offsets": narrowest(np.concatenate([[0], ends]))}


def unite(vocabularies: Sequence[Sequence[str]]) -> tuple[list[str], list[Integers]]:
    """The sorted union, and the place in it of each vocabulary's strings."""
    joined = list(chain.from_iterable(vocabularies))
    order = np.array(sorted(range(len(joined)), key=joined.__getitem__), np.intp)
    in_order = np.array(joined, object)[order]
    is_new = np.ones(len(joined), np.bool_)
    is_new[1:] = in_order[1:] != in_order[:-1]
    places = np.empty(len(joined), np.int32)
    places[order] = np.cumsum(is_new) - 1
    bounds = np.cumsum([len(vocabulary) for vocabulary in vocabularies], dtype=np.intp)
    return in_order[is_new].tolist(), list(np.split(places, bounds)[:-1])


class StringTable:
    def __init__(self, name: str, arrays: Mapping[str, Integers]) -> None:
        # Memory views, because indexing one is several times as fast as indexing an array.
        self._text = arrays[f"{name}.text"].data
        self._offsets = arrays[f"{name}.offsets"].data
        self._positions = range(len(self._offsets) - 1)

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, position: int) -> str:
        return _decode(self._bytes_at(position))

    def to_list(self) -> list[str]:
        return _decode(self._text.tobytes()).split("\0")[:-1]

    def find(self, string: str) -> int | None:
        """The position of a string in a sorted table."""
        wanted = _encode(string)
        position = bisect_left(self._positions, wanted, key=self._bytes_at)
        found = position < len(self._positions) and self._bytes_at(position) == wanted
        return position if found else None

    def starting_with(self, prefix: str) -> range:
        """The positions of the strings with this prefix in a sorted table."""
        wanted = _encode(prefix)
        first = bisect_left(self._positions, wanted, key=self._bytes_at)
        return range(first, bisect_left(self._positions, wanted + b"\xff", key=self._bytes_at))

    def _bytes_at(self, position: int) -> bytes:
        return self._text[self._offsets[position] : self._offsets[position + 1] - 1].tobytes()


# A file name that is not valid Unicode arrives with lone surrogates, and must come back whole.
def _encode(string: str) -> bytes:
    return string.encode("utf-8", "surrogatepass")


def _decode(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")
