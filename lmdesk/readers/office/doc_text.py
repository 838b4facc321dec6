"""Finds the characters of a Word document from version 2 to 2003, and the styles that matter.

The text is stored in pieces, in any order, which a table lists ([MS-DOC], 2.4.1). Styles belong
to ranges of the file's bytes (2.4.6).
"""

import struct
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.office.binary import exactly, u16, u32

_PAGE = 512
_IS_NARROW = 1 << 30
_DELETED, _POSITION = 0x0800, 0x2A48
# By the top three bits of a property's code. One kind says its own size.
_OPERAND_SIZES = (1, 1, 2, 4, 2, 2, None, 3)


class Piece(NamedTuple):
    """A run of text: ``length`` characters from ``offset``, each of ``width`` bytes."""

    offset: int
    length: int
    width: int


class StyledRange(NamedTuple):
    """Bytes of the file whose text is "deleted" or "raised"."""

    start: int
    end: int
    style: str


def pieces(table: bytes, fixed_width: int | None) -> Iterator[Piece]:
    """Before Word 97 all pieces have one width."""
    at = 0
    while table[at] == 1:
        at += 3 + u16(table, at + 1)
    if table[at] != 2:
        raise UnreadableFileError("damaged", "Its table of text is broken.")
    count = (u16(table, at + 1) if fixed_width else u32(table, at + 1)) // 12
    # Word 2 gives the size in two bytes.
    at += 5 if len(table) >= at + 9 + 12 * count else 3
    starts = struct.unpack(f"<{count + 1}I", exactly(table, at, 4 * count + 4))
    for number in range(count):
        offset = u32(table, at + 4 * count + 6 + 8 * number)
        length = starts[number + 1] - starts[number]
        if fixed_width:
            yield Piece(offset, length, fixed_width)
        elif offset & _IS_NARROW:
            yield Piece((offset - _IS_NARROW) // 2, length, 1)
        else:
            yield Piece(offset, length, 2)


def styled_ranges(data: bytes, table: bytes) -> list[StyledRange]:
    """In order. ``table`` lists the pages of ``data`` that hold the characters' properties."""
    ranges: list[StyledRange] = []
    count = len(table) // 8
    for number in dict.fromkeys(struct.unpack_from(f"<{count}I", table, 4 * count + 4)):
        page = exactly(data, _PAGE * (number & 0x3FFFFF), _PAGE)
        runs = page[-1]
        bounds = struct.unpack_from(f"<{runs + 1}I", page)
        for run, half in enumerate(page[4 * runs + 4 : 5 * runs + 4]):
            style = _style(page[2 * half + 1 :][: page[2 * half]]) if half else ""
            start, end = bounds[run : run + 2]
            if style and ranges and ranges[-1][1:] == (start, style):
                ranges[-1] = ranges[-1]._replace(end=end)
            elif style and start >= (ranges[-1].end if ranges else 0) and end > start:
                ranges.append(StyledRange(start, end, style))
    return ranges


def split_by_style(piece: Piece, ranges: list[StyledRange]) -> Iterator[tuple[int, int, str]]:
    """The start, the end and the style of each run of the piece."""
    at, end = piece.offset, piece.offset + piece.length * piece.width
    number = bisect_right(ranges, at, key=lambda one: one.end)
    while number < len(ranges) and ranges[number].start < end:
        first, last, style = ranges[number]
        first, last = max(first, at), min(last, end)
        if (first - at) % piece.width == (last - at) % piece.width == 0:
            yield at, first, ""
            yield first, last, style
            at = last
        number += 1
    yield at, end, ""


def _style(properties: bytes) -> str:
    style, at = "", 0
    while at + 2 < len(properties):
        code, value = u16(properties, at), properties[at + 2]
        if code == _DELETED and value & 1:
            return "deleted"
        if code == _POSITION and value == 1:
            style = "raised"
        at += 2 + (_OPERAND_SIZES[code >> 13] or 1 + value)
    return style
