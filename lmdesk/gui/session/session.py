"""What every view is made with."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from lmdesk.app import user_data
from lmdesk.app.folder_names import short_path
from lmdesk.errors import CachePendingError, DamagedIndexError, LmdeskError
from lmdesk.gui.background.tasks import Tasks
from lmdesk.gui.session.folders import OpenFolders
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.indexing import Indexing
from lmdesk.gui.session.opener import Launcher, Opener
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.app.explain import LogBase
    from lmdesk.app.workspace import Workspace


class Session(QObject):
    """The query and its use, with the ``folders``, their ``indexing`` and the views' ``tasks``."""

    query_changed = Signal()
    log_base_changed = Signal()
    # Marks, labels, presets or history.
    user_data_changed = Signal()
    problem = Signal(str)
    another_folder_wanted = Signal()
    # A query, and the models to show it under.
    comparison_wanted = Signal(str, list)

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.query = self._remembered = ""
        self.tasks = Tasks(self)
        self.indexing = Indexing(preferences, self.tasks, self)
        self.folders = OpenFolders(preferences, self.indexing, self)
        self.opener = Opener(self.tasks, self)
        self.folders.closing.connect(self.tasks.stop)
        self.folders.closing.connect(self._discard_copies)
        self.indexing.user_data_moved.connect(self.user_data_changed)
        self.indexing.problem.connect(self.problem)
        for part in (self.tasks, self.folders, self.opener, self.indexing.caches.job):
            part.failed.connect(self.report)

    @property
    def workspace(self) -> Workspace | None:
        return self.folders.workspace

    @property
    def log_base(self) -> LogBase:
        from lmdesk.app.explain import LogBase

        return LogBase(self.preferences.log_base)

    @property
    def is_busy(self) -> bool:
        """Whether any view is waiting for an answer."""
        return self.tasks.is_busy or self.indexing.is_busy

    def short_path(self, path: str) -> str:
        """A document's path or id, for people to read."""
        return short_path(self.workspace.sources, path) if self.workspace else path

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
        freshness = self.indexing.freshness
        if isinstance(error, DamagedIndexError) and freshness is not Freshness.PAUSED:
            # An update mends it, and says so.
            if freshness is Freshness.CURRENT:
                self.indexing.update()
        elif not isinstance(error, CachePendingError):
            self.problem.emit(str(error))

    def open_document(self, id_: str, launcher: Launcher | None = None) -> None:
        """Open it, and count that as a use of the query and of the document."""
        if self.workspace is not None:
            self.opener.open(self.workspace, id_, launcher, partial(self._remember_opening, id_))

    def view_document(self, id_: str) -> None:
        """Open it to label or to judge it, which says nothing of how useful it is."""
        if self.workspace is not None:
            self.opener.open(self.workspace, id_)

    def remember_query(self) -> None:
        """Call when the user acts on the hits: not everything that is typed is a search."""
        is_new = self.query.strip() and self.query != self._remembered
        if self.workspace is not None and self.preferences.keeps_history and is_new:
            self._remembered = self.query
            self.attempt(partial(user_data.remember_query, self.workspace, self.query))

    def _remember_opening(self, id_: str) -> None:
        if self.workspace is not None and self.preferences.keeps_history:
            self.attempt(partial(user_data.remember_opening, self.workspace, id_))
            self.remember_query()

    def _discard_copies(self) -> None:
        if self.workspace is not None:
            from lmdesk.app.opening import discard_copies

            discard_copies(self.workspace)
