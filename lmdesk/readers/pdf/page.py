"""Draws one page of a PDF for the preview, and finds words on it."""

import sys
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import closing

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.document import RenderedPage, UnreadableFileError, WordBox, failures_as_damage
from lmdesk.readers.pdf.reader import opened_pdf
from lmdesk.readers.pdf.typesetting import BREAK, with_accents_joined
from lmdesk.readers.plain.plain_text import opened
from lmdesk.text.words import find_words

LONGEST_SIDE_PX = 8192

_Rect = tuple[float, float, float, float]


def render_pdf_page(
    path: str, page_index: int, width_px: int, words: Iterable[str]
) -> RenderedPage:
    """Draw a page, counted from 0, and box each of ``words`` wherever it is whole, in any case.

    The page is drawn smaller if a side would pass ``LONGEST_SIDE_PX``. Raises
    ``UnreadableFileError``, also if there is no such page.
    """
    if width_px < 1:
        raise ValueError(f"The width must be at least 1 pixel, not {width_px}.")
    with opened(path) as (file, _), failures_as_damage(), opened_pdf(file) as document:
        if not 0 <= page_index < len(document):
            raise UnreadableFileError("damaged", f"It has no page {page_index + 1}.")
        document.init_forms()
        with closing(document[page_index]) as page:
            width, height = page.get_size()
            # The library rounds sizes up, and a rounding error must not add a pixel.
            scale = min(width_px / width, LONGEST_SIDE_PX / max(width, height)) * (1 - 1e-9)
            bitmap = page.render(
                scale, rev_byteorder=True, force_bitmap_format=pdfium.FPDFBitmap_BGRA
            )
            with closing(bitmap), closing(page.get_textpage()) as text_page:
                boxes = _boxes(text_page, bitmap.get_posconv(page), list(words))
                return RenderedPage(
                    bytes(bitmap.buffer),
                    *(bitmap.width, bitmap.height, bitmap.stride),
                    len(document),
                    tuple(boxes),
                )


def _boxes(
    text_page: pypdfium2.PdfTextPage, converter: pypdfium2.PdfPosConv, words: list[str]
) -> Iterator[WordBox]:
    if not words:
        return
    for (first, last), word in sorted(_occurrences(_characters(text_page), words).items()):
        rects = map(text_page.get_rect, range(text_page.count_rects(first, last - first + 1)))
        for left, bottom, right, top in _joined_by_line(rects):
            # On a rotated page any corner can come first.
            (x1, y1), (x2, y2) = converter.to_bitmap(left, top), converter.to_bitmap(right, bottom)
            yield WordBox(word, min(x1, x2), min(y1, y2), abs(x2 - x1) or 1, abs(y2 - y1) or 1)


def _joined_by_line(rects: Iterable[_Rect]) -> list[_Rect]:
    """Some PDFs draw a word piece by piece, and each piece then has its own rectangle."""
    lines: list[_Rect] = []
    for left, bottom, right, top in rects:
        if lines and bottom < lines[-1][3] and lines[-1][1] < top:
            x1, y1, x2, y2 = lines.pop()
            lines.append((min(x1, left), min(y1, bottom), max(x2, right), max(y2, top)))
        else:
            lines.append((left, bottom, right, top))
    return lines


def _characters(text_page: pypdfium2.PdfTextPage) -> str:
    """One code point for each of PDFium's characters, which its text does not promise."""
    codes = (pdfium.FPDFText_GetUnicode(text_page, at) for at in range(text_page.count_chars()))
    text = "".join(chr(code) if code <= sys.maxunicode else " " for code in codes)
    # Here a hyphen that ends a line has the code 2.
    return with_accents_joined(text.replace("\x02", BREAK))


def _occurrences(characters: str, words: list[str]) -> dict[tuple[int, int], str]:
    """The first and last character of each occurrence, with broken words read both ways."""
    found: dict[tuple[int, int], str] = {}
    for hyphen in ("", "-") if BREAK in characters else ("",):
        pieces = [
            hyphen if character == BREAK else _caseless(character) for character in characters
        ]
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
    return found


def _caseless(text: str) -> str:
    return unicodedata.normalize("NFKD", text).casefold()
