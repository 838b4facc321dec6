"""What can be done to the open folders' indexes, for the Folder menu and the Folder tab alike."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from lmdesk.display import printable
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.message_box import confirm, tell

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


class FolderCommands(QObject):
    """Actions on the ``chosen`` folders: all for the menu, and the selected one for the tab."""

    def __init__(
        self, session: Session, parent: QWidget, chosen: Callable[[], Sequence[Workspace]]
    ) -> None:
        super().__init__(parent)
        self._session, self._parent, self._chosen = session, parent, chosen
        self._checking = session.tasks.new_job()
        self.update = new_action(
            self, "&Update now", self._update, QKeySequence.StandardKey.Refresh
        )
        self.pause = new_action(self, "", self._pause_or_resume)
        self.check = new_action(self, "&Check", self._check)
        self.rebuild = new_action(self, "Re&build", partial(self._update, rebuild=True))
        self.forget = new_action(self, "For&get…", self._confirm_forgetting)
        self.all = [self.update, self.pause, self.check, self.rebuild, self.forget]
        hints = (
            "Look through the whole folder for changes",
            "Stop or start following changes; what is indexed stays searchable",
            "Read the whole index to find any damage, and mend it",
            "Read every file again",
            "Delete the index; your files are not touched",
        )
        for action, hint in zip(self.all, hints, strict=True):
            action.setToolTip(hint)
        session.indexing.status_changed.connect(self.follow_status)
        self.follow_status()

    def follow_status(self) -> None:
        self.pause.setText("Resume &indexing" if self._is_paused() else "Pause &indexing")
        for action in self.all:
            action.setEnabled(self._session.workspace is not None)

    def _is_paused(self) -> bool:
        return Freshness.PAUSED in map(self._session.indexing.freshness_of, self._chosen())

    def _update(self, *, rebuild: bool = False) -> None:
        self._session.indexing.update(self._chosen(), rebuild=rebuild)

    def _pause_or_resume(self) -> None:
        if self._is_paused():
            self._update()
        else:
            self._session.indexing.pause(self._chosen())

    def _check(self) -> None:
        # The menus are made before the engine is loaded.
        from lmdesk.app.folders import check

        chosen = self._chosen()
        self._checking.start(lambda report: list(filter(check, chosen)), self._on_checked)

    def _on_checked(self, damaged: list[Workspace]) -> None:
        self._session.indexing.update(damaged)
        text = "The index is damaged, and is being mended." if damaged else "The index is whole."
        tell(self._parent, text)

    def _confirm_forgetting(self) -> None:
        chosen = self._chosen()
        paths = " and ".join(printable(str(one.source)) for one in chosen)
        what = "Its index" if len(chosen) == 1 else "Their indexes"
        question = (
            f"Forget {paths}?\n\n{what} and search history are deleted. Your files, labels and "
            "marks are not touched."
        )
        confirm(self._parent, question, "Forget", partial(self._session.folders.forget, chosen))
