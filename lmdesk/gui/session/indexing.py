"""How indexing stands across the open folders."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from lmdesk.app.contents import Contents
from lmdesk.gui.background.tasks import Tasks
from lmdesk.gui.session.cache_builder import CacheBuilder
from lmdesk.gui.session.indexer import Freshness, Indexer
from lmdesk.gui.session.recognition import Recognition
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.app.folders import Overview, Status
    from lmdesk.app.indexing import Progress
    from lmdesk.app.workspace import Workspace


class Indexing(QObject):
    """An indexer for each open folder, the main one first, and the builder of their caches.

    A request fails with ``CachePendingError`` while what it needs is being built. Its view says so
    in its own place, and asks again on ``caches.built``.
    """

    # More can be searched, or less, or the index has other files.
    documents_changed = Signal()
    user_data_moved = Signal()
    status_changed = Signal()
    progressed = Signal(object)
    problem = Signal(str)
    # Each gives a folder's workspace and the error.
    went_missing = Signal(object, object)
    was_forgotten = Signal(object, object)

    def __init__(self, preferences: Preferences, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        # Of each open folder, by its path.
        self.statuses: dict[Path, Status] = {}
        self.contents: dict[Path, Contents] = {}
        self.part_names: dict[Path, dict[str, str]] = {}
        self.total = Contents()
        self.caches = CacheBuilder(self)
        self.recognition = Recognition(self)
        self.recognition.problem.connect(self.problem)
        self._indexers: list[Indexer] = []
        self._overview: Overview | None = None
        self._request = tasks.new_request()
        # Counting a large folder's files would slow the painting that follows its opening.
        self._count_soon = QTimer(self, singleShot=True, interval=0)
        self._count_soon.timeout.connect(self._ask_status)

    @property
    def status(self) -> Status | None:
        """The main folder's."""
        return next(iter(self.statuses.values()), None)

    @property
    def freshness(self) -> Freshness:
        """``INDEXING`` if any folder is, or else that of the first which is not up to date."""
        states = [one.freshness for one in self._indexers if one.freshness is not Freshness.CURRENT]
        if Freshness.INDEXING in states:
            return Freshness.INDEXING
        return states[0] if states else Freshness.CURRENT

    @property
    def being_read(self) -> Workspace | None:
        """The folder that ``progressed`` tells of: the first of those that are being indexed."""
        busy = (one for one in self._indexers if one.freshness is Freshness.INDEXING)
        return next((one.workspace for one in busy), None)

    @property
    def is_first_reading(self) -> bool:
        """Whether a folder is being indexed that has never been read to its end."""
        finished = {path for path, status in self.statuses.items() if status.updated_at}
        return any(
            one.freshness in (Freshness.INDEXING, Freshness.ELSEWHERE)
            and one.workspace.source not in finished
            for one in self._indexers
        )

    def freshness_of(self, workspace: Workspace) -> Freshness | None:
        return next((one.freshness for one in self._of([workspace])), None)

    @property
    def is_busy(self) -> bool:
        return self.caches.job.is_busy or self._count_soon.isActive()

    def add(self, workspace: Workspace, scan_after: float = 0) -> None:
        indexer = Indexer(workspace, self.recognition, self)
        indexer.changed.connect(self._on_freshness)
        indexer.committed.connect(self._ask_status)
        indexer.progressed.connect(partial(self._on_progress, workspace))
        indexer.user_data_moved.connect(self.user_data_moved)
        indexer.problem.connect(self.problem)
        indexer.went_missing.connect(self.went_missing)
        indexer.was_forgotten.connect(self.was_forgotten)
        self._indexers.append(indexer)
        self._serve()
        if str(workspace.source) not in self._preferences.paused:
            indexer.start(after=scan_after)

    def remove(self, workspace: Workspace) -> None:
        (indexer,) = self._of([workspace])
        self._indexers.remove(indexer)
        indexer.close()
        self._serve()

    def close(self) -> None:
        self.caches.serve(None)
        while self._indexers:
            self._indexers.pop().close()
        self.statuses, self.contents, self.total = {}, {}, Contents()
        self.part_names, self._overview = {}, None

    def update(
        self,
        only: Sequence[Workspace] | None = None,
        *,
        rebuild: bool = False,
        retry: Collection[str] | bool = False,
    ) -> None:
        for indexer in self._of(only):
            indexer.start(rebuild=rebuild, retry=retry)
        self._remember_pauses()

    def pause(self, only: Sequence[Workspace] | None = None) -> None:
        """It stays paused when the folder is next opened."""
        for indexer in self._of(only):
            indexer.pause()
        self._remember_pauses()

    def cancel(self) -> None:
        for indexer in self._indexers:
            if indexer.freshness is Freshness.INDEXING:
                indexer.pause()

    def _of(self, workspaces: Sequence[Workspace] | None) -> list[Indexer]:
        return [one for one in self._indexers if workspaces is None or one.workspace in workspaces]

    def _on_progress(self, workspace: Workspace, progress: Progress) -> None:
        if workspace is self.being_read:
            self.progressed.emit(progress)

    def _serve(self) -> None:
        self.caches.serve(self._indexers[0].workspace)
        self._count_soon.start()

    def _remember_pauses(self) -> None:
        for one in self._indexers:
            is_paused = one.freshness is Freshness.PAUSED
            self._preferences.set_paused(str(one.workspace.source), is_paused)
        self._preferences.save()

    def _is_updating(self) -> bool:
        return any(indexer.is_working for indexer in self._indexers)

    def _on_freshness(self) -> None:
        self.caches.hold(self._is_updating())
        self.status_changed.emit()

    def _ask_status(self) -> None:
        self.caches.hold(self._is_updating())
        if self._indexers:
            look = partial(_look_at, self._indexers[0].workspace, self._overview)
            self._request.ask(look, self._on_overview)

    def _on_overview(self, overview: Overview) -> None:
        self.statuses, self.contents = overview.statuses, overview.contents
        self.part_names, self.total = overview.part_names, overview.total
        before, self._overview = self._overview, overview
        self.status_changed.emit()
        if before is None or overview.version != before.version:
            self.documents_changed.emit()


def _look_at(main: Workspace, earlier: Overview | None) -> Overview:
    from lmdesk.app.folders import overview

    return overview(main, earlier)
