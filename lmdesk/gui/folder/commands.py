"""What can be done to the open folder's index, for the Folder menu and the Folder tab alike."""

from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from lmdesk.display import printable
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action


class FolderCommands(QObject):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self._session, self._parent = session, parent
        self._checking = session.tasks.new_job()
        self.update = new_action(
            self, "&Update now", session.indexing.update, QKeySequence.StandardKey.Refresh
        )
        self.pause = new_action(self, "", self._pause_or_resume)
        self.check = new_action(self, "&Check", self._check)
        self.rebuild = new_action(self, "Re&build", partial(session.indexing.update, rebuild=True))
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
        session.indexing.status_changed.connect(self._follow_status)
        self._follow_status()

    def _follow_status(self) -> None:
        self.pause.setText("Resume &indexing" if self._is_paused() else "Pause &indexing")
        for action in self.all:
            action.setEnabled(self._session.workspace is not None)

    def _is_paused(self) -> bool:
        return self._session.indexing.freshness is Freshness.PAUSED

    def _pause_or_resume(self) -> None:
        (self._session.indexing.update if self._is_paused() else self._session.indexing.pause)()

    def _check(self) -> None:
        # The menus are made before the engine is loaded.
        from lmdesk.app.folders import check

        if (workspace := self._session.workspace) is not None:
            self._checking.start(lambda report: check(workspace), self._on_checked)

    def _on_checked(self, problems: list[str]) -> None:
        if problems:
            self._session.indexing.update()
        text = "The index is damaged, and is being mended." if problems else "The index is whole."
        self._box(text, QMessageBox.Icon.Information).open()

    def _confirm_forgetting(self) -> None:
        if (workspace := self._session.workspace) is None:
            return
        box = self._box(
            f"Forget {printable(str(workspace.source))}?\n\nIts index and search history are "
            "deleted. Your files, labels and marks are not touched.",
            QMessageBox.Icon.Question,
        )
        forget = box.addButton("Forget", QMessageBox.ButtonRole.DestructiveRole)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
        forget.clicked.connect(self._session.folders.forget)
        box.open()

    def _box(self, text: str, icon: QMessageBox.Icon) -> QMessageBox:
        box = QMessageBox(icon, "lmdesk", text, parent=self._parent.window())
        box.setTextFormat(Qt.TextFormat.PlainText)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return box
