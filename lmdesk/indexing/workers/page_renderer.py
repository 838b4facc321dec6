"""Draws PDF pages and pictures in a worker, so that one which crashes its library harms no more."""

import threading
from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

from lmdesk.errors import CancelledError
from lmdesk.indexing.workers.pool import WorkerPool
from lmdesk.indexing.workers.shared_progress import SharedProgress
from lmdesk.indexing.workers.worker import Job
from lmdesk.limits import Limits
from lmdesk.readers.document import RenderedPage, UnreadableFileError

_LIMITS = Limits(read_seconds=15, memory_mb=2048)


class PageRenderer:
    """A worker that draws pages. Safe to call from any thread."""

    def __init__(self) -> None:
        # A worker ends with the thread that started it, so that thread must last.
        self._thread = ThreadPoolExecutor(1, "pages")
        self._pool = WorkerPool(_LIMITS)
        self._closed = threading.Event()

    def render(
        self, file: str, page: int, width: int, words: Sequence[str], key: str = ""
    ) -> RenderedPage | None:
        """With a ``key``, of that member of the file. ``None`` if it cannot be drawn."""
        job: Job = partial(_render, file, key, page, width, words)
        # The executor refuses work once it is closed.
        with suppress(CancelledError, RuntimeError):
            return self._thread.submit(self._run, job).result()
        return None

    def close(self) -> None:
        if not self._closed.is_set():
            self._closed.set()
            self._thread.submit(self._pool.close)
            self._thread.shutdown()

    def _run(self, job: Job) -> RenderedPage | None:
        events = list(self._pool.run(deque([(None, job)]), self._closed.is_set))
        return events[-1].value if events[-1].kind == "done" else None


def _render(
    file: str, key: str, page: int, width: int, words: Sequence[str], progress: SharedProgress
) -> RenderedPage | None:
    from lmdesk.indexing.recognition.preview_scans import PreviewScans
    from lmdesk.readers.ocr.boxes import render_picture
    from lmdesk.readers.ocr.pictures import is_picture
    from lmdesk.readers.pdf.page import render_pdf_page
    from lmdesk.readers.plain.plain_text import opened_or_held

    progress.show(0, in_reader=True)
    try:
        source = _member(file, key) if key else file
        with opened_or_held(source) as stream:
            render = render_picture if is_picture(stream.read(16)) else render_pdf_page
        return render(source, page, width, words, PreviewScans())
    except UnreadableFileError:
        return None


def _member(file: str, key: str) -> bytes:
    """It is held in memory, so that no copy of it is left on the disk."""
    from lmdesk.readers.extraction import extracted

    content, limit = bytearray(), _LIMITS.file_mb << 20
    with extracted(file, key, limit) as inner:
        for chunk in inner.chunks:
            content += chunk
            if len(content) > limit:
                raise UnreadableFileError("too large", "It is too large to draw.")
    return bytes(content)
