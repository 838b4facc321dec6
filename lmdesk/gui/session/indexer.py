"""Keeps one folder's index up to date in the background, and knows how that stands."""

from __future__ import annotations

import threading
from collections.abc import Collection
from enum import Enum
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from lmdesk.app.indexing import Progress, UpdateReport, watcher
from lmdesk.errors import ForgottenIndexError, IndexBusyError, LmdeskError, SourceError
from lmdesk.gui.session.recognition import Recognition

if TYPE_CHECKING:
    from lmdesk.app.indexing import Watcher
    from lmdesk.app.workspace import Workspace

# Following changes shows in the status bar only if reading them takes this long. A few saved
# files get more time than many new ones, and the upkeep that follows never shows.
_NOTICEABLE_MS, _NOTICEABLE_FOR_A_FEW_MS = 500, 10_000
_A_FEW_FILES = 10


class Freshness(Enum):
    INDEXING = "indexing"
    CURRENT = "up to date"
    PAUSED = "indexing paused"
    FAILED = "not updated"
    ELSEWHERE = "another lmdesk is indexing"


class Indexer(QObject):
    """The watcher of one folder. Its thread scans and commits; worker processes read the files."""

    changed = Signal()
    # The index may hold more, or less.
    committed = Signal()
    # Labels and marks have followed their files, which comes after the last commit.
    user_data_moved = Signal()
    progressed = Signal(object)
    problem = Signal(str)
    # Each gives the workspace and the error.
    went_missing = Signal(object, object)
    was_forgotten = Signal(object, object)
    _heard = Signal(object, object)

    def __init__(self, workspace: Workspace, recognition: Recognition, parent: QObject) -> None:
        super().__init__(parent)
        self.workspace, self.recognition = workspace, recognition
        self.freshness = Freshness.PAUSED
        self.is_working = False
        self._run: _WatcherRun | None = None
        self._searchable = 0
        self._last_problem = ""
        self._was_elsewhere = False
        self._slow = QTimer(self, singleShot=True)
        self._slow.timeout.connect(lambda: self._become(Freshness.INDEXING))
        self._heard.connect(self._hear, Qt.ConnectionType.QueuedConnection)

    def start(
        self, *, rebuild: bool = False, retry: Collection[str] | bool = False, after: float = 0
    ) -> None:
        """Scan the whole folder, ``after`` so many seconds, and then follow its changes."""
        self._end_run()
        self._searchable, self._last_problem, self.is_working = 0, "", True
        self._run = _WatcherRun(self, rebuild, retry, after)
        self._become(Freshness.INDEXING)

    def pause(self) -> None:
        """What is committed stays searchable."""
        self._end_run()
        self._become(Freshness.PAUSED)
        self.committed.emit()

    def close(self) -> None:
        self._end_run()
        self.workspace.close()
        self.deleteLater()

    def _end_run(self) -> None:
        self._slow.stop()
        self.is_working = False
        if self._run is not None:
            self._run.stop()
            self._run = None

    def _hear(self, run: _WatcherRun, news: object) -> None:
        if run is not self._run:
            return
        if isinstance(news, Progress):
            self._on_progress(news)
            return
        if not isinstance(news, UpdateReport | Exception):
            self.problem.emit(str(news))
            return
        self._slow.stop()
        self._searchable, self.is_working = 0, False
        if isinstance(news, UpdateReport):
            if news.repaired:
                self.problem.emit("The index was damaged, and has been rebuilt.")
            elif self._last_problem:
                self.problem.emit("")
            self._last_problem = ""
            self._become(Freshness.CURRENT)
            # Another process cannot say what its update has moved.
            if self._was_elsewhere:
                self._was_elsewhere = False
                self.user_data_moved.emit()
        else:
            self._on_error(news)
        self.committed.emit()

    def _on_progress(self, progress: Progress) -> None:
        self.is_working = True
        if self.freshness is Freshness.INDEXING:
            self.progressed.emit(progress)
        elif progress.phase != "indexing":
            self._slow.stop()
        elif not self._slow.isActive():
            is_a_few = (progress.total or 0) <= _A_FEW_FILES
            self._slow.start(_NOTICEABLE_FOR_A_FEW_MS if is_a_few else _NOTICEABLE_MS)
        # Deletions are committed before the first file is read, or the first merge begins.
        searchable = progress.searchable + 1 if progress.phase == "indexing" else 0
        if progress.phase != "scanning" and max(1, searchable) > self._searchable:
            self._searchable = max(1, searchable)
            self.committed.emit()

    def _on_error(self, error: Exception) -> None:
        if isinstance(error, IndexBusyError):
            self._was_elsewhere = True
            self._become(Freshness.ELSEWHERE)
            return
        self._become(Freshness.FAILED)
        if not isinstance(error, LmdeskError):
            raise error
        # It tries again and again, but says so once.
        if str(error) == self._last_problem:
            return
        self._last_problem = str(error)
        if isinstance(error, ForgottenIndexError):
            self.was_forgotten.emit(self.workspace, error)
        elif isinstance(error, SourceError) and self.workspace.folder == self.workspace.source:
            self.went_missing.emit(self.workspace, error)
        else:
            self.problem.emit(str(error))

    def _become(self, freshness: Freshness) -> None:
        self.freshness = freshness
        self.changed.emit()


class _WatcherRun:
    def __init__(
        self, indexer: Indexer, rebuild: bool, retry: Collection[str] | bool, after: float
    ) -> None:
        self._indexer = indexer
        self._watcher: Watcher | None = None
        self._stopped = threading.Event()
        self._thread = threading.Thread(
            target=self._work, args=(rebuild, retry, after), name="indexer"
        )
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        if self._watcher is not None:
            self._watcher.stop()
        self._thread.join()

    def _work(self, rebuild: bool, retry: Collection[str] | bool, after: float) -> None:
        if self._stopped.wait(after):
            return
        try:
            # Made here, because loading its libraries would hold the window up.
            self._watcher = watcher(
                self._indexer.workspace,
                self._tell,
                rebuild=rebuild,
                retry=retry,
                all_caches=False,
                purges_when_idle=True,
                on_moved=self._indexer.user_data_moved.emit,
            )
            with self._indexer.recognition.following(self._watcher.recognition):
                for news in () if self._stopped.is_set() else self._watcher.run():
                    self._tell(news)
        except Exception as error:
            self._tell(error)

    def _tell(self, news: object) -> None:
        self._indexer._heard.emit(self, news)
