"""Finds a query's words in a text."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.text.pieces import PIECE_TABLE
from lmdesk.text.words import LONGEST_WORD, find_words


class Highlight(NamedTuple):
    """A span of a text to show as a hit.

    ``text[start:end]``, counted in code points, is an occurrence of ``term``.
    """

    start: int
    end: int
    term: str


@dataclass(frozen=True)
class HighlightedText:
    text: str
    highlights: tuple[Highlight, ...]


def find_highlights(text: str, terms_by_word: Mapping[str, str]) -> tuple[Highlight, ...]:
    """Every place where one of these folded words occurs, in order."""
    if not terms_by_word:
        return ()
    # One byte for each code point, with ? for all that is not ASCII.
    shadow = text.encode("ascii", "replace").translate(PIECE_TABLE)
    needles = {word.encode(): term for word, term in terms_by_word.items() if word.isascii()}
    found = []
    for start, end in _pieces_with(shadow, list(needles) if text.isascii() else [b"?", *needles]):
        piece = shadow[start:end]
        if not piece.isalnum():
            words = (word for word in find_words(text[start:end]) if word.text in terms_by_word)
            found += [Highlight(start + s, start + e, terms_by_word[word]) for word, s, e in words]
        elif term := needles.get(piece[:LONGEST_WORD]):
            found.append(Highlight(start, end, term))
    return tuple(found)


def _pieces_with(shadow: bytes, needles: list[bytes]) -> list[tuple[int, int]]:
    """Only the pieces that hold one of these need splitting into words."""
    spans = set()
    for needle in needles:
        found = shadow.find(needle)
        while found >= 0:
            end = shadow.find(b" ", found)
            end = len(shadow) if end < 0 else end
            spans.add((shadow.rfind(b" ", 0, found) + 1, end))
            found = shadow.find(needle, end)
    return sorted(spans)
