"""Opening, joining, closing and forgetting folders. This is made before the engine is loaded."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QObject, Signal

from lmdesk.app.folder_names import folder_names
from lmdesk.errors import LmdeskError
from lmdesk.gui.session.indexing import Indexing
from lmdesk.gui.state.preferences import Preferences

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


class OpenFolders(QObject):
    """The folders that are searched together. The first one's ``workspace`` searches them all."""

    closing = Signal()
    # Another first folder, or none.
    changed = Signal()
    # The same, or one more or less beside it.
    members_changed = Signal()
    failed = Signal(object)

    def __init__(self, preferences: Preferences, indexing: Indexing, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences, self._indexing = preferences, indexing
        self.workspace: Workspace | None = None
        self.changed.connect(self.members_changed)
        indexing.was_forgotten.connect(self._drop_forgotten)

    @property
    def members(self) -> list[Workspace]:
        return [self.workspace, *self.workspace.joined] if self.workspace else []

    @property
    def names(self) -> list[str]:
        return folder_names([one.source for one in self.members])

    def open(
        self,
        folder: str,
        others: Sequence[str] | None = None,
        *,
        scan_after: float = 0,
        options: Mapping[str, Mapping[str, Any]] | None = None,
    ) -> bool:
        """Search the stored index at once, and bring it up to date in the background.

        Without ``others``, those that it was last searched with are opened too. ``options`` has
        new ones for some of the folders, by their paths.
        """
        from lmdesk.app.workspace import Workspace

        options = options or {}
        try:
            workspace = Workspace(folder, **options.get(folder, {}))
        except LmdeskError as error:
            self.failed.emit(error)
            return False
        self._close()
        self.workspace, source = workspace, str(workspace.source)
        self._preferences.remember_folder(source)
        for changed in options:
            self._preferences.set_paused(changed, False)
        self._indexing.add(workspace, scan_after)
        for other in self._preferences.joined_to(source) if others is None else others:
            self._join(workspace, other, options.get(other, {}), scan_after)
        self._remember_members(workspace)
        self.changed.emit()
        return True

    def join(self, folder: str) -> None:
        """Search another folder together with the open ones."""
        if (main := self.workspace) is not None:
            self._join(main, folder, {}, 0)
            self._remember_members(main)
            self.members_changed.emit()

    def leave(self, leaving: Workspace) -> None:
        """Stop searching one of several folders. Its index is kept."""
        main, *rest = (one for one in self.members if one is not leaving)
        if main is self.workspace:
            main.join(rest)
            self._indexing.remove(leaving)
            self._remember_members(main)
            self.members_changed.emit()
        else:
            self._preferences.join(str(leaving.source), [])
            self.open(str(main.source), [str(one.source) for one in rest])

    def set_options(self, folders: Sequence[Path], options: Mapping[str, Any]) -> None:
        """Give some of the open folders new options. All of them stay open."""
        first, *others = (str(one.source) for one in self.members)
        changed, settled = list(map(str, folders)), self._preferences.language_settled
        if "stem" in options:
            settled += [one for one in changed if one not in settled]
        self.open(first, others, options=dict.fromkeys(changed, options))

    def close(self) -> None:
        self._close()
        self.changed.emit()
        self._indexing.status_changed.emit()

    def forget(self, workspaces: Sequence[Workspace]) -> None:
        """Delete the indexes of these open folders, and go on with the rest."""
        from lmdesk.app.folders import forget

        rest = [str(one.source) for one in self.members if one not in workspaces]
        self.close()
        for workspace in workspaces:
            try:
                forget(workspace)
            except LmdeskError as error:
                self.failed.emit(error)
            workspace.close()
        self._preferences.save()
        if rest:
            self.open(rest[0], rest[1:])

    def move(self, missing: Workspace, folder: str) -> None:
        """Go on with a folder under its new path. Raises if that cannot take its index over."""
        from lmdesk.app.folders import take_over
        from lmdesk.app.workspace import Workspace

        old, sources = str(missing.source), [str(one.source) for one in self.members]
        with closing(Workspace(folder)) as moved:
            self.close()
            try:
                take_over(moved, old)
                sources = [str(moved.source) if one == old else one for one in sources]
            finally:
                first, *others = dict.fromkeys(sources)
                self.open(first, others)

    def _drop_forgotten(self, forgotten: Workspace, error: LmdeskError) -> None:
        from lmdesk.app.folders import has_index

        rest = [str(one.source) for one in self.members if one is not forgotten]
        self.close()
        self._preferences.refresh()
        if rest := list(filter(has_index, rest)):
            self.open(rest[0], rest[1:])
        self.failed.emit(error)

    def _join(
        self, main: Workspace, folder: str, options: Mapping[str, Any], scan_after: float
    ) -> None:
        from lmdesk.app.workspace import Workspace

        try:
            main.join([*main.joined, Workspace(folder, **options)])
            self._indexing.add(main.joined[-1], scan_after)
        except LmdeskError as error:
            self.failed.emit(error)

    def _close(self) -> None:
        self.closing.emit()
        self._indexing.close()
        self.workspace = None

    def _remember_members(self, main: Workspace) -> None:
        self._preferences.join(str(main.source), [str(one.source) for one in main.joined])
        self._preferences.save()
