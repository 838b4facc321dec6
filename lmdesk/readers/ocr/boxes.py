"""Boxes the words of a search on a scan, and draws a picture file for the preview."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby

from lmdesk.readers.document import RenderedPage, UnreadableFileError, WordBox, failures_as_damage
from lmdesk.readers.ocr.scans import BOX_UNITS, RecognisedPage, RecognisedWord, ScannedPages, Scans
from lmdesk.readers.pdf.placed_text import PlacedText
from lmdesk.readers.plain.plain_text import opened_or_held

LONGEST_SIDE_PX = 8192


class RecognisedBoxes(PlacedText):
    """The recognised text of a page, placed on a picture of the page that has this size."""

    def __init__(self, page: RecognisedPage, width: int, height: int) -> None:
        self.text = page.text
        self._across, self._down = width / BOX_UNITS, height / BOX_UNITS
        # For each character of the text: its line and its word.
        self._owners: list[tuple[int, RecognisedWord] | None] = []
        for number, line in enumerate(page.lines):
            for word in line:
                self._owners += [(number, word)] * len(word.text)
            self._owners.append(None)

    def boxes(self, start: int, end: int, word: str) -> Iterator[WordBox]:
        owners = filter(None, self._owners[start:end])
        for _, on_line in groupby(owners, key=lambda owner: owner[0]):
            _, lefts, tops, rights, bottoms = zip(*(one for _, one in on_line), strict=True)
            left, right = (round(x * self._across) for x in (min(lefts), max(rights)))
            top, bottom = (round(y * self._down) for y in (min(tops), max(bottoms)))
            yield WordBox(word, left, top, max(1, right - left), max(1, bottom - top))


def render_picture(
    source: str | bytes, page_index: int, width_px: int, words: Iterable[str], scans: Scans
) -> RenderedPage:
    """As ``render_pdf_page`` does, for a page of a TIFF or for any other picture."""
    from lmdesk.readers.ocr.picture_file import PictureFile

    with opened_or_held(source) as file, failures_as_damage(), PictureFile(file) as picture:
        if not 0 <= page_index < picture.page_count:
            raise UnreadableFileError("damaged", f"It has no page {page_index + 1}.")
        page = picture.shown(page_index)
        scale = min(width_px / page.width, LONGEST_SIDE_PX / max(page.size))
        width, height = (max(1, round(side * scale)) for side in page.size)
        scanned = ScannedPages(scans, file, picture.page_count)
        recognised = scanned.page(page_index, partial(picture.grey, page_index))
        placed = RecognisedBoxes(recognised, width, height)
        return RenderedPage(
            page.resize((width, height), reducing_gap=2).convert("RGBA").tobytes(),
            *(width, height, 4 * width),
            picture.page_count,
            tuple(placed.boxes_of(list(words))),
            is_recognised=bool(recognised.lines),
            words=tuple(placed.every_word()),
        )
