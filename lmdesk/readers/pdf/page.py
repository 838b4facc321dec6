"""Draws one page of a PDF for the preview, and finds words on it."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial

import pypdfium2
import pypdfium2.raw as pdfium

from lmdesk.readers.document import RenderedPage, UnreadableFileError, WordBox, failures_as_damage
from lmdesk.readers.ocr.boxes import LONGEST_SIDE_PX, RecognisedBoxes
from lmdesk.readers.ocr.scans import NO_SCANS, RecognisedPage, ScannedPages, Scans
from lmdesk.readers.pdf.glyphs import edited, origins
from lmdesk.readers.pdf.layer import TextLayer, picture_of, text_layer
from lmdesk.readers.pdf.placed_text import PlacedText
from lmdesk.readers.pdf.reader import opened_pdf
from lmdesk.readers.plain.plain_text import opened_or_held

_Rect = tuple[float, float, float, float]


def render_pdf_page(
    source: str | bytes,
    page_index: int,
    width_px: int,
    words: Iterable[str],
    scans: Scans = NO_SCANS,
) -> RenderedPage:
    """Draw a page, counted from 0, and box each of ``words`` wherever it is whole, in any case.

    The page is drawn smaller if a side would pass ``LONGEST_SIDE_PX``. Raises
    ``UnreadableFileError``, also if there is no such page.
    """
    if width_px < 1:
        raise ValueError(f"The width must be at least 1 pixel, not {width_px}.")
    with opened_or_held(source) as file, failures_as_damage(), opened_pdf(file) as document:
        if not 0 <= page_index < len(document):
            raise UnreadableFileError("damaged", f"It has no page {page_index + 1}.")
        with closing(document[page_index]) as page:
            width, height = page.get_size()
            # The library rounds sizes up, and a rounding error must not add a pixel.
            scale = min(width_px / width, LONGEST_SIDE_PX / max(width, height)) * (1 - 1e-9)
            bitmap = page.render(
                scale, rev_byteorder=True, force_bitmap_format=pdfium.FPDFBitmap_BGRA
            )
            with closing(bitmap), text_layer(page) as layer:
                recognised = RecognisedPage([])
                if layer.needs_recognition:
                    scanned = ScannedPages(scans, file, len(document))
                    recognised = layer.beyond(scanned.page(page_index, partial(picture_of, page)))
                parts = [
                    RecognisedBoxes(recognised, bitmap.width, bitmap.height),
                    _LayerBoxes(layer, bitmap.get_posconv(page)),
                ]
                sought = list(words)
                return RenderedPage(
                    bytes(bitmap.buffer),
                    *(bitmap.width, bitmap.height, bitmap.stride),
                    len(document),
                    tuple(box for part in parts for box in part.boxes_of(sought)),
                    is_recognised=bool(recognised.lines),
                    words=tuple(box for part in parts for box in part.every_word()),
                )


class _LayerBoxes(PlacedText):
    """The text layer of a page, placed on a picture of the page."""

    def __init__(self, layer: TextLayer, converter: pypdfium2.PdfPosConv) -> None:
        self._glyphs, self._converter = layer.glyphs, converter
        self._indexes = origins(layer.glyphs.text, layer.edits)
        self.text = edited(layer.glyphs.text, layer.edits, 0, len(layer.glyphs.text))

    def boxes(self, start: int, end: int, word: str) -> Iterator[WordBox]:
        shown = [self._indexes[at] for at in range(start, end) if not self.text[at].isspace()]
        rects = map(self._glyphs.ink, shown)
        for left, bottom, right, top in _joined_by_line(rects):
            # On a rotated page any corner can come first.
            x1, y1 = self._converter.to_bitmap(left, top)
            x2, y2 = self._converter.to_bitmap(right, bottom)
            yield WordBox(word, min(x1, x2), min(y1, y2), abs(x2 - x1) or 1, abs(y2 - y1) or 1)


def _joined_by_line(rects: Iterable[_Rect]) -> list[_Rect]:
    """One rectangle for the characters of each line, which may also run up or down the page."""
    lines: list[_Rect] = []
    for left, bottom, right, top in rects:
        if lines:
            x1, y1, x2, y2 = lines[-1]
            size = max(right - left, top - bottom, min(x2 - x1, y2 - y1))
            if max(left - x2, x1 - right) < 1.5 * size and max(bottom - y2, y1 - top) < 0.4 * size:
                lines[-1] = (min(x1, left), min(y1, bottom), max(x2, right), max(y2, top))
                continue
        lines.append((left, bottom, right, top))
    return lines
