"""Sentences as one array of numbers, which is what a model is counted from."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lmdesk.arrays import Flags, Integers, run_positions, sizes_of
from lmdesk.ngrams.scripts import unspaced_flags
from lmdesk.store.strings import StringTable

# One mark stands between sentences: as a context it is a start, and as a prediction an end.
BOUNDARY = 0
UNKNOWN = 1
FIRST_SYMBOL = 2


class Symbols:
    """The words or letters of a sorted table, numbered after the two marks."""

    def __init__(self, strings: StringTable) -> None:
        self.strings = strings

    def __len__(self) -> int:
        return FIRST_SYMBOL + len(self.strings)

    def __getitem__(self, number: int) -> str:
        return self.strings[number - FIRST_SYMBOL]

    def number(self, symbol: str) -> int:
        place = self.strings.find(symbol)
        return UNKNOWN if place is None else FIRST_SYMBOL + place

    def numbers(self, symbols: Iterable[str]) -> list[int]:
        return [self.number(symbol) for symbol in symbols]

    def starting_with(self, prefix: str) -> range:
        span = self.strings.starting_with(prefix)
        return range(FIRST_SYMBOL + span.start, FIRST_SYMBOL + span.stop)


@dataclass(frozen=True)
class TokenText:
    """Sentences as one array of numbers.

    ``tokens`` begins and ends with a boundary. ``share`` is how much of the source it holds.
    """

    symbols: Symbols
    tokens: Integers
    share: float = 1

    @cached_property
    def sentence_numbers(self) -> Integers:
        """A boundary belongs to the sentence that it ends, so the first has the number −1."""
        is_boundary = self.tokens == BOUNDARY
        numbers: Integers = np.cumsum(is_boundary, dtype=np.int32) - is_boundary - 1
        return numbers

    @cached_property
    def sentence_count(self) -> int:
        return int(np.count_nonzero(self.tokens == BOUNDARY)) - 1

    @property
    def length(self) -> int:
        return len(self.tokens) - self.sentence_count - 1

    def sentences(self, is_kept: Flags) -> Integers:
        """The tokens of some of the sentences."""
        tokens: Integers = self.tokens[np.append(is_kept, True)[self.sentence_numbers]]
        return tokens

    def compacted(self) -> "TokenText":
        """Without the symbols that it does not use."""
        is_used, numbers = renumbering(self.tokens, len(self.symbols))
        strings = self.symbols.strings.take(np.flatnonzero(is_used[FIRST_SYMBOL:]))
        return TokenText(Symbols(strings), numbers[self.tokens], self.share)

    def in_letters(self) -> "TokenText":
        """The same sentences, spelled out with a space between words."""
        words = self.symbols.strings
        # Each word is followed by a space, and so the two marks are a space alone.
        spelled = "  " + "".join(f"{word} " for word in words.to_list())
        points = np.frombuffer(spelled.encode("utf-32-le", "surrogatepass"), "<u4")
        alphabet, letters = np.unique(points, return_inverse=True)
        offsets = np.append(0, np.flatnonzero(points == ord(" ")) + 1)
        letters = (letters + FIRST_SYMBOL).astype(np.int32)
        letters[BOUNDARY] = BOUNDARY
        is_unspaced = np.append([False] * FIRST_SYMBOL, unspaced_flags(words))[self.tokens]
        sizes = sizes_of(offsets)[self.tokens]
        sizes[:-1] -= (self.tokens[1:] == BOUNDARY) | (is_unspaced[:-1] & is_unspaced[1:])
        symbols = Symbols(StringTable.of(list(map(chr, alphabet.tolist()))))
        tokens = letters[run_positions(offsets[self.tokens], sizes)]
        return TokenText(symbols, tokens, self.share).compacted()


def renumbering(tokens: Integers, size: int) -> tuple[Flags, Integers]:
    """Which symbols are used, and their numbers without the others, which become unknown."""
    is_used = np.zeros(size, np.bool_)
    is_used[tokens] = is_used[:FIRST_SYMBOL] = True
    return is_used, np.where(is_used, np.cumsum(is_used, dtype=np.int32) - 1, UNKNOWN)
