"""About two lines of a document, around its best hit."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from lmdesk.excerpts.highlighter import Highlights, MarkedBlock
from lmdesk.excerpts.highlights import Highlight, HighlightedText

_CHARACTERS = 220
_LEAD_CHARACTERS = 35
_REACH = 3 * _CHARACTERS
_LEAD_REACH = 6 * _LEAD_CHARACTERS
# Rules and table borders say nothing, and would fill a snippet.
_FILLER = re.compile(r"(?:\s|[=\-~*#_^+|/]{3,}|(?<!\S)#+(?!\S))+")


@dataclass(frozen=True)
class Snippet(HighlightedText):
    place: str = ""


def make_snippet(highlights: Highlights, position: int | None = None) -> Snippet:
    """``position`` is the word at which the model says that the best part is."""
    hit_positions = highlights.positions[highlights.begins_hit]
    hit = highlights.best_hit()
    if hit is not None and position is not None:
        hit = min(int(hit_positions.searchsorted(position)), len(hit_positions) - 1)
    number = 0 if hit is None else highlights.block_at(int(hit_positions[hit]))
    block = highlights.block(number)
    if hit is not None and not block.hits:
        # The file has changed since it was indexed.
        block = highlights.block(number, from_index=True)
    start = _after_title(block, highlights.text.info.title) if number == 0 else 0
    best = start
    if hit is not None and block.hits:
        at = block.marks[block.hits[min(hit - block.first_hit, len(block.hits) - 1)]].start
        later = (block.marks[one].start for one in block.hits if block.marks[one].start >= start)
        best = at if at >= start else next(later, at)
    is_last = number == len(highlights.text) - 1
    return _cut(block, min(start, best) if best >= start else 0, best, number == 0, is_last)


def _after_title(block: MarkedBlock, title: str) -> int:
    """The title is shown above the snippet, which need not repeat it."""
    before, found, after = block.text[:_REACH].partition(title)
    return len(before) + len(found) if after.strip() and not any(map(str.isalnum, before)) else 0


def _cut(block: MarkedBlock, start: int, best: int, is_first: bool, is_last: bool) -> Snippet:
    first = max(start, best - _LEAD_REACH)
    lead, lead_marks = _cleaned(block.text, block.marks, first, best)
    rest, rest_marks = _cleaned(block.text, block.marks, best, best + _REACH)
    begin = len(lead) - len(lead.lstrip())
    is_long = len(lead) - begin > _LEAD_CHARACTERS
    opening = "… " * (is_long or first > start or not is_first)
    if is_long:
        begin = max(len(lead) - _LEAD_CHARACTERS, lead.find(" ", -_LEAD_CHARACTERS) + 1)
    text = lead + rest
    if not opening:
        begin = len(text) - len(text.lstrip())
    end, closing = len(text.rstrip()), ""
    if end - begin > _CHARACTERS or best + _REACH < len(block.text) or not is_last:
        space = text.rfind(" ", begin + _CHARACTERS // 2, begin + _CHARACTERS)
        end, closing = min(end, begin + _CHARACTERS) if space < 0 else space, " …"
    shift = len(opening) - begin
    marks = [
        *lead_marks,
        *(Highlight(s + len(lead), e + len(lead), term) for s, e, term in rest_marks),
    ]
    shown = tuple(
        Highlight(s + shift, e + shift, term) for s, e, term in marks if begin <= s and e <= end
    )
    return Snippet(opening + text[begin:end] + closing, shown, block.place)


def _cleaned(
    text: str, marks: Sequence[Highlight], start: int, stop: int
) -> tuple[str, list[Highlight]]:
    """A part of the text without its filler, and the marks that lie in it."""
    cleaned = ""
    moved: list[Highlight] = []
    for mark in marks[bisect_left(marks, (start,)) :]:
        if mark.end > stop:
            break
        # Pairs of characters overlap, so a mark may begin inside the one before.
        cleaned += (
            _FILLER.sub(" ", text[start : mark.start]) + text[max(start, mark.start) : mark.end]
        )
        moved.append(Highlight(len(cleaned) - (mark.end - mark.start), len(cleaned), mark.term))
        start = max(start, mark.end)
    return cleaned + _FILLER.sub(" ", text[start:stop]), moved
