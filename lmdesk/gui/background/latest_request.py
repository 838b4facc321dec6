"""Runs requests on another thread. The newest wins, and a stale answer is never delivered."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from lmdesk.errors import LmdeskError

Answer = TypeVar("Answer")

_LOOK_SECONDS = 0.01


class LatestRequest(QObject):
    failed = Signal(object)
    _answered = Signal(int, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._lock = threading.Lock()
        self._newest, self._not_before = 0, 0.0
        self._waiting: tuple[int, Callable[[], Any], Callable[[Any], None]] | None = None
        self._thread: threading.Thread | None = None
        self.is_busy = False
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def ask(
        self, work: Callable[[], Answer], then: Callable[[Answer], None], *, after: float = 0
    ) -> None:
        """``then`` is called in this thread, unless another request is made first.

        The work begins ``after`` so many seconds, since it slows whatever is painted meanwhile.
        """
        self.is_busy, self._not_before = True, time.monotonic() + after
        with self._lock:
            self._newest += 1
            self._waiting = (self._newest, work, then)
            if self._thread is None:
                self._thread = threading.Thread(target=self._work, name="request", daemon=True)
                self._thread.start()

    def forget(self) -> None:
        self.is_busy, self._not_before = False, 0.0
        with self._lock:
            self._newest += 1
            self._waiting = None

    def stop(self) -> None:
        """Forget what is asked, and wait for the thread."""
        self.forget()
        if (thread := self._thread) is not None:
            thread.join()

    def _work(self) -> None:
        while True:
            while time.monotonic() < self._not_before:
                time.sleep(_LOOK_SECONDS)
            with self._lock:
                request, self._waiting = self._waiting, None
                if request is None:
                    self._thread = None
                    return
            number, work, then = request
            try:
                delivery = partial(then, work())
            except Exception as error:
                delivery = partial(self._fail, error)
            self._answered.emit(number, delivery)

    def _deliver(self, number: int, delivery: Callable[[], None]) -> None:
        if number == self._newest:
            self.is_busy = False
            delivery()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, LmdeskError):
            raise error
        self.failed.emit(error)
