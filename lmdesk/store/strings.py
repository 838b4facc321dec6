"""Lists of strings kept as arrays, and searched without being loaded."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np

from lmdesk.arrays import Flags, Integers, distinct, narrowest, offsets_of, run_positions, sizes_of

_TAKEN_AT_ONCE = 1 << 16
_MARK_GAP = 16
_FENCE_GAP = 4 * _MARK_GAP
_LOOKUPS_WITHOUT_FENCES = 50
_LEADING_BYTES = np.array([2**64 - (1 << 64 - 8 * size) for size in range(9)], np.uint64)


class StringTable:
    """UTF-8 with a NUL after each string.

    ``marks`` has the offset of each string, or of every so many, and then the size of the text.
    """

    def __init__(self, text: Integers, marks: Integers, gap: int = 1) -> None:
        self.text, self._gap = text, gap
        # Memory views, because indexing one is several times as fast as indexing an array.
        self._text, self._marks = text.data, marks.data
        count = len(marks) - 1
        if gap > 1 and count:
            count = (count - 1) * gap + self._text[self._marks[-2] :].tobytes().count(0)
        self._positions = range(count)
        # Every so many strings as Python objects, which bisect searches without calling back.
        self._fences: list[bytes] | None = None
        self._lookups = 0

    @classmethod
    def of(cls, strings: Sequence[str]) -> Self:
        text = np.frombuffer(to_blob("\0".join(chain(strings, [""]))), np.uint8)
        offsets = _offsets_in(text)
        if len(offsets) != len(strings) + 1:
            raise ValueError("a string holds a NUL")
        return cls(text, offsets)

    @classmethod
    def unpack(cls, name: str, arrays: Mapping[str, Integers]) -> Self:
        if f"{name}.marks" in arrays:
            return cls(arrays[f"{name}.text"], arrays[f"{name}.marks"], _MARK_GAP)
        return cls(arrays[f"{name}.text"], arrays[f"{name}.offsets"])

    def pack(self, name: str) -> dict[str, Integers]:
        return {f"{name}.text": self.text, f"{name}.offsets": narrowest(self.offsets)}

    def pack_marked(self, name: str) -> dict[str, Integers]:
        """With few of its offsets, for a table that is searched or read whole."""
        marks = np.append(self.offsets[:-1:_MARK_GAP], self.offsets[-1])
        return {f"{name}.text": self.text, f"{name}.marks": narrowest(marks)}

    @cached_property
    def offsets(self) -> Integers:
        """Of every string, and then the size of the text."""
        return np.asarray(self._marks) if self._gap == 1 else narrowest(_offsets_in(self.text))

    def take(self, positions: Integers) -> "StringTable":
        starts, sizes = self.offsets[positions], sizes_of(self.offsets)[positions]
        # In steps, because the position of every byte takes eight times the room of the text.
        steps = [slice(at, at + _TAKEN_AT_ONCE) for at in range(0, len(positions), _TAKEN_AT_ONCE)]
        parts = [self.text[run_positions(starts[step], sizes[step])] for step in steps]
        return StringTable(np.concatenate([self.text[:0], *parts]), offsets_of(sizes))

    def __len__(self) -> int:
        return len(self._positions)

    def __getitem__(self, position: int) -> str:
        return from_blob(self._bytes_at(position))

    def some(self, positions: Iterable[int]) -> list[str]:
        joined = b"\0".join([*map(self._bytes_at, positions), b""])
        return from_blob(joined).split("\0")[:-1]

    def to_list(self) -> list[str]:
        return from_blob(self._text.tobytes()).split("\0")[:-1]

    def find(self, string: str) -> int | None:
        """The position of a string in a sorted table."""
        wanted = to_blob(string)
        first, between = self._stretch(wanted)
        at = between.find(b"\0" + wanted + b"\0")
        if at >= 0:
            return first + between.count(0, 0, at + 1)
        return first if between.startswith(wanted + b"\0") else None

    def positions_of(self, string: str) -> Iterator[int]:
        """Every position of a string, in a table that need not be sorted."""
        text, wanted = b"\0" + self._text.tobytes(), b"\0" + to_blob(string) + b"\0"
        found = -1 if "\0" in string else text.find(wanted)
        while found >= 0:
            yield bisect_left(self.offsets.data, found)
            found = text.find(wanted, found + 1)

    def starting_with(self, prefix: str) -> range:
        """The positions of the strings with this prefix in a sorted table."""
        wanted = to_blob(prefix)
        return range(self._lower_bound(wanted), self._lower_bound(wanted + b"\xff"))

    def containing(self, part: str, *, at_end: bool = False) -> Integers:
        """The positions of the strings that hold this, or that end in it."""
        wanted, text = to_blob(part) + b"\0" * at_end, self.text
        found = np.flatnonzero(text[: max(0, len(text) - len(wanted) + 1)] == wanted[0])
        for at, byte in enumerate(wanted[1:], start=1):
            found = found[text[at:].take(found) == byte]
        return distinct(self.offsets.searchsorted(found.astype(self.offsets.dtype), "right") - 1)

    def roughly_like(self, string: str, edits: int) -> Integers:
        """The positions of every string within so many edits, and of some others."""
        lengths, letters = self._sketches
        own_length, own_letters = (int(one[0]) for one in StringTable.of([string])._sketches)
        near = np.flatnonzero((lengths >= own_length - edits) & (lengths <= own_length + edits))
        return near.compress(np.bitwise_count(letters[near] ^ np.uint32(own_letters)) <= 2 * edits)

    @cached_property
    def _sketches(self) -> tuple[Integers, Integers]:
        """Each string's length in characters, and a bit for each of them, by its last byte."""
        starts = self.offsets[:-1].astype(np.intp)
        is_last = np.append(self.text[1:] & 0xC0 != 0x80, True)[: len(self.text)]
        bits = np.left_shift(is_last, self.text & 31, dtype=np.uint32)
        lengths = np.add.reduceat(is_last, starts, dtype=np.int16)
        return lengths, np.bitwise_or.reduceat(bits, starts)

    def _lower_bound(self, wanted: bytes) -> int:
        first, between = self._stretch(wanted)
        return first + bisect_left(between.split(b"\0")[:-1], wanted)

    def _stretch(self, wanted: bytes) -> tuple[int, bytes]:
        """The first position and the text between the two fences that a string belongs between."""
        if (fences := self._fences or self._fences_once_worthwhile()) is None:
            passed = bisect_right(self._positions[::_FENCE_GAP], wanted, key=self._bytes_at)
        else:
            passed = bisect_right(fences, wanted)
        if not passed:
            return 0, b""
        marks, step = self._marks, _FENCE_GAP // self._gap
        start, stop = marks[(passed - 1) * step], marks[min(passed * step, len(marks) - 1)]
        return (passed - 1) * _FENCE_GAP, self._text[start:stop].tobytes()

    def _fences_once_worthwhile(self) -> list[bytes] | None:
        """Setting them up would cost a command that searches once more than it saves."""
        self._lookups += 1
        if self._lookups > _LOOKUPS_WITHOUT_FENCES:
            step = _FENCE_GAP // self._gap
            spans = zip(self._marks[:-1:step], self._marks[1::step], strict=True)
            self._fences = [bytes(self._text[a:b]).partition(b"\0")[0] for a, b in spans]
        return self._fences

    def _bytes_at(self, position: int) -> bytes:
        mark, passed = divmod(position, self._gap)
        marked = self._text[self._marks[mark] : self._marks[mark + 1]].tobytes()
        return marked.split(b"\0", passed + 1)[passed]


def _offsets_in(text: Integers) -> Integers:
    return np.append(0, np.flatnonzero(text == 0) + 1)


def unite(tables: Sequence[StringTable]) -> tuple[StringTable, list[Integers]]:
    """The sorted union, and the place in it of each table's strings."""
    sizes = np.concatenate([np.empty(0, np.int64), *(sizes_of(one.offsets) for one in tables)])
    text = np.concatenate([*(one.text for one in tables), np.zeros(8, np.uint8)])
    joined = StringTable(text, offsets_of(sizes))
    order, is_new = _sorted_order(joined)
    places = np.empty(len(order), np.int32)
    places[order] = np.cumsum(is_new, dtype=np.int32) - 1
    bounds = np.cumsum([len(table) for table in tables], dtype=np.intp)
    return joined.take(order[is_new]), list(np.split(places, bounds)[:-1])


def _sorted_order(table: StringTable) -> tuple[Integers, Flags]:
    """Sorts by eight bytes at a time, going deeper only where strings are still tied.

    Also says which strings, in that order, differ from the one before. The text must be padded.
    """
    order = np.arange(len(table))
    is_new = order == 0
    tied, depth = order.copy(), 0
    while len(tied):
        strings = order[tied]
        starts = table.offsets[strings] + depth
        keys = leading_bytes(table.text, starts, table.offsets[strings + 1] - starts)
        rearranged = np.lexsort((keys, np.cumsum(is_new[tied]))) if depth else keys.argsort()
        order[tied], keys = strings[rearranged], keys[rearranged]
        is_new[tied[1:]] |= keys[1:] != keys[:-1]
        opens_group = is_new[tied]
        is_alone = opens_group & np.append(opens_group[1:], True)
        # A key that ends in a NUL has reached the end of its string.
        tied, depth = tied[~is_alone & (keys & 0xFF != 0)], depth + 8
    return order, is_new


def leading_bytes(padded: Integers, starts: Integers, sizes: Integers) -> Integers:
    """Up to eight bytes from each start, as numbers that compare as the text does."""
    # Element i of this view is the 8 bytes from offset i.
    windows = np.ndarray((len(padded) - 7,), ">u8", padded, 0, (1,))
    keys: Integers = _LEADING_BYTES.take(sizes, mode="clip")
    keys &= windows[starts]
    return keys


# A file name that is not valid Unicode arrives with lone surrogates, and must come back whole.
def to_blob(string: str) -> bytes:
    return string.encode("utf-8", "surrogatepass")


def from_blob(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")
