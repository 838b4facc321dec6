"""What every view shares: the open folders, the query, and how indexing stands."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from lmdesk.errors import CachePendingError, DamagedIndexError, LmdeskError
from lmdesk.gui import desktop
from lmdesk.gui.cache_builder import CacheBuilder
from lmdesk.gui.job import Job
from lmdesk.gui.keeper import Freshness, Keeper
from lmdesk.gui.latest import Latest
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.desk import Desk, Standing
    from lmdesk.ranking.explain.narration import LogBase
    from lmdesk.status import Status

Work = TypeVar("Work", Latest, Job)


class Session(QObject):
    """``index`` is the main folder, which also searches those that are joined to it.

    A request fails with ``CachePendingError`` while what it needs is being built. Its view says so
    in its own place, and asks again on ``cache_built``.
    """

    # The folder is about to be closed.
    closing = Signal()
    folder_changed = Signal()
    query_changed = Signal()
    log_base_changed = Signal()
    # More can be searched, or less.
    documents_changed = Signal()
    cache_built = Signal()
    # Marks, labels, presets or history.
    user_data_changed = Signal()
    status_changed = Signal()
    progressed = Signal(object)
    problem = Signal(str)
    # A query, and the models to show it under.
    comparison_wanted = Signal(str, list)

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.index: Desk | None = None
        self.status: Status | None = None
        self.document_count = 0
        self.query = self._remembered = ""
        self.caches = CacheBuilder(self)
        self._keepers: list[Keeper] = []
        self._content: str | None = None
        self._work: list[Latest | Job] = []
        self._status_request = self.new_request()
        # Counting a large folder's files would slow the painting that follows its opening.
        self._first_count = QTimer(self, singleShot=True, interval=0)
        self._first_count.timeout.connect(self._ask_status)
        self.caches.built.connect(self.cache_built)
        self.caches.job.failed.connect(self.report)

    @property
    def log_base(self) -> LogBase:
        from lmdesk.ranking.explain.narration import LogBase

        return LogBase(self.preferences.log_base)

    @property
    def freshness(self) -> Freshness:
        """That of the first folder which is not up to date."""
        behind = (one.freshness for one in self._keepers if one.freshness is not Freshness.CURRENT)
        return next(behind, Freshness.CURRENT)

    @property
    def is_busy(self) -> bool:
        """Whether any view is waiting for an answer."""
        is_working = any(work.is_busy for work in (self.caches.job, *self._work))
        return is_working or self._first_count.isActive()

    def set_log_base(self, base: LogBase) -> None:
        self.preferences.log_base = base.value
        self.log_base_changed.emit()

    def set_query(self, query: str) -> None:
        if query != self.query:
            self.query, self._remembered = query, ""
            self.query_changed.emit()

    def set_all_words(self, required: bool) -> None:
        if required != self.preferences.all_words:
            self.preferences.all_words = required
            self.query_changed.emit()

    def new_request(self, *, reports: bool = True) -> Latest:
        """A line of quick requests that ends with the folder. If it ``reports``, failures show."""
        return self._adopt(Latest(self), reports)

    def new_job(self) -> Job:
        """For long work that ends with the folder, and whose failures the user sees."""
        return self._adopt(Job(self), True)

    def attempt(self, action: Callable[[], object]) -> bool:
        """Do something quick in this thread, and show the error if it fails."""
        try:
            action()
        except LmdeskError as error:
            self.report(error)
            return False
        return True

    def change_user_data(self, change: Callable[[], object]) -> None:
        if self.attempt(change):
            self.user_data_changed.emit()

    def report(self, error: LmdeskError) -> None:
        if isinstance(error, DamagedIndexError) and self.freshness is not Freshness.PAUSED:
            # An update mends it, and says so.
            if self.freshness is Freshness.CURRENT:
                self.update_index()
        elif not isinstance(error, CachePendingError):
            self.problem.emit(str(error))

    def open_folder(self, folder: str, *, scan_after: float = 0, **options: Any) -> bool:
        """Search the stored index at once, and bring it up to date in the background."""
        try:
            index = _new_desk(folder, **options)
        except LmdeskError as error:
            self.report(error)
            return False
        self._close()
        self.index, source = index, str(index.source)
        self.caches.serve(index)
        self.preferences.remember_folder(source)
        if options:
            self.preferences.set_paused(source, False)
        self._keep(index, scan_after)
        for other in self.preferences.joined_to(source):
            self.join_folder(other)
        self.preferences.save()
        self.folder_changed.emit()
        self._first_count.start()
        return True

    def join_folder(self, folder: str) -> None:
        """Search another folder together with the open one."""
        if (index := self.index) is not None:
            self.attempt(lambda: index.join([*index.joined, _new_desk(folder)]))
            for other in index.joined[len(self._keepers) - 1 :]:
                self._keep(other, 0)
            self._on_joined(index)

    def leave_folder(self, other: Desk) -> None:
        if (index := self.index) is not None:
            index.join([one for one in index.joined if one is not other])
            (keeper,) = (one for one in self._keepers if one.desk is other)
            self._keepers.remove(keeper)
            keeper.close()
            self._on_joined(index)

    def close_folder(self) -> None:
        self._close()
        self.folder_changed.emit()
        self.status_changed.emit()

    def forget_folder(self) -> None:
        if (index := self.index) is not None:
            self.close_folder()
            if self.attempt(index.forget):
                self.preferences.forget_folder(str(index.source))
                self.preferences.save()
                self.folder_changed.emit()
            index.close()

    def update_index(self, *, rebuild: bool = False, retry: Collection[str] | bool = False) -> None:
        """``rebuild`` and ``retry`` are for the main folder."""
        for keeper in self._keepers:
            is_main = keeper.desk is self.index
            keeper.start(rebuild=rebuild and is_main, retry=is_main and retry)
        self._remember_pauses()

    def pause_indexing(self) -> None:
        """It stays paused when the folder is next opened."""
        for keeper in self._keepers:
            keeper.pause()
        self._remember_pauses()

    def cancel_indexing(self) -> None:
        for keeper in self._keepers:
            if keeper.freshness is Freshness.INDEXING:
                keeper.pause()

    def open_document(self, id_: str) -> None:
        """Open its file, and count that as a use of the query and of the document."""
        index = self.index
        if index is None or not self.attempt(lambda: desktop.open_file(index.file_of(id_))):
            return
        if self.preferences.keeps_history:
            self.attempt(partial(index.user.count_open, id_))
            self.remember_query()

    def open_file(self, path: str) -> None:
        if (index := self.index) is not None:
            self.attempt(lambda: desktop.open_file(index.folder / path))

    def remember_query(self) -> None:
        """Call when the user acts on the hits: not everything that is typed is a search."""
        is_new = self.query.strip() and self.query != self._remembered
        if self.index is not None and self.preferences.keeps_history and is_new:
            self._remembered = self.query
            self.attempt(partial(self.index.user.remember_query, self.query))

    def _adopt(self, work: Work, reports: bool) -> Work:
        if reports:
            work.failed.connect(self.report)
        self._work.append(work)
        return work

    def _keep(self, desk: Desk, scan_after: float) -> None:
        keeper = Keeper(desk, self)
        keeper.changed.connect(self._on_freshness)
        keeper.committed.connect(self._ask_status)
        keeper.progressed.connect(self.progressed)
        keeper.problem.connect(self.problem)
        self._keepers.append(keeper)
        if str(desk.source) not in self.preferences.paused:
            keeper.start(after=scan_after)

    def _close(self) -> None:
        self.closing.emit()
        self.caches.serve(None)
        for work in self._work:
            work.stop()
        while self._keepers:
            self._keepers.pop().close()
        self.index = self.status = self._content = None

    def _on_joined(self, index: Desk) -> None:
        self.preferences.join(str(index.source), [str(one.source) for one in index.joined])
        self.caches.serve(index)
        self._ask_status()

    def _remember_pauses(self) -> None:
        for keeper in self._keepers:
            self.preferences.set_paused(
                str(keeper.desk.source), keeper.freshness is Freshness.PAUSED
            )
        self.preferences.save()

    def _is_updating(self) -> bool:
        return any(keeper.is_working for keeper in self._keepers)

    def _on_freshness(self) -> None:
        self.caches.hold(self._is_updating())
        self.status_changed.emit()

    def _ask_status(self) -> None:
        self.caches.hold(self._is_updating())
        if self.index is not None:
            self._status_request.ask(self.index.standing, self._on_standing)

    def _on_standing(self, standing: Standing) -> None:
        self.status, self.document_count = standing.status, standing.documents
        self.status_changed.emit()
        # The models' estimates follow the documents a moment later.
        content = f"{standing.content} {self._is_updating()}"
        if content != self._content:
            self._content = content
            self.documents_changed.emit()


def _new_desk(folder: str, **options: Any) -> Desk:
    # A session is made before the engine is loaded.
    from lmdesk.desk import Desk

    return Desk(folder, **options)
