"""Recognition beside a watcher, so that a saved file never waits for a scan."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lmdesk.errors import CancelledError, LmdeskError
from lmdesk.indexing.progress import Progress
from lmdesk.indexing.recognition.backlog import Backlog
from lmdesk.indexing.workers.pool import worker_count


class BackgroundRecognition:
    """A thread that works through the backlog whenever it is woken. Safe to call from any thread.

    It calls ``recognised`` with each file that can be read again. ``report`` hears its progress,
    ``None`` when there is no more to do, and an error that has stopped it until it is resumed.
    """

    def __init__(self, source: Path, directory: Path, recognised: Callable[[str], None]) -> None:
        # The other half of the computer stays the user's.
        self._backlog = Backlog(source, directory, max(1, worker_count() // 2))
        self._recognised = recognised
        self.report: Callable[[Progress | LmdeskError | None], None] = lambda news: None
        self._woken = threading.Event()
        self._is_paused = self._is_stopped = False
        self._thread = threading.Thread(target=self._work, name="recognition", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def pause(self) -> None:
        """Only the page in hand is lost."""
        self._is_paused = True

    def resume(self) -> None:
        self._is_paused = False
        self.wake()

    def stop(self) -> None:
        self._is_stopped = True
        self.wake()
        self._thread.join()

    def _work(self) -> None:
        while self._woken.wait():
            self._woken.clear()
            if self._is_stopped:
                return
            if self._is_paused:
                continue
            try:
                with suppress(CancelledError):
                    self._work_through_backlog()
            except LmdeskError as error:
                self._is_paused = True
                self.report(error)

    def _work_through_backlog(self) -> None:
        for news in self._backlog.run(lambda: self._is_paused or self._is_stopped):
            if isinstance(news, Progress):
                self.report(news)
            else:
                self._recognised(news)
        self.report(None)
