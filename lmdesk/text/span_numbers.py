"""Numbers the distinct strings in a text, in whole-array steps.

Making a Python object of each and looking it up takes several times as long, so a string becomes a
64-bit key instead. Keys are exact, not hashes:

- up to 8 bytes: the bytes themselves, so the lowest byte is never 0;
- up to 16 bytes: the numbers of its two halves, above a 0 byte;
- longer: its place in a dictionary, above a 0 byte, with no second half.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import count

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.text.key_table import Keys, KeyTable

PADDING = b" " * 8
_FIRST_BYTES = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_SECOND_HALF_SHIFT = 36


class SpanNumbers:
    """A numbering from 0 that gives equal strings the same number, over any number of texts.

    No string may be empty, or hold a space or a NUL.
    """

    def __init__(self) -> None:
        self._table, self._halves = KeyTable(), KeyTable()
        self._long: defaultdict[bytes, int] = defaultdict(count(1).__next__)

    def of_spans(self, text: bytes | bytearray, starts: Integers, sizes: Integers) -> Integers:
        """The text must end in ``PADDING``."""
        # Element i of this view is the 8 bytes from offset i.
        windows: Keys = np.ndarray((len(text) - 7,), "<u8", text, 0, (1,))
        keys = windows[starts]
        keys &= _FIRST_BYTES.take(sizes, mode="clip")
        longer = np.flatnonzero(sizes > 8)
        medium, long = longer[sizes[longer] <= 16], longer[sizes[longer] > 16]
        tails = windows[starts[medium] + 8] & _FIRST_BYTES[sizes[medium] - 8]
        halves = self._halves.numbers(np.concatenate([keys[medium], tails])).astype(np.uint64)
        keys[medium] = halves[: len(medium)] << 8 | halves[len(medium) :] << _SECOND_HALF_SHIFT
        spans = map(slice, starts[long].tolist(), (starts[long] + sizes[long]).tolist())
        places = map(self._long.__getitem__, map(bytes(text).__getitem__, spans))
        keys[long] = np.fromiter(places, np.uint64, len(long)) << 8
        numbers = self._table.numbers(keys)
        numbers -= 1
        return numbers

    def of(self, strings: Iterable[str]) -> Integers:
        text = " ".join([*strings, ""]).encode("utf-8", "surrogatepass")
        stops = np.flatnonzero(np.frombuffer(text, np.uint8) == ord(" "))
        starts = np.append(0, stops + 1)[:-1]
        return self.of_spans(text + PADDING, starts, stops - starts)

    def written(self) -> tuple[bytes, Integers]:
        """Every string with a space after it, and their numbers in that order."""
        keys = self._table.keys[1 : self._table.size]
        is_short = keys & 0xFF != 0
        first = ((keys >> 8) & 0xFFFFFFF).astype(np.intp)
        second = (keys >> _SECOND_HALF_SHIFT).astype(np.intp)
        short, medium = np.flatnonzero(is_short), np.flatnonzero(~is_short & (second > 0))
        long = np.flatnonzero(~is_short & (second == 0))
        halves = self._halves.keys
        text = [
            _spelled(keys[short]),
            _spelled(halves[first[medium]], halves[second[medium]]),
            b" ".join([*self._long, b""]),
        ]
        return b"".join(text), np.concatenate([short, medium, long[first[long].argsort()]])

    def strings(self) -> list[str]:
        """By their numbers."""
        text, numbers = self.written()
        ordered = np.empty(len(numbers), object)
        ordered[numbers] = text.decode("utf-8", "surrogatepass").split(" ")[:-1]
        strings: list[str] = ordered.tolist()
        return strings


def _spelled(*halves: Keys) -> bytes:
    spaces = np.full(len(halves[0]), ord(" "), np.uint64)
    return np.stack([*halves, spaces], axis=1).astype("<u8").tobytes().translate(None, b"\0")
