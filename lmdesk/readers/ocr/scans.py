"""How a reader asks for the text of a page that is only a picture."""

from __future__ import annotations

import hashlib
import json
import re
import zlib
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Self

from lmdesk.readers.document import SkippedPart, UnreadableFileError

if TYPE_CHECKING:
    from PIL.Image import Image

# The reason of a file whose pages are still to be recognised. Such files are the queue.
WAITING = "waiting for OCR"
# Boxes are measured in these parts of the page's width and height.
BOX_UNITS = 10_000
PICTURE_SUFFIXES = "tif tiff fax png jpg jpeg jfif gif bmp webp"
PHOTO_SIGNATURE = re.compile(rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP", re.DOTALL)
TIFF_SIGNATURE = rb"II[*+]\0|MM\0[*+]"


class RecognisedWord(NamedTuple):
    """A word and its box on the page as it is shown, from the top left, in ``BOX_UNITS``.

    Its ``text`` ends in the space that follows it, if one does.
    """

    text: str
    left: int
    top: int
    right: int
    bottom: int


class RecognisedPage(NamedTuple):
    """The words of each line, in reading order. An empty line ends a paragraph."""

    lines: list[list[RecognisedWord]]

    @property
    def text(self) -> str:
        return "\n".join("".join(word.text for word in line) for line in self.lines)

    def packed(self) -> bytes:
        return zlib.compress(json.dumps(self.lines, separators=(",", ":")).encode())

    @classmethod
    def unpacked(cls, data: bytes) -> Self:
        lines = json.loads(zlib.decompress(data))
        return cls([[RecognisedWord(*word) for word in line] for line in lines])


class Scan(NamedTuple):
    """Page ``number``, counted from 0, of the file that has this ``digest``."""

    digest: bytes
    number: int
    page_count: int
    draw: Callable[[], Image]


class Scans:
    """The source of recognised text. This one has none; indexing hands the readers its own."""

    # Whether photos and screenshots are read too, not only PDF pages and TIFF.
    takes_pictures = False

    def text_of(self, scan: Scan) -> RecognisedPage:
        """Raises ``UnreadableFileError`` if the text is not to be had, or not yet."""
        raise UnreadableFileError("no text", "It is a scan, and text recognition (OCR) is off.")


NO_SCANS = Scans()


class ScannedPages:
    """The scans in one file, and what kept any of them from being read."""

    def __init__(self, scans: Scans, file: BinaryIO, page_count: int) -> None:
        self._scans, self._file, self._page_count = scans, file, page_count
        self._missed: dict[tuple[str, str], list[int]] = {}
        # What to tell the user if the file turns out to have no text at all.
        self.why_blank = ""

    def page(self, number: int, draw: Callable[[], Image]) -> RecognisedPage:
        """Empty if its text is not to be had."""
        try:
            found = self._scans.text_of(Scan(self._digest, number, self._page_count, draw))
        except UnreadableFileError as problem:
            if problem.reason == "no text":
                self.why_blank = problem.detail
            else:
                self._missed.setdefault((problem.reason, problem.detail), []).append(number + 1)
            return RecognisedPage([])
        self.why_blank = "Text recognition (OCR) found no words in it."
        return found

    def problems(self) -> list[SkippedPart]:
        """One for each cause. Waiting comes first: a file with no text takes the first reason."""
        parts = []
        for (reason, detail), pages in self._missed.items():
            more = f" and {len(pages) - 1:,} more" if pages[1:] else ""
            where = f"Page {pages[0]}{more}: " if self._page_count > 1 else ""
            parts.append(SkippedPart("", reason, where + detail))
        return sorted(parts, key=lambda part: part.reason != WAITING)

    @cached_property
    def _digest(self) -> bytes:
        # A decoder may be in the middle of the file.
        position, digest = self._file.tell(), hashlib.sha256()
        self._file.seek(0)
        while chunk := self._file.read(1 << 20):
            digest.update(chunk)
        self._file.seek(position)
        return digest.digest()
