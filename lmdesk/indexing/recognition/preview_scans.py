"""Gives the preview the recognised words of a page."""

from contextlib import suppress

from lmdesk.errors import StoreError
from lmdesk.readers.ocr.scans import RecognisedPage, Scan, Scans
from lmdesk.store.recognised import texts_of_every_index


class PreviewScans(Scans):
    """The recognised pages of every index. A preview knows its file, but not whose it is."""

    def text_of(self, scan: Scan) -> RecognisedPage:
        for texts in texts_of_every_index():
            with suppress(StoreError):
                page = texts.find_in_any_language(scan.digest, scan.number)
                if page and page.words:
                    return RecognisedPage.unpacked(page.words)
        return super().text_of(scan)
