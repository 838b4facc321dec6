"""A page's characters with their places, and changes to them that remember where each came from."""

import ctypes
import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.pdf.typesetting import BREAK, with_accents_joined

# The index of a character that is not on the page, such as a space that we put in.
INSERTED = -1


class Rect(NamedTuple):
    """In points, with y rising towards the top of the page."""

    left: float
    bottom: float
    right: float
    top: float

    @property
    def height(self) -> float:
        return self.top - self.bottom


class Edit(NamedTuple):
    """Replaces the characters from ``start`` to ``end`` with those at ``indexes``.

    ``INSERTED`` among them stands for a space.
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

    def runs(self) -> list[tuple[float, float, float, float]]:
        """The ink of each piece of text that is drawn in one go, in the order of a ``Rect``."""
        left, bottom, right, top = (ctypes.c_double() for _ in range(4))
        edges = [ctypes.byref(edge) for edge in (left, top, right, bottom)]
        runs = []
        for at in range(pdfium.FPDFText_CountRects(self._raw, 0, -1)):
            pdfium.FPDFText_GetRect(self._raw, at, *edges)
            runs.append((left.value, bottom.value, right.value, top.value))
        return runs

    def index_at(self, x: float, y: float, reach: float) -> int | None:
        index: int = pdfium.FPDFText_GetCharIndexAtPos(self._raw, x, y, reach, reach)
        return index if 0 <= index < len(self.text) else None


def without_overlaps(edits: Iterable[Edit]) -> list[Edit]:
    """In the order of the text. Of two that overlap, the one that starts first stays."""
    kept: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
        if not kept or edit.start >= kept[-1].end:
            kept.append(edit)
    return kept


def edited(text: str, edits: list[Edit], start: int, end: int) -> str:
    """A part of the text after the edits."""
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
