"""Recognition beside a watcher, so that a saved file never waits for a scan."""

import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from lmdesk.errors import CancelledError, LmdeskError
from lmdesk.indexing.power import POWER_LOOK_SECONDS, is_on_battery
from lmdesk.indexing.progress import WAITING_FOR_POWER, Progress
from lmdesk.indexing.recognition.backlog import Backlog
from lmdesk.indexing.workers.pool import worker_count


class BackgroundRecognition:
    """A thread that works through the backlog whenever it is woken. Safe to call from any thread.

    It calls ``recognised`` with each file that can be read again. ``report`` hears its progress,
    ``None`` when there is no more to do, and an error that has stopped it until it is resumed.
    On battery it waits for mains power, unless it has been resumed.
    """

    def __init__(self, source: Path, directory: Path, recognised: Callable[[str], None]) -> None:
        # The other half of the computer stays the user's.
        self._backlog = Backlog(source, directory, max(1, worker_count() // 2))
        self._recognised = recognised
        self.report: Callable[[Progress | LmdeskError | None], None] = lambda news: None
        self._woken = threading.Event()
        self._is_paused = self._is_stopped = self._was_resumed = False
        self._thread = threading.Thread(target=self._work, name="recognition", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        self._woken.set()

    def pause(self) -> None:
        """Only the page in hand is lost."""
        self._is_paused = True

    def resume(self) -> None:
        self._is_paused, self._was_resumed = False, True
        self.wake()

    def stop(self) -> None:
        self._is_stopped = True
        self.wake()
        self._thread.join()

    def _work(self) -> None:
        while not self._is_stopped and self._woken.wait():
            self._woken.clear()
            if self._is_stopped:
                return
            if self._is_paused:
                continue
            try:
                self._work_when_powered()
            except LmdeskError as error:
                self._is_paused = True
                self.report(error)

    def _work_when_powered(self) -> None:
        while not (self._is_paused or self._is_stopped):
            if self._waits_for_power() and self._backlog.waiting():
                self.report(WAITING_FOR_POWER)
                self._woken.wait(POWER_LOOK_SECONDS)
                self._woken.clear()
                continue
            with suppress(CancelledError):
                self._work_through_backlog()
                return

    def _waits_for_power(self) -> bool:
        return not self._was_resumed and is_on_battery()

    def _must_stop(self) -> bool:
        return self._is_paused or self._is_stopped or self._waits_for_power()

    def _work_through_backlog(self) -> None:
        for news in self._backlog.run(self._must_stop):
            if isinstance(news, Progress):
                self.report(news)
            else:
                self._recognised(news)
        self.report(None)
