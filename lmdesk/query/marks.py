"""Finds a query's words in a text, and the passage where they are densest."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.text.pieces import PIECE_TABLE
from lmdesk.text.words import find_words

_SNIPPET_CHARACTERS = 220
_LEAD_CHARACTERS = 35
# A narrow list shows little more than this after the lead.
_SURELY_SHOWN = 90
# Rules and table borders say nothing, and would fill a snippet.
_FILLER = re.compile(r"(?:\s|[=\-~*#_^+|/]{3,}|(?<!\S)#+(?!\S))+")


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
    for needle in [b"?", *(word.encode() for word in words if word.isascii())]:
        found = shadow.find(needle)
        while found >= 0:
            end = shadow.find(b" ", found)
            end = len(shadow) if end < 0 else end
            starts.add((shadow.rfind(b" ", 0, found) + 1, end))
            found = shadow.find(needle, end)
    yield from sorted(starts)


def densest(positions: Integers, kinds: Integers, width: int) -> int:
    """The first of the ascending positions from which a window holds the most kinds."""
    merits = np.zeros(len(positions))
    for kind in np.unique(kinds):
        own = positions[kinds == kind]
        inside = np.searchsorted(own, positions + width) - np.searchsorted(own, positions)
        # A repeat is worth a little, and never as much as another kind.
        merits += (inside > 0) + 0.1 * np.minimum(inside, 3)
    return int(positions[np.argmax(merits)])


def make_snippet(text: str, terms_by_word: Mapping[str, str], *, is_start: bool) -> MarkedText:
    """About two lines around the best hit. ``is_start`` says that the text opens its document."""
    marks = find_marks(text, terms_by_word)
    best = 0
    if marks:
        kinds = np.unique([mark.term for mark in marks], return_inverse=True)[1]
        positions = np.array([mark.start for mark in marks])
        best = densest(positions, kinds, _SURELY_SHOWN)
    reach = 4 * _SNIPPET_CHARACTERS
    lead = _FILLER.sub(" ", text[max(0, best - reach) : best]).lstrip()
    if len(lead) > _LEAD_CHARACTERS or best > reach or not is_start:
        lead = lead[-_LEAD_CHARACTERS:]
        lead = "… " + lead[lead.find(" ") + 1 :]
    rest = _FILLER.sub(" ", text[best : best + reach])
    room = _SNIPPET_CHARACTERS - len(lead)
    if len(rest) > room or best + reach < len(text):
        space = rest.rfind(" ", room // 2, room)
        rest = rest[: room if space < 0 else space] + " …"
    snippet = (lead + rest).strip()
    return MarkedText(snippet, find_marks(snippet, terms_by_word))
