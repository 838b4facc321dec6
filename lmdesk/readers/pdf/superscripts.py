"""Parts words from their footnote marks, which only their height tells from their own letters."""

import re
from collections.abc import Iterator

import numpy as np

from lmdesk.readers.pdf.glyphs import INSERTED, Edit, Glyphs

_LONGEST_MARK = 16
_MARK = re.compile(
    r"(?:\d{1,3}|[a-z]|[ivx]{2,5}|[*†‡§]+)(?:[,–-] ?(?:\d{1,3}|[a-z]|[*†‡§]+))*[*†‡§)]?"
)
_WORD_END = re.compile(r"([^\W\d_]{2,})[,.;:!?”’\"»]{0,2}\Z")
_WORD_START = re.compile(r"[^\W\d_]{3}")
# What is raised after these belongs to them: 5 cm², sin²x, the XIXe century.
_TAKES_A_SUPERSCRIPT = re.compile(r"[mcdkµn]m|ft|yd|sin|cos|tan|log|[IVX]+")
_ORDINAL = re.compile(r"st|nd|rd|th|er|re|e|ème|o|a")


def superscript_edits(glyphs: Glyphs) -> Iterator[Edit]:
    left, bottom, right, top = glyphs.runs().T
    rise, gap, heights = bottom[1:] - bottom[:-1], left[1:] - right[:-1], top - bottom
    # Of two neighbouring runs, the higher may be a mark and the lower its word.
    is_up, size = rise > 0, np.abs(rise)
    height = np.where(is_up, heights[:-1], heights[1:])
    mark_height = heights[:-1] + heights[1:] - height
    # A letter without a descender, after one that has it, rises a little less than this.
    is_step = (0.32 * height < size) & (size < 1.2 * height) & (size + mark_height > 0.9 * height)
    # Digits are no mark of the comma after them, and the A that overlaps an L is part of a logo.
    is_beside = (mark_height < 1.5 * height) & (-0.2 * height < gap) & (gap < 0.5 * height)
    for at in (is_step & is_beside).nonzero()[0].tolist():
        middle = (bottom[at + 1] + top[at + 1]) / 2
        x, y = (left[at + 1], middle) if is_up[at] else (right[at], top[at])
        index = glyphs.index_at(x, y, height[at])
        if index is not None:
            yield from (_after_a_word if is_up[at] else _before_a_word)(glyphs, index)


def _after_a_word(glyphs: Glyphs, near: int) -> Iterator[Edit]:
    """A footnote's mark is left out, so that a phrase can run over it."""
    text = glyphs.text
    step = next((one for one in _neighbours(text, near) if _is_raised(glyphs, *one[::-1])), None)
    if step is None:
        return
    last, start = step
    end = start + 1
    while end < min(len(text), start + _LONGEST_MARK) and _is_raised(glyphs, end, last):
        end += 1
    raised, word = text[start:end], _WORD_END.search(text, max(0, last - 12), last + 1)
    # PDFium often takes the way back down for a new line.
    rest = end + 2 if text.startswith("\r\n", end) and _is_level(glyphs, end + 2, last) else end
    needs_space = text[rest : rest + 1].isalnum()
    if word and not _TAKES_A_SUPERSCRIPT.fullmatch(word[1]):
        if _MARK.fullmatch(raised):
            yield Edit(last + 1, rest, [INSERTED] * needs_space)
        elif len(word[1]) > 2:
            yield Edit(last + 1, start, [INSERTED])
    elif text[last].isdigit():
        yield Edit(last + 1, start, [] if _ORDINAL.fullmatch(raised) else [INSERTED])


def _before_a_word(glyphs: Glyphs, near: int) -> Iterator[Edit]:
    """The mark that opens a footnote or an author's address."""
    for last, start in _neighbours(glyphs.text, near):
        is_within_a_word = last > 0 and glyphs.text[last - 1 : last + 1].isalpha()
        is_before_a_word = _WORD_START.match(glyphs.text, start) and not is_within_a_word
        if is_before_a_word and _is_raised(glyphs, last, start):
            yield Edit(last + 1, start, [INSERTED])


def _neighbours(text: str, near: int) -> Iterator[tuple[int, int]]:
    """The pairs of characters around an index that nothing but a line end parts."""
    for first in range(max(0, near - 3), near + 1):
        second = first + (3 if text.startswith("\r\n", first + 1) else 1)
        if second < len(text) and not (text[first].isspace() or text[second].isspace()):
            yield first, second


def _is_raised(glyphs: Glyphs, index: int, beside: int) -> bool:
    if glyphs.text[index].isspace() or not glyphs.is_upright(beside):
        return False
    height = glyphs.cell(beside).height
    rise = glyphs.baseline(index) - glyphs.baseline(beside)
    own_height = glyphs.cell(index).height
    least = 0.12 if own_height < 0.9 * height else 0.25
    # What is larger than its neighbour is not raised: the neighbour is a subscript.
    return own_height < 1.1 * height and least * height < rise < 0.7 * height


def _is_level(glyphs: Glyphs, index: int, beside: int) -> bool:
    return index < len(glyphs.text) and abs(glyphs.baseline(index) - glyphs.baseline(beside)) < 1
