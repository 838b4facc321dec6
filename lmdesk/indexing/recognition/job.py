"""Recognises the unknown pages of one file, however deep in it they lie. A worker does this."""

import hashlib
import os
import sys
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from lmdesk.errors import LmdeskError, StoreError
from lmdesk.indexing.recognition.lookup import StoredScans
from lmdesk.indexing.workers.shared_progress import SharedProgress
from lmdesk.readers.budget import PartHooks
from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.ocr.scans import Scan
from lmdesk.readers.registry import read_documents
from lmdesk.store.recognised import PageKey, RecognisedTexts, StoredPage, texts_of_every_index
from lmdesk.store.settings import Settings

if TYPE_CHECKING:
    from lmdesk.readers.ocr.engine import Engine

_POLL_SECONDS = 0.1
_LOWEST_PRIORITY = 19


def recognise_file(
    source: Path,
    directory: Path,
    settings: Settings,
    path: str,
    stamp: str,
    job: str,
    progress: SharedProgress,
) -> None:
    """Shows the pages met as its position, and the pages left of their file as its characters.

    Several jobs can share a file. Each returns when all of its pages are done.
    """
    _lower_priority()
    with closing(_RecognisingScans(directory, settings, job, progress)) as scans:
        scans.begin(path, stamp)
        scans.show_step()
        limit, hooks = settings.limits.file_mb << 20, PartHooks(progress.show_share)
        # Reading the file again will report what is wrong with it.
        with suppress(Exception):
            for _ in read_documents(str(source / path), limit, scans, hooks):
                scans.show_step()
        if scans.error:
            raise scans.error
        progress.show(scans.steps)
        scans.wait_for_other_jobs()


class _RecognisingScans(StoredScans):
    """A worker's source of recognised text.

    It recognises a page that is not known, unless another job has claimed it.
    """

    def __init__(
        self, directory: Path, settings: Settings, job: str, progress: SharedProgress
    ) -> None:
        super().__init__(directory, settings)
        self._texts = self._store = RecognisedTexts(directory)
        self._job, self._progress = job, progress
        self._left_to_others: list[PageKey] = []
        self.steps = 0
        # Raised within a reader, it would count as damage to the file.
        self.error: LmdeskError | None = None

    def show_step(self, pages_left: int = 0) -> None:
        """Each step starts the time limit anew."""
        self.steps += 1
        self._progress.show(self.steps, pages_left, in_reader=True)

    def wait_for_other_jobs(self) -> None:
        for key in self._left_to_others:
            while self._store.find(key) == StoredPage():
                time.sleep(_POLL_SECONDS)

    def _page(self, key: PageKey, scan: Scan) -> StoredPage | None:
        if self.error:
            return None
        self.show_step(scan.page_count - scan.number)
        try:
            self._note_use(self._store, key.file)
            if self._store.claim(key, self._job):
                self._store.save(key, _known(lambda texts: texts.find(key)) or self._new(key, scan))
            if (page := self._store.find(key)) == StoredPage():
                self._left_to_others.append(key)
        except LmdeskError as error:
            self.error = error
            return None
        return page

    def _new(self, key: PageKey, scan: Scan) -> StoredPage:
        try:
            with failures_as_damage():
                picture = scan.draw()
            digest = hashlib.sha256(b"%d " % picture.width + picture.tobytes()).digest()
            if page := _known(lambda texts: texts.find_by_picture(digest, key.languages)):
                return page
            engine = _engine(self._settings.ocr_languages)
            with failures_as_damage():
                return StoredPage(digest, engine.recognise(picture).packed())
        except UnreadableFileError as problem:
            return StoredPage(reason=problem.reason, detail=problem.detail)
        except OSError as error:
            return StoredPage(
                reason="damaged", detail=UnreadableFileError.from_os_error(error).detail
            )
        except MemoryError:
            return StoredPage(reason="out of memory", detail="It takes more memory than there is.")


def _engine(languages: tuple[str, ...]) -> "Engine":
    try:
        from lmdesk.readers.ocr.engine import engine_for

        return engine_for(languages)
    except (ImportError, OSError) as error:
        raise LmdeskError(
            f"Text recognition cannot start ({error}); reinstall lmdesk, or switch OCR off."
        ) from error


def _known(find: Callable[[RecognisedTexts], StoredPage | None]) -> StoredPage | None:
    for texts in texts_of_every_index():
        with suppress(StoreError):
            if (page := find(texts)) and page.words is not None:
                return page
    return None


def _lower_priority() -> None:
    """Below that of the workers which read other files."""
    with suppress(OSError):
        if sys.platform == "win32":
            import psutil

            psutil.Process().nice(psutil.IDLE_PRIORITY_CLASS)
        else:
            os.setpriority(os.PRIO_PROCESS, 0, _LOWEST_PRIORITY)
