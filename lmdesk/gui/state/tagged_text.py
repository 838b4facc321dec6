"""Carries highlights through a parser, as private-use characters in the text itself.

Markdown and tables are parsed before they are shown, which moves every character.
"""

import re
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from lmdesk.app.preview import Preview

OPEN, CLOSE = "\uf8f0", "\uf8f1"
# After OPEN come two characters that spell the highlight's number.
_FIRST_DIGIT, _DIGITS = 0xE000, 0x1000
TAGGED = re.compile(f"{OPEN}([\ue000-\uefff]{{2}})([^{OPEN}{CLOSE}]*){CLOSE}?|{CLOSE}")


class Tag(NamedTuple):
    """A highlight's term, and the number of the hit that it is part of."""

    term: str
    hit: int


@dataclass(frozen=True)
class TaggedText:
    """Each place, such as a sheet, with its text. It ``is_whole`` if no block is left out."""

    places: list[tuple[str, str]]
    tags: list[Tag]
    is_whole: bool

    def tag_of(self, found: re.Match[str]) -> Tag | None:
        """For a match of ``TAGGED``. A parser may have cut it off from its other end."""
        if found[1] is None:
            return None
        high, low = (ord(digit) - _FIRST_DIGIT for digit in found[1])
        return self.tags[high * _DIGITS + low]


def tagged_text(preview: Preview, hit: int | None, reach: int) -> TaggedText:
    """The blocks within ``reach`` bytes of a hit, or of the beginning."""
    offset = 0 if hit is None else preview.offsets[preview.block_of_hit(hit)]
    first, last = preview.block_at(max(0, offset - reach)), preview.block_at(offset + reach)
    tags: list[Tag] = []
    parts = []
    for block in map(preview.block, range(first, last + 1)):
        text = block.text.replace(OPEN, " ").replace(CLOSE, " ")
        done, number, beginnings = 0, block.first_hit - 1, set(block.hits)
        for at, (start, end, term) in enumerate(block.highlights):
            number += at in beginnings
            # Pairs of characters overlap.
            start, end = max(start, done), max(end, done)
            digits = "".join(chr(_FIRST_DIGIT + one) for one in divmod(len(tags), _DIGITS))
            parts.append((block.place, f"{text[done:start]}{OPEN}{digits}{text[start:end]}{CLOSE}"))
            tags.append(Tag(term, number))
            done = end
        parts.append((block.place, text[done:]))
    places = [
        (place, "".join(text for _, text in own))
        for place, own in groupby(parts, key=lambda part: part[0])
    ]
    return TaggedText(places, tags, first == 0 and last == len(preview) - 1)
