"""The text of one page as it is shown: its text layer mended, or else its picture recognised."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.ocr.scans import RecognisedPage
from lmdesk.readers.pdf.glyphs import Edit, Glyphs, edited, without_overlaps
from lmdesk.readers.pdf.legibility import Legibility, legibility
from lmdesk.readers.pdf.letter_spacing import letter_spacing_edits
from lmdesk.readers.pdf.page_ends import PageText, body_span
from lmdesk.readers.pdf.right_to_left import right_to_left_edits
from lmdesk.readers.pdf.superscripts import superscript_edits
from lmdesk.readers.pdf.typesetting import tidied
from lmdesk.text.words import find_words

if TYPE_CHECKING:
    from PIL.Image import Image

_POINTS_IN_AN_INCH = 72
_USUAL_DPI, _LOWEST_DPI = 300, 200
_MOST_PIXELS = 36_000_000


class TextLayer:
    """The characters that a page holds, with the edits that make words of them."""

    def __init__(self, page: pypdfium2.PdfPage, glyphs: Glyphs) -> None:
        self._page, self.glyphs = page, glyphs
        self.legibility = legibility(page, glyphs)
        self.needs_recognition = self.legibility in (Legibility.DOUBTFUL, Legibility.NONE)

    @cached_property
    def edits(self) -> list[Edit]:
        if self.legibility is Legibility.NONE:
            return [Edit(0, len(self.glyphs.text))]
        finders = (right_to_left_edits, letter_spacing_edits, superscript_edits)
        return without_overlaps(chain.from_iterable(find(self.glyphs) for find in finders))

    def page_text(self) -> PageText:
        text = self.glyphs.text
        _, bottom, _, top = self._page.get_bbox()
        start, end = body_span(self.glyphs, bottom, top)
        parts = ((0, start), (start, end), (end, len(text)))
        head, body, foot = (tidied(edited(text, self.edits, *part)) for part in parts)
        return PageText(head, body, foot)

    def beyond(self, recognised: RecognisedPage) -> RecognisedPage:
        """The recognised lines that this layer does not already have."""
        if self.legibility is Legibility.NONE:
            return recognised
        known = {word.text for word in find_words(self.glyphs.text)}

        def is_new(line: str) -> bool:
            words = [word.text for word in find_words(line)]
            return 2 * sum(word in known for word in words) <= len(words)

        texts = recognised.text.split("\n")
        lines = [line for line, text in zip(recognised.lines, texts, strict=False) if is_new(text)]
        return RecognisedPage(lines if any(lines) else [])


@contextmanager
def text_layer(page: pypdfium2.PdfPage) -> Iterator[TextLayer]:
    with closing(page.get_textpage()) as text_page:
        yield TextLayer(page, Glyphs(text_page))


def picture_of(page: pypdfium2.PdfPage) -> Image:
    """The page in grey, about as fine as the scan on it, and without comments or form fields."""
    width, height = page.get_size()
    scale = _USUAL_DPI / _POINTS_IN_AN_INCH
    pictures = list(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE], max_depth=1))
    if len(pictures) == 1:
        (across, down), (left, bottom, right, top) = (
            pictures[0].get_px_size(),
            pictures[0].get_bounds(),
        )
        area = (right - left) * (top - bottom)
        if area > 0.5 * width * height:
            # Some programs give a scan a point for each pixel, which makes a page of a metre.
            own, least = (across * down / area) ** 0.5, _LOWEST_DPI / _POINTS_IN_AN_INCH
            least = min(least, 3000 / max(width, height))
            scale = min(max(own, least), max(scale, 3300 / max(width, height)))
    scale = min(scale, (_MOST_PIXELS / (width * height)) ** 0.5, 30_000 / max(width, height))
    # The library rounds sizes up, and a pixel too many would blur the whole scan.
    bitmap = page.render(
        scale * (1 - 1e-6), grayscale=True, draw_annots=False, may_draw_forms=False
    )
    with closing(bitmap):
        picture: Image = bitmap.to_pil().copy()
    return picture
