"""Finds words on a page, also where a line's end breaks them, and gives their boxes."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import islice

from lmdesk.readers.document import WordBox
from lmdesk.readers.pdf.typesetting import (
    BREAK,
    DROPPED,
    UNSPACED,
    tidied,
    with_breaks_marked_in_place,
)
from lmdesk.text.words import find_words

_SELECTABLE = re.compile(rf"({UNSPACED}|(?:(?!{UNSPACED})[^\s{BREAK}])+{BREAK}?)(\s*)")


class PlacedText(ABC):
    """The ``text`` of a page, which knows where on a picture of that page each character is."""

    text: str

    @abstractmethod
    def boxes(self, start: int, end: int, word: str) -> Iterator[WordBox]:
        """Of these characters, one for each line that they are on."""

    def boxes_of(self, words: list[str]) -> Iterator[WordBox]:
        for first, last, word in _occurrences(self.text, words) if words else ():
            yield from self.boxes(first, last + 1, word)

    def every_word(self) -> Iterator[WordBox]:
        """In reading order, each as it should be copied, with the space or line end after it."""
        for found in _SELECTABLE.finditer(self.text):
            is_last_on_line = "\n" in found[2] or found.end() == len(self.text)
            word = tidied(found[1]).replace(BREAK, "") + ("\n" if is_last_on_line else found[2][:1])
            yield from islice(self.boxes(*found.span(1), word), 1)


def _occurrences(characters: str, words: list[str]) -> list[tuple[int, int, str]]:
    """The first and last character of each, in order, wherever it is whole and in any case."""
    characters = with_breaks_marked_in_place(characters)
    found: dict[tuple[int, int], str] = {}
    for hyphen in ("", "-") if BREAK in characters else ("",):
        special = {BREAK: hyphen, DROPPED: ""}
        pieces = [special.get(character, _caseless(character)) for character in characters]
        origins = [at for at, piece in enumerate(pieces) for _ in piece]
        text = "".join(pieces)
        spans = list(find_words(text))
        starts, ends = {span.start for span in spans}, {span.end for span in spans}
        for word in filter(None, words):
            sought = _caseless(word)
            start = -1
            while (start := text.find(sought, start + 1)) >= 0:
                if start in starts and start + len(sought) in ends:
                    first, last = origins[start], origins[start + len(sought) - 1]
                    if (first, last) not in found or characters[first : last + 1] == word:
                        found[first, last] = word
    return [(first, last, word) for (first, last), word in sorted(found.items())]


def _caseless(text: str) -> str:
    return unicodedata.normalize("NFKD", text).casefold()
