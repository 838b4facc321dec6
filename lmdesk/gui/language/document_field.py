"""Chooses one document by a part of its path. Left empty, it stands for the whole folder."""

from functools import partial

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QCompleter, QLineEdit, QListView

from lmdesk.app.document_names import documents_with_text
from lmdesk.app.workspace import Workspace
from lmdesk.display import printable
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import hinted, named


class DocumentField(QLineEdit):
    # An id, or ``None`` for the folder.
    chosen = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(clearButtonEnabled=True)
        self.setPlaceholderText("The whole folder. Type a file's name to study it alone")
        named(hinted(self, "Type any part of a path. Clear it for the whole folder."), "Text")
        self._session = session
        self._request = session.tasks.new_request()
        self._ids: dict[str, str] = {}
        self._names = QStringListModel(self)
        self._completer = QCompleter(self._names, self)
        self._completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self._completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self._completer.setMaxVisibleItems(12)
        self._completer.setPopup(named(QListView(uniformItemSizes=True), "Documents"))
        self.setCompleter(self._completer)
        self._completer.activated.connect(self._choose)
        self.editingFinished.connect(lambda: self._choose(self.text()))
        self.textChanged.connect(self._on_text_changed)
        session.folders.changed.connect(self.clear)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        workspace = self._session.workspace
        if workspace is not None and event.reason() != Qt.FocusReason.PopupFocusReason:
            self._request.ask(partial(_choices, workspace), self._offer)

    def _offer(self, ids: dict[str, str]) -> None:
        if ids != self._ids:
            self._ids = ids
            self._names.setStringList(list(ids))

    def _on_text_changed(self, text: str) -> None:
        if not text:
            self.chosen.emit(None)

    def _choose(self, typed: str) -> None:
        """A part of a name stands for the first document that has it."""
        if part := typed.strip().casefold():
            matching = (name for name in self._ids if part in name.casefold())
            name = typed if typed in self._ids else next(matching, typed)
            self.setText(name)
            self.chosen.emit(self._ids.get(name, name))


def _choices(workspace: Workspace) -> dict[str, str]:
    return {printable(name): id_ for name, id_ in documents_with_text(workspace).items()}
