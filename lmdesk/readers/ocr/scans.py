"""How a reader asks for the text of a page that is only a picture."""

from __future__ import annotations

import json
import zlib
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Self

from lmdesk.readers.document import UnreadableFileError

if TYPE_CHECKING:
    from PIL.Image import Image

# The reason of a file whose pages are still to be recognised. Such files are the queue.
WAITING = "waiting for OCR"
# Boxes are measured in these parts of the page's width and height.
BOX_UNITS = 10_000


class RecognisedWord(NamedTuple):
    """A word and its box on the page as it is shown, from the top left, in ``BOX_UNITS``."""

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
        return "\n".join(" ".join(word.text for word in line) for line in self.lines)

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
