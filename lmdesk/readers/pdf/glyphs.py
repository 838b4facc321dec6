"""A page's characters with their places, and changes to them that remember where each came from."""

import ctypes
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import NamedTuple

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.arrays import Floats
from lmdesk.readers.pdf.typesetting import BREAK, with_accents_joined

# The index of a character that is not on the page, such as a space that we put in.
INSERTED = -1
_RUNS_AT_ONCE = 256
# A page has hundreds of runs, and checking the arguments would take longer than the call.
_get_rect = ctypes.cast(pdfium.FPDFText_GetRect, ctypes.PYFUNCTYPE(ctypes.c_int))


class Rect(NamedTuple):
    """A box in points, with y rising towards the top of the page."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Edit(NamedTuple):
    """A change to a page's characters.

    It replaces the characters from ``start`` to ``end`` with those at ``indexes``. ``INSERTED``
    among them stands for a space.
    """

    start: int
    end: int
    indexes: Sequence[int] = ()


class Glyphs:
    """The text layer of a page. ``text`` has one code point for each of PDFium's characters.

    Each look at a place is a call into the library, so callers look only where the text or the
    runs give them cause.
    """

    def __init__(self, text_page: pypdfium2.PdfTextPage) -> None:
        self.text_page = text_page
        self._raw = text_page.raw
        text, count = text_page.get_text_range(), text_page.count_chars()
        if len(text) != count:
            codes = (pdfium.FPDFText_GetUnicode(self._raw, at) for at in range(count))
            text = "".join(chr(code) if code <= sys.maxunicode else " " for code in codes)
            # Here a hyphen that ends a line has the code 2.
            text = text.replace("\x02", BREAK)
        self.text: str = with_accents_joined(text)

    def cell(self, index: int) -> Rect:
        """As wide as the character advances, and as high as its font."""
        box = pdfium.FS_RECTF()
        pdfium.FPDFText_GetLooseCharBox(self._raw, index, box)
        return Rect(box.left, box.bottom, box.right, box.top)

    def ink(self, index: int) -> Rect:
        return Rect(*self.text_page.get_charbox(index))

    def baseline(self, index: int) -> float:
        x, y = ctypes.c_double(), ctypes.c_double()
        pdfium.FPDFText_GetCharOrigin(self._raw, index, x, y)
        return y.value

    def is_upright(self, index: int) -> bool:
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFText_GetMatrix(self._raw, index, matrix)
        return bool(abs(matrix.b) < 0.05 * matrix.a)

    def is_unmapped(self, index: int) -> bool:
        """Whether its font does not say which character it is."""
        return bool(pdfium.FPDFText_HasUnicodeMapError(self._raw, index) == 1)

    def runs(self) -> Floats:
        """The ink of each piece of text that is drawn in one go, as rows like a ``Rect``."""
        count = max(0, pdfium.FPDFText_CountRects(self._raw, 0, -1))
        edges, (left, bottom, right, top) = _room_for_runs()
        runs, page = np.empty((count, 4)), repeat(ctypes.byref(self._raw.contents))
        for first in range(0, count, _RUNS_AT_ONCE):
            some = range(first, min(count, first + _RUNS_AT_ONCE))
            deque(map(_get_rect, page, some, left, top, right, bottom), maxlen=0)
            runs[first : some.stop] = edges[: len(some)]
        return runs

    def index_at(self, x: float, y: float, reach: float) -> int | None:
        index: int = pdfium.FPDFText_GetCharIndexAtPos(self._raw, x, y, reach, reach)
        return index if 0 <= index < len(self.text) else None


@cache
def _room_for_runs() -> tuple[Floats, list[list[object]]]:
    """Rows of four edges, and a pointer to each by column. Only one thread ever uses PDFium."""
    room = (ctypes.c_double * (4 * _RUNS_AT_ONCE))()
    pointers: list[object] = [ctypes.byref(room, 8 * at) for at in range(len(room))]
    return np.ctypeslib.as_array(room).reshape(-1, 4), [pointers[edge::4] for edge in range(4)]


def without_overlaps(edits: Iterable[Edit]) -> list[Edit]:
    """In the order of the text. Of two that overlap, the one that starts first stays."""
    kept: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
        if not kept or edit.start >= kept[-1].end:
            kept.append(edit)
    return kept


def edited(text: str, edits: list[Edit], start: int, end: int) -> str:
    """A part of the text after the edits."""
    if not edits:
        return text[start:end]
    return "".join(
        text[piece.start : piece.stop]
        if isinstance(piece, range)
        else "".join(" " if index == INSERTED else text[index] for index in piece)
        for piece in _pieces(edits, start, end)
    )


def origins(text: str, edits: list[Edit]) -> list[int]:
    """The index on the page of each character of the edited text."""
    return [index for piece in _pieces(edits, 0, len(text)) for index in piece]


def _pieces(edits: list[Edit], start: int, end: int) -> Iterator[Sequence[int]]:
    at = start
    for edit in edits:
        if edit.start < start:
            at = max(at, edit.end)
        elif edit.start < end:
            yield range(at, edit.start)
            yield edit.indexes
            at = edit.end
    yield range(at, end)
