"""How the recognition of scans stands across the open folders."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal

from lmdesk.app.indexing import WAITING_FOR_POWER, Progress

if TYPE_CHECKING:
    from lmdesk.app.recognition import BackgroundRecognition


class Recognition(QObject):
    """The text recognition of every open folder, with one progress and one pause."""

    changed = Signal()
    problem = Signal(str)
    _heard = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_paused = False
        self._lock = threading.Lock()
        self._followed: list[BackgroundRecognition] = []
        self._progress: dict[BackgroundRecognition, Progress] = {}
        self._heard.connect(self._hear, Qt.ConnectionType.QueuedConnection)

    @property
    def progress(self) -> Progress | None:
        """That of the folder which began first."""
        return next(iter(self._progress.values()), None)

    @property
    def is_halted(self) -> bool:
        return self.is_paused or self.progress is WAITING_FOR_POWER

    @contextmanager
    def following(self, folder: BackgroundRecognition) -> Iterator[None]:
        """For an indexer's thread, while its watcher runs."""
        folder.report = partial(self._heard.emit, folder)
        with self._lock:
            self._followed.append(folder)
            if self.is_paused:
                folder.pause()
        try:
            yield
        finally:
            with self._lock:
                self._followed.remove(folder)
            self._heard.emit(folder, None)

    def set_paused(self, is_paused: bool) -> None:
        with self._lock:
            self.is_paused = is_paused
            for folder in self._followed:
                (folder.pause if is_paused else folder.resume)()
        self.changed.emit()

    def _hear(self, folder: BackgroundRecognition, news: object) -> None:
        if isinstance(news, Progress):
            self._progress[folder] = news
        else:
            self._progress.pop(folder, None)
        if isinstance(news, Exception):
            self.set_paused(True)
            self.problem.emit(str(news))
        self.changed.emit()
