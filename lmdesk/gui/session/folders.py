"""Opening, joining, closing and forgetting folders. This is made before the engine is loaded."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from lmdesk.errors import LmdeskError
from lmdesk.gui.session.indexing import Indexing
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


class OpenFolders(QObject):
    """The main folder, whose ``workspace`` also searches those that are joined to it."""

    closing = Signal()
    changed = Signal()
    failed = Signal(object)

    def __init__(self, preferences: Preferences, indexing: Indexing, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences, self._indexing = preferences, indexing
        self.workspace: Workspace | None = None

    def open(self, folder: str, *, scan_after: float = 0, **options: Any) -> bool:
        """Search the stored index at once, and bring it up to date in the background."""
        from lmdesk.app.workspace import Workspace

        try:
            workspace = Workspace(folder, **options)
        except LmdeskError as error:
            self.failed.emit(error)
            return False
        self._close()
        self.workspace, source = workspace, str(workspace.source)
        self._preferences.remember_folder(source)
        if options:
            self._preferences.set_paused(source, False)
        self._indexing.add(workspace, scan_after)
        for other in self._preferences.joined_to(source):
            self.join(other)
        self._preferences.save()
        self.changed.emit()
        return True

    def join(self, folder: str) -> None:
        """Search another folder together with the open one."""
        from lmdesk.app.workspace import Workspace

        if (main := self.workspace) is not None:
            try:
                main.join([*main.joined, Workspace(folder)])
                self._indexing.add(main.joined[-1])
            except LmdeskError as error:
                self.failed.emit(error)
            self._remember_joined(main)

    def leave(self, other: Workspace) -> None:
        if (main := self.workspace) is not None:
            main.join([one for one in main.joined if one is not other])
            self._indexing.remove(other)
            self._remember_joined(main)

    def close(self) -> None:
        self._close()
        self.changed.emit()
        self._indexing.status_changed.emit()

    def forget(self) -> None:
        from lmdesk.app.folders import forget

        if (workspace := self.workspace) is not None:
            self.close()
            try:
                forget(workspace)
                self._preferences.forget_folder(str(workspace.source))
            except LmdeskError as error:
                self.failed.emit(error)
            workspace.close()
            self._preferences.save()
            self.changed.emit()

    def _close(self) -> None:
        self.closing.emit()
        self._indexing.close()
        self.workspace = None

    def _remember_joined(self, main: Workspace) -> None:
        self._preferences.join(str(main.source), [str(one.source) for one in main.joined])
