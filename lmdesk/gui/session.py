"""What every view shares: the open folder, the query, and how indexing stands."""

from enum import Enum
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from lmdesk.errors import DamagedIndexError, IndexBusyError, LmdeskError
from lmdesk.gui import desktop
from lmdesk.gui.indexer import Indexer
from lmdesk.gui.latest import Latest
from lmdesk.gui.state.preferences import Preferences
from lmdesk.index import Index, Status
from lmdesk.indexing.progress import Progress, UpdateReport
from lmdesk.ranking.narration import LogBase

_BUSY_RETRY_MS = 3000


class Freshness(Enum):
    INDEXING = "indexing"
    CURRENT = "up to date"
    STOPPED = "indexing stopped"
    FAILED = "not updated"
    ELSEWHERE = "another lmdesk is indexing"


class Session(QObject):
    folder_changed = Signal()
    query_changed = Signal()
    log_base_changed = Signal()
    # More can be searched, or less.
    documents_changed = Signal()
    status_changed = Signal()
    progressed = Signal(object)
    problem = Signal(str)

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.index: Index | None = None
        self.status: Status | None = None
        self.freshness = Freshness.CURRENT
        self.query = ""
        self._indexer: Indexer | None = None
        self._searchable = 0
        self._requests: list[Latest] = []
        self._status_request = self.new_request()
        self._retry = QTimer(self, singleShot=True, interval=_BUSY_RETRY_MS)
        self._retry.timeout.connect(self.update_index)

    @property
    def log_base(self) -> LogBase:
        return LogBase(self.preferences.log_base)

    @property
    def is_busy(self) -> bool:
        """Whether any view is waiting for an answer."""
        return any(request.is_busy for request in self._requests)

    def set_log_base(self, base: LogBase) -> None:
        self.preferences.log_base = base.value
        self.log_base_changed.emit()

    def set_query(self, query: str) -> None:
        if query != self.query:
            self.query = query
            self.query_changed.emit()

    def new_request(self) -> Latest:
        """A line of requests that ends with the folder, and whose failures the user sees."""
        request = Latest(self)
        request.failed.connect(self._report)
        self._requests.append(request)
        return request

    def open_folder(self, folder: str, **options: Any) -> bool:
        """Search the stored index at once, and bring it up to date in the background."""
        try:
            index = Index(folder, **options)
        except LmdeskError as error:
            self._report(error)
            return False
        self.close_folder()
        self.index = index
        self.preferences.remember_folder(str(index.source))
        self.preferences.save()
        self.folder_changed.emit()
        self.update_index()
        return True

    def close_folder(self) -> None:
        self._stop_indexing()
        for request in self._requests:
            request.stop()
        if self.index is not None:
            self.index.close()
        self.index = self.status = None

    def update_index(self, *, rebuild: bool = False) -> None:
        if self.index is None:
            return
        self._stop_indexing()
        self._searchable = 0
        self._indexer = Indexer(self.index, rebuild, self)
        self._indexer.progressed.connect(self._on_progress)
        self._indexer.finished.connect(self._on_finished)
        self._indexer.failed.connect(self._on_failed)
        if self.freshness is not Freshness.ELSEWHERE:
            self._set_freshness(Freshness.INDEXING)

    def cancel_indexing(self) -> None:
        if self._indexer is not None:
            self._indexer.cancel()

    def open_file(self, path: str) -> None:
        if self.index is not None:
            try:
                desktop.open_file(self.index.source / path)
            except LmdeskError as error:
                self._report(error)

    def _stop_indexing(self) -> None:
        self._retry.stop()
        if self._indexer is not None:
            self._indexer.abandon()
            self._indexer = None

    def _on_progress(self, progress: Progress) -> None:
        if self.freshness is not Freshness.INDEXING or progress.searchable > self._searchable:
            self._set_freshness(Freshness.INDEXING)
        self.progressed.emit(progress)
        if progress.searchable > self._searchable:
            self._searchable = progress.searchable
            self.documents_changed.emit()

    def _on_finished(self, report: UpdateReport) -> None:
        self._end(Freshness.STOPPED if report.cancelled else Freshness.CURRENT)
        if report.repaired:
            self.problem.emit("The index was damaged, and has been rebuilt.")

    def _on_failed(self, error: Exception) -> None:
        if isinstance(error, IndexBusyError):
            self._end(Freshness.ELSEWHERE)
            self._retry.start()
            return
        self._end(Freshness.FAILED)
        if isinstance(error, LmdeskError):
            self._report(error)

    def _end(self, freshness: Freshness) -> None:
        self._stop_indexing()
        self._set_freshness(freshness)
        self.documents_changed.emit()

    def _set_freshness(self, freshness: Freshness) -> None:
        self.freshness = freshness
        self.status_changed.emit()
        if self.index is not None:
            self._status_request.ask(self.index.status, self._on_status)

    def _on_status(self, status: Status) -> None:
        self.status = status
        self.status_changed.emit()

    def _report(self, error: LmdeskError) -> None:
        # The update that is running mends it, and says so.
        if not (isinstance(error, DamagedIndexError) and self._indexer is not None):
            self.problem.emit(str(error))
