"""Gives the readers the pages that have been recognised already."""

from contextlib import suppress
from pathlib import Path

from lmdesk.errors import StoreError
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.ocr.scans import WAITING, RecognisedPage, Scan, Scans
from lmdesk.store.recognised import PageKey, RecognisedTexts, StoredPage
from lmdesk.store.settings import Settings


class StoredScans(Scans):
    """The recognised pages of one index, for the file that ``begin`` last named."""

    def __init__(self, directory: Path, settings: Settings) -> None:
        self.takes_pictures = settings.ocr == "all"
        self._directory, self._settings = directory, settings
        self._texts: RecognisedTexts | None = None
        self.begin("", "")

    def begin(self, path: str, stamp: str) -> None:
        self._path, self._stamp = path, stamp
        self._noted: set[bytes] = set()

    def close(self) -> None:
        if self._texts is not None:
            self._texts.close()

    def text_of(self, scan: Scan) -> RecognisedPage:
        if self._settings.ocr == "none":
            return super().text_of(scan)
        key = PageKey(scan.digest, scan.number, "+".join(self._settings.ocr_languages))
        page = self._page(key, scan) or StoredPage()
        if page.words is not None:
            return RecognisedPage.unpacked(page.words)
        detail = page.detail or "Its text has not been recognised yet."
        raise UnreadableFileError(page.reason or WAITING, detail)

    def _page(self, key: PageKey, scan: Scan) -> StoredPage | None:
        # The page then waits, and recognition mends the store or says what is wrong with it.
        with suppress(StoreError):
            self._texts = self._texts or RecognisedTexts.existing(self._directory)
            if self._texts and (page := self._texts.find(key)):
                self._note_use(self._texts, key.file)
                return page
        return None

    def _note_use(self, texts: RecognisedTexts, file: bytes) -> None:
        if file not in self._noted:
            texts.note_use(self._path, self._stamp, file)
            self._noted.add(file)
