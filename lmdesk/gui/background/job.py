"""Runs one long piece of work on another thread, with progress and cancel."""

import math
import threading
import time
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from lmdesk.errors import CancelledError, LmdeskError
from lmdesk.reporting import Reporter

Answer = TypeVar("Answer")

_REPORT_SECONDS = 0.05


class Job(QObject):
    """One long task at a time. ``ended`` follows every ``started``, however the work ends."""

    started = Signal()
    progressed = Signal(str, float)
    ended = Signal()
    failed = Signal(object)
    _sent = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._cancel: threading.Event | None = None
        self._threads: list[threading.Thread] = []
        self._sent.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return self._cancel is not None

    def start(
        self,
        work: Callable[[Reporter], Answer],
        then: Callable[[Answer], object],
        *,
        is_quiet: bool = False,
    ) -> None:
        """Cancels what is running. ``then`` is called in this thread. Quiet work shows no bar."""
        self.cancel()
        self._cancel = threading.Event()
        thread = threading.Thread(
            target=self._work, args=(self._cancel, work, then, is_quiet), name="job"
        )
        self._threads = [*filter(threading.Thread.is_alive, self._threads), thread]
        thread.start()
        self.started.emit()

    def cancel(self) -> None:
        if self._cancel is not None:
            self._cancel.set()
            self._end()

    def stop(self) -> None:
        """Cancel, and wait for the thread."""
        self.cancel()
        while self._threads:
            self._threads.pop().join()

    def _work(
        self,
        cancel: threading.Event,
        work: Callable[[Reporter], Answer],
        then: Callable[[Answer], object],
        is_quiet: bool,
    ) -> None:
        next_report = math.inf if is_quiet else 0.0

        def report(activity: str, fraction: float) -> None:
            nonlocal next_report
            if cancel.is_set():
                raise CancelledError
            if time.monotonic() > next_report:
                next_report = time.monotonic() + _REPORT_SECONDS
                self._sent.emit(cancel, partial(self.progressed.emit, activity, fraction))

        outcome: Callable[[], object]
        try:
            outcome = partial(then, work(report))
        except CancelledError:
            return
        except Exception as error:
            outcome = partial(self._fail, error)
        self._sent.emit(cancel, partial(self._finish, outcome))

    def _receive(self, run: threading.Event, delivery: Callable[[], None]) -> None:
        if run is self._cancel:
            delivery()

    def _finish(self, outcome: Callable[[], object]) -> None:
        self._end()
        outcome()

    def _end(self) -> None:
        self._cancel = None
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, LmdeskError):
            raise error
        self.failed.emit(error)
