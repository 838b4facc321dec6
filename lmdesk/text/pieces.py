"""Cuts text into pieces, in whole-array steps.

A piece is what lies between ASCII characters that neither make nor join words, nor end a sentence.
It keeps its capitals, which show where the parts of a word begin.
"""

import string

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.text.span_numbers import PADDING, SpanNumbers

_IN_PIECE = (string.ascii_letters + string.digits + "+#.!?").encode()
_CASED_PIECE_TABLE = bytes(b if b > 127 or b in _IN_PIECE else ord(" ") for b in range(256))
PIECE_TABLE = _CASED_PIECE_TABLE.lower()

_IS_LETTER = np.array([b > 127 or chr(b).isalpha() for b in range(256)])


def numbered_pieces(utf8: bytes | bytearray, numbers: SpanNumbers) -> tuple[Integers, Integers]:
    """The number of each piece and the offset at which it starts."""
    padded = bytearray().join([b" ", utf8, PADDING])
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
    return numbers.of_spans(data, starts + 1, sizes), starts
