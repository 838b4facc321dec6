"""About two lines of a document, around its best hit."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from lmdesk.excerpts.highlighter import HighlightedBlock, Highlights
from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.excerpts.markdown import is_markdown, without_markup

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
    if highlights.text.info.unread:
        return Snippet(highlights.text.info.unread, ())
    hit_positions = highlights.positions[highlights.begins_hit]
    hit = highlights.best_hit(position)
    number = 0 if hit is None else highlights.block_at(int(hit_positions[hit]))
    block = highlights.block(number)
    if hit is not None and not block.hits:
        # The file has changed since it was indexed.
        block = highlights.block(number, from_index=True)
    if is_markdown(highlights.text.info.path):
        block = without_markup(block)
    start = _after_title(block, highlights.text.info.title) if number == 0 else 0
    best = start
    if hit is not None and block.hits:
        at = block.highlights[block.hits[min(hit - block.first_hit, len(block.hits) - 1)]].start
        hit_starts = (block.highlights[one].start for one in block.hits)
        best = at if at >= start else next((one for one in hit_starts if one >= start), at)
    is_last = number == len(highlights.text) - 1
    return _cut(block, start if best >= start else 0, best, number == 0, is_last)


def _after_title(block: HighlightedBlock, title: str) -> int:
    """The title is shown above the snippet, which need not repeat it."""
    before, found, after = block.text[:_REACH].partition(title)
    return len(before) + len(found) if after.strip() and not any(map(str.isalnum, before)) else 0


def _cut(block: HighlightedBlock, start: int, best: int, is_first: bool, is_last: bool) -> Snippet:
    first = max(start, best - _LEAD_REACH)
    lead, in_lead = _cleaned(block.text, block.highlights, first, best)
    rest, in_rest = _cleaned(block.text, block.highlights, best, best + _REACH)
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
    spans = [
        *in_lead,
        *(Highlight(s + len(lead), e + len(lead), term) for s, e, term in in_rest),
    ]
    shown = tuple(
        Highlight(s + shift, e + shift, term) for s, e, term in spans if begin <= s and e <= end
    )
    return Snippet(opening + text[begin:end] + closing, shown, block.place)


def _cleaned(
    text: str, spans: Sequence[Highlight], start: int, stop: int
) -> tuple[str, list[Highlight]]:
    """A part of the text without its filler, and the highlights that lie in it."""
    cleaned = ""
    moved: list[Highlight] = []
    for span in spans[bisect_left(spans, (start,)) :]:
        if span.end > stop:
            break
        # Pairs of characters overlap, so a highlight may begin inside the one before.
        cleaned += (
            _FILLER.sub(" ", text[start : span.start]) + text[max(start, span.start) : span.end]
        )
        moved.append(Highlight(len(cleaned) - (span.end - span.start), len(cleaned), span.term))
        start = max(start, span.end)
    return cleaned + _FILLER.sub(" ", text[start:stop]), moved
