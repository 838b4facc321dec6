"""Joins the letters of a s p a c e d heading. The wider gaps are those between its words."""

import re
from collections.abc import Iterator
from itertools import pairwise
from statistics import median_low

from lmdesk.readers.pdf.glyphs import INSERTED, Edit, Glyphs

_SIGN = re.compile(r" [^\W\d_] \S{1,2}[ \r]")
# Kerning pulls some pairs together, as in "TA X".
_RUN = re.compile(r"(?<!\S)(?:\S{1,3} {1,3}){2,}\S{1,3}(?!\S)")
_FEWEST_LETTERS = 4
# In parts of the font's height.
_NARROWEST_SPACING, _WIDEST_SPACING, _WORD_GAP = 0.02, 1.0, 0.13
_VOWEL_OR_OTHER_SCRIPT = re.compile(r"[aeiouy]|[^\W\d_a-z]", re.IGNORECASE)


def letter_spacing_edits(glyphs: Glyphs) -> Iterator[Edit]:
    text, done = glyphs.text, 0
    for sign in _SIGN.finditer(text + "\r"):
        if sign.start() < done:
            continue
        start = text.rfind("\n", 0, sign.start()) + 1
        done = end if (end := text.find("\r", sign.start())) >= 0 else len(text)
        for run in _RUN.finditer(text, start, done):
            if sum(len(piece) == 1 and piece.isalpha() for piece in run[0].split()) >= 3:
                yield from _joined(glyphs, *run.span())


def _joined(glyphs: Glyphs, start: int, end: int) -> Iterator[Edit]:
    text = glyphs.text
    indexes = [at for at in range(start, end) if text[at] != " "]
    cells = [glyphs.cell(at) for at in indexes]
    height = max(cell.height for cell in cells)
    if height <= 0 or not glyphs.is_upright(start):
        return
    gaps = [(after.left - before.right) / height for before, after in pairwise(cells)]
    is_open = [second > first + 1 for first, second in pairwise(indexes)]
    spacing = median_low(gap for gap, parted in zip(gaps, is_open, strict=True) if parted)
    if spacing > _WIDEST_SPACING:
        return
    # Short words that are set as usual, before or after the spaced ones, stay as they are.
    is_tight = [
        not parted and gap < _NARROWEST_SPACING for gap, parted in zip(gaps, is_open, strict=True)
    ]
    words = [[indexes[0]]]
    for at, index in enumerate(indexes[1:]):
        is_beside_a_word = any(is_tight[max(0, at - 1) : at + 2])
        if is_open[at] and (gaps[at] > spacing + _WORD_GAP or is_beside_a_word):
            words.append([])
        words[-1].append(index)
    if any(_is_word("".join(text[at] for at in word)) for word in words):
        yield Edit(start, end, [at for word in words for at in (INSERTED, *word)][1:])


def _is_word(letters: str) -> bool:
    """As against a formula, or a row of labels such as A B C D."""
    letters = letters.strip('.,:;!?()"“”')
    steps = {ord(second) - ord(first) for first, second in pairwise(letters)}
    return (
        len(letters) >= _FEWEST_LETTERS
        and letters.replace("-", "").replace("’", "").replace("'", "").isalpha()
        and len(steps) > 1
        and bool(_VOWEL_OR_OTHER_SCRIPT.search(letters))
    )
