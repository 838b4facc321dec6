"""How indexing stands across the open folders."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from lmdesk.gui.background.tasks import Tasks
from lmdesk.gui.session.cache_builder import CacheBuilder
from lmdesk.gui.session.indexer import Freshness, Indexer
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.app.folders import Overview, Status
    from lmdesk.app.workspace import Workspace


class Indexing(QObject):
    """An indexer for each open folder, the main one first, and the builder of their caches.

    A request fails with ``CachePendingError`` while what it needs is being built. Its view says so
    in its own place, and asks again on ``caches.built``.
    """

    # More can be searched, or less.
    documents_changed = Signal()
    status_changed = Signal()
    progressed = Signal(object)
    problem = Signal(str)

    def __init__(self, preferences: Preferences, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self.status: Status | None = None
        self.document_count = 0
        self.caches = CacheBuilder(self)
        self._indexers: list[Indexer] = []
        self._fingerprint: str | None = None
        self._request = tasks.new_request()
        # Counting a large folder's files would slow the painting that follows its opening.
        self._count_soon = QTimer(self, singleShot=True, interval=0)
        self._count_soon.timeout.connect(self._ask_status)

    @property
    def freshness(self) -> Freshness:
        """That of the first folder which is not up to date."""
        states = (one.freshness for one in self._indexers)
        return next((one for one in states if one is not Freshness.CURRENT), Freshness.CURRENT)

    @property
    def is_busy(self) -> bool:
        return self.caches.job.is_busy or self._count_soon.isActive()

    def add(self, workspace: Workspace, scan_after: float = 0) -> None:
        indexer = Indexer(workspace, self)
        indexer.changed.connect(self._on_freshness)
        indexer.committed.connect(self._ask_status)
        indexer.progressed.connect(self.progressed)
        indexer.problem.connect(self.problem)
        self._indexers.append(indexer)
        self._serve()
        if str(workspace.source) not in self._preferences.paused:
            indexer.start(after=scan_after)

    def remove(self, workspace: Workspace) -> None:
        (indexer,) = (one for one in self._indexers if one.workspace is workspace)
        self._indexers.remove(indexer)
        indexer.close()
        self._serve()

    def close(self) -> None:
        self.caches.serve(None)
        while self._indexers:
            self._indexers.pop().close()
        self.status = self._fingerprint = None

    def update(self, *, rebuild: bool = False, retry: Collection[str] | bool = False) -> None:
        """``rebuild`` and ``retry`` are for the main folder."""
        for indexer in self._indexers:
            is_main = indexer is self._indexers[0]
            indexer.start(rebuild=rebuild and is_main, retry=is_main and retry)
        self._remember_pauses()

    def pause(self) -> None:
        """It stays paused when the folder is next opened."""
        for indexer in self._indexers:
            indexer.pause()
        self._remember_pauses()

    def cancel(self) -> None:
        for indexer in self._indexers:
            if indexer.freshness is Freshness.INDEXING:
                indexer.pause()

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
        from lmdesk.app.folders import overview

        self.caches.hold(self._is_updating())
        if self._indexers:
            self._request.ask(partial(overview, self._indexers[0].workspace), self._on_overview)

    def _on_overview(self, overview: Overview) -> None:
        self.status, self.document_count = overview.status, overview.documents
        self.status_changed.emit()
        # The models' estimates follow the documents a moment later.
        fingerprint = f"{overview.fingerprint} {self._is_updating()}"
        if fingerprint != self._fingerprint:
            self._fingerprint = fingerprint
            self.documents_changed.emit()
