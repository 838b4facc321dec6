"""Cuts text into pieces and numbers them, in whole-array steps.

A piece is what lies between ASCII characters that neither make nor join words, nor end a sentence.
It keeps its capitals, which show where the parts of a word begin.

Making a Python object of each costs several times as much as all the rest of indexing, so a piece
becomes a 64-bit key instead. Keys are exact, not hashes:

- up to 8 bytes: the bytes themselves, so the lowest byte is never 0;
- up to 16 bytes: the numbers of its two halves, above a 0 byte;
- longer: its place in a dictionary, above a 0 byte, with no second half.
"""

import string
from collections import defaultdict
from itertools import count

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.text.key_table import Keys, KeyTable

_IN_PIECE = (string.ascii_letters + string.digits + "+#.!?").encode()
_CASED_PIECE_TABLE = bytes(b if b > 127 or b in _IN_PIECE else ord(" ") for b in range(256))
PIECE_TABLE = _CASED_PIECE_TABLE.lower()

_IS_LETTER = np.array([b > 127 or chr(b).isalpha() for b in range(256)])
_FIRST_BYTES = np.array([(1 << 8 * size) - 1 for size in range(9)], np.uint64)
_SECOND_HALF_SHIFT = 36


class PieceNumbers:
    """A numbering from 1 that gives equal pieces the same number, over any number of texts."""

    def __init__(self) -> None:
        self._table, self._halves = KeyTable(), KeyTable()
        self._long_pieces: defaultdict[bytes, int] = defaultdict(count(1).__next__)

    def cut(self, utf8: bytes | bytearray) -> tuple[Integers, Integers]:
        """The number of each piece and the offset at which it starts."""
        padded = bytearray().join([b" ", utf8, b" " * 16])
        data = padded.translate(_CASED_PIECE_TABLE)
        characters = np.frombuffer(data, np.uint8)
        raw = np.frombuffer(padded, np.uint8)
        # A blank line ends a sentence, as a full stop does.
        is_newline = raw == ord("\n")
        characters[np.flatnonzero(is_newline[:-1] & is_newline[1:])] = ord(".")
        # Between letters, these join what may also be typed as one word: e-mail, don't.
        joiners = np.flatnonzero((raw == ord("-")) | (raw == ord("'")))
        joiners = joiners[_IS_LETTER.take(raw[joiners - 1]) & _IS_LETTER.take(raw[joiners + 1])]
        characters[joiners] = raw[joiners]
        inside = characters != ord(" ")
        edges = np.flatnonzero(inside[1:] != inside[:-1])
        starts, sizes = edges[::2], edges[1::2] - edges[::2]

        # Element i of this view is the 8 bytes from offset i of the text.
        windows: Keys = np.ndarray((len(utf8) + 8,), "<u8", data, 1, (1,))
        keys = windows[starts]
        keys &= _FIRST_BYTES.take(sizes, mode="clip")
        longer = np.flatnonzero(sizes > 8)
        medium, long = longer[sizes[longer] <= 16], longer[sizes[longer] > 16]
        tails = windows[starts[medium] + 8] & _FIRST_BYTES[sizes[medium] - 8]
        halves = self._halves.numbers(np.concatenate([keys[medium], tails])).astype(np.uint64)
        keys[medium] = halves[: len(medium)] << 8 | halves[len(medium) :] << _SECOND_HALF_SHIFT
        spans = map(slice, (starts[long] + 1).tolist(), (starts[long] + sizes[long] + 1).tolist())
        places = map(self._long_pieces.__getitem__, map(bytes(data).__getitem__, spans))
        keys[long] = np.fromiter(places, np.uint64, len(long)) << 8
        return self._table.numbers(keys), starts

    def written(self) -> tuple[bytes, Integers]:
        """Every piece with a space after it, and their numbers in that order."""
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
            b" ".join([*self._long_pieces, b""]),
        ]
        return b"".join(text), 1 + np.concatenate([short, medium, long[first[long].argsort()]])


def _spelled(*halves: Keys) -> bytes:
    spaces = np.full(len(halves[0]), ord(" "), np.uint64)
    return np.stack([*halves, spaces], axis=1).astype("<u8").tobytes().translate(None, b"\0")
