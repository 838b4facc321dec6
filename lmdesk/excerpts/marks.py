"""Finds a query's words in a text."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.text.pieces import PIECE_TABLE
from lmdesk.text.words import find_words


class Mark(NamedTuple):
    """``text[start:end]``, counted in code points, is an occurrence of ``term``."""

    start: int
    end: int
    term: str


@dataclass(frozen=True)
class MarkedText:
    text: str
    marks: tuple[Mark, ...]


def find_marks(text: str, terms_by_word: Mapping[str, str]) -> tuple[Mark, ...]:
    """Every place where one of these folded words occurs, in order."""
    return tuple(
        Mark(start + word.start, start + word.end, terms_by_word[word.text])
        for start, end in _candidate_pieces(text, terms_by_word)
        for word in find_words(text[start:end])
        if word.text in terms_by_word
    )


def _candidate_pieces(text: str, words: Mapping[str, str]) -> Iterator[tuple[int, int]]:
    """The pieces that hold a word's letters or anything but ASCII; only these need splitting."""
    if not words:
        return
    # One byte for each code point, with ? for all that is not ASCII.
    shadow = text.encode("ascii", "replace").translate(PIECE_TABLE)
    starts = set()
    needles = [word.encode() for word in words if word.isascii()]
    for needle in needles if text.isascii() else [b"?", *needles]:
        found = shadow.find(needle)
        while found >= 0:
            end = shadow.find(b" ", found)
            end = len(shadow) if end < 0 else end
            starts.add((shadow.rfind(b" ", 0, found) + 1, end))
            found = shadow.find(needle, end)
    yield from sorted(starts)
