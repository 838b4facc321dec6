"""The words of ASCII text, and their parts, in whole-array steps.

``words`` and ``forms`` define them, and a property test holds this module to their answer. It knows
nothing of tags, of symbols such as C++, or of words that are too long.
"""

import string

import numpy as np

from lmdesk.arrays import Flags, Integers, run_positions
from lmdesk.text.forms import (
    LONGEST_STOP_WORD,
    MOST_DIGIT_RUNS,
    SHORTEST_FORM,
    every_stop_word,
)
from lmdesk.text.span_numbers import PADDING, SpanNumbers

_IN_WORD = (string.ascii_letters + string.digits).encode()
_FOLDED = bytes(byte if byte in _IN_WORD else ord(" ") for byte in range(256)).lower()


class AsciiWords:
    """The words of a text that ends in a space. ``starts`` has the offset of each."""

    def __init__(self, text: Integers) -> None:
        self._text = text
        self._padded = text.tobytes().translate(_FOLDED) + PADDING
        self._folded = np.frombuffer(self._padded, np.uint8, len(text))
        self._in_word = self._folded != ord(" ")
        self._opens = self._in_word & ~_before(self._in_word)
        self.starts = np.flatnonzero(self._opens)
        self._stops = np.flatnonzero(self._in_word & ~_after(self._in_word)) + 1

    def words(self, numbers: SpanNumbers) -> Integers:
        return numbers.of_spans(self._padded, self.starts, self._stops - self.starts)

    def sentence_ends(self) -> Integers:
        is_mark = (self._text == ord(".")) | (self._text == ord("!")) | (self._text == ord("?"))
        return np.flatnonzero(is_mark & ~_after(self._in_word))

    def forms(self, numbers: SpanNumbers) -> tuple[Integers, Integers]:
        """Which word has which form. A pair may come twice."""
        is_upper, is_digit = _between(self._text, "A", "Z"), _between(self._text, "0", "9")
        starts, stops = self._parts(is_upper, is_digit)
        owners = self.starts.searchsorted(starts, "right") - 1
        sizes = self._stops - self.starts
        is_part = (stops - starts >= SHORTEST_FORM) & (stops - starts < sizes[owners])
        parts = numbers.of_spans(self._padded, starts[is_part], (stops - starts)[is_part])

        in_capitals = ~self._any(self._in_word & ~is_upper)
        short = np.flatnonzero(in_capitals & (sizes > 1) & (sizes <= LONGEST_STOP_WORD))
        words = self._strings(self.starts[short], self._stops[short])
        is_stop = np.fromiter(map(every_stop_word().__contains__, words), np.bool_)
        stressed = numbers.of(words[at].upper() for at in np.flatnonzero(is_stop).tolist())
        return np.concatenate([owners[is_part], short[is_stop]]), np.concatenate([parts, stressed])

    def _parts(self, is_upper: Flags, is_digit: Flags) -> tuple[Integers, Integers]:
        """The starts and stops of humps, of runs of letters or digits, and of bare numbers."""
        is_lower, is_letter = _between(self._text, "a", "z"), self._in_word & ~is_digit
        is_plural = (self._text == ord("s")) & ~_after(is_lower)
        at_capital = _before(is_lower) | (_before(is_upper) & _after(is_lower & ~is_plural))
        at_capital &= is_upper
        at_letter, at_digit = is_letter & _before(is_digit), is_digit & _before(is_letter)

        has_parts = self._any(at_capital | at_letter | at_digit)
        has_parts &= ~self._is_noise(is_digit, at_letter)
        inside = np.zeros(len(self._text), np.bool_)
        inside[run_positions(self.starts[has_parts], (self._stops - self.starts)[has_parts])] = True

        def spans(cuts: Flags, within: Flags = inside) -> tuple[Integers, Integers]:
            opens = within & (cuts | ~_before(within))
            closes = within & _after(opens | ~within)
            return np.flatnonzero(opens), np.flatnonzero(closes) + 1

        starts, stops = spans(at_digit, inside & is_digit)
        nonzero = np.append(np.flatnonzero(self._text != ord("0")), len(self._text))
        bare = np.minimum(nonzero[nonzero.searchsorted(starts)], stops), stops
        found = [
            spans(at_capital | at_letter),
            spans(at_letter | at_digit),
            spans(at_capital, inside & is_letter),
            bare,
        ]
        return np.concatenate([one[0] for one in found]), np.concatenate([one[1] for one in found])

    def _is_noise(self, is_digit: Flags, at_letter: Flags) -> Flags:
        def count(flags: Flags) -> Integers:
            owners = self.starts.searchsorted(np.flatnonzero(flags), "right") - 1
            return np.bincount(owners, minlength=len(self.starts))

        is_marked = self._folded[self.starts] == ord("0")
        is_marked &= self._folded[self.starts + 1] == ord("x")
        is_hexadecimal = ~self._any(_between(self._folded, "g", "z"))
        closed_runs = count(at_letter)
        runs = closed_runs + is_digit[self._stops - 1]
        noise: Flags = is_marked | (is_hexadecimal & (runs > 1)) | (closed_runs > MOST_DIGIT_RUNS)
        return noise

    def _any(self, flags: Flags) -> Flags:
        """For each word. What lies between words must not be flagged."""
        return np.logical_or.reduceat(flags, self.starts)

    def _strings(self, starts: Integers, stops: Integers) -> list[str]:
        sizes = stops - starts + 1
        text = self._folded[run_positions(starts, sizes)]
        text[sizes.cumsum() - 1] = ord(" ")
        return text.tobytes().decode().split()


def _between(text: Integers, first: str, last: str) -> Flags:
    return (text >= ord(first)) & (text <= ord(last))


def _before(flags: Flags) -> Flags:
    """Each character gets the flag of the one before it."""
    return np.append(False, flags[:-1])


def _after(flags: Flags) -> Flags:
    return np.append(flags[1:], False)
