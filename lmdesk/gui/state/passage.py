"""The part of a document that the preview holds at one time, measured in Qt's units."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

from lmdesk.app.preview import Highlight, Preview
from lmdesk.gui.state.utf16 import utf16_highlights, utf16_units

# Enough for some screens either way, and little enough to be laid out without a pause.
_REACH_BYTES = 12_000
_MOST_BLOCKS_EACH_WAY = 100
_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f\u2028\u2029\ufdd0\ufdd1\ud800-\udfff]")


class Anchor(NamedTuple):
    """Where a block begins, in the passage and in the document."""

    position: int
    offset: int
    place: str


@dataclass(frozen=True)
class Passage:
    """Some blocks as one text. ``hits`` has each hit's highlights by its number in the document.

    ``headings`` name places. The last of the ``anchors`` is its end. It lies around ``middle``.
    """

    text: str
    highlights: list[Highlight]
    hits: dict[int, range]
    headings: list[range]
    anchors: list[Anchor]
    middle: int
    is_out_of_reach: bool

    def offset_at(self, position: int) -> float:
        before, after = self._around(bisect_right(self.anchors, position, key=_position))
        share = (position - before.position) / max(1, after.position - before.position)
        return before.offset + share * (after.offset - before.offset)

    def position_at(self, offset: float) -> int:
        before, after = self._around(bisect_right(self.anchors, offset, key=_offset))
        share = min(1, max(0, offset - before.offset) / max(1, after.offset - before.offset))
        return round(before.position + share * (after.position - before.position))

    def place_at(self, position: int) -> str:
        return self._around(bisect_right(self.anchors, position, key=_position))[0].place

    def _around(self, at: int) -> tuple[Anchor, Anchor]:
        at = min(max(at, 1), len(self.anchors) - 1)
        return self.anchors[at - 1], self.anchors[at]


def with_passage(preview: Preview) -> tuple[Preview, Passage | None]:
    """A file whose text was not read has none."""
    return preview, None if preview.unread else passage_at_hit(preview, preview.best_hit)


def passage_at_hit(preview: Preview, hit: int | None) -> Passage:
    return passage_around(preview, 0 if hit is None else preview.block_of_hit(hit))


def passage_around(preview: Preview, middle: int) -> Passage:
    offsets = preview.offsets
    first = max(
        preview.block_at(max(0, offsets[middle] - _REACH_BYTES)), middle - _MOST_BLOCKS_EACH_WAY
    )
    last = min(preview.block_at(offsets[middle + 1] + _REACH_BYTES), middle + _MOST_BLOCKS_EACH_WAY)
    headings, anchors = [], []
    parts: list[str] = []
    highlights: list[Highlight] = []
    hits: dict[int, range] = {}
    position, place = 0, preview.place(first - 1) if first else ""
    for number in range(first, last + 1):
        block = preview.block(number)
        anchors.append(Anchor(position, offsets[number], block.place))
        if block.place != place:
            place = block.place
            gap = "\n" if parts and not parts[-1].endswith("\n\n") else ""
            parts.append(f"{gap}{_CONTROL_CODES.sub(' ', place)}\n")
            headings.append(range(position + len(gap), position + utf16_units(parts[-1]) - 1))
            position += utf16_units(parts[-1])
        starts = [len(highlights) + at for at in (*block.hits, len(block.highlights))]
        for at, hit in enumerate(map(range, starts, starts[1:])):
            hits[block.first_hit + at] = hit
        highlights += [
            Highlight(position + s, position + e, term) for s, e, term in utf16_highlights(block)
        ]
        parts.append(_CONTROL_CODES.sub(" ", block.text))
        position += utf16_units(block.text)
    anchors.append(Anchor(position, offsets[last + 1], place))
    return Passage(
        "".join(parts), highlights, hits, headings, anchors, middle, preview.is_out_of_reach
    )


def _position(anchor: Anchor) -> int:
    return anchor.position


def _offset(anchor: Anchor) -> int:
    return anchor.offset
