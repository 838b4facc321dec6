"""Picks any file of the folder, indexed or skipped, by a part of its path."""

from collections.abc import Mapping
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QListWidget,
    QVBoxLayout,
    QWidget,
)

from lmdesk.display import printable
from lmdesk.gui.widgets.text import em, named, plain_label

_MOST_LISTED = 500


class FileChooser(QDialog):
    """A list of ``ids`` by what they are called. ``file_chosen`` has the id."""

    file_chosen = Signal(str)

    def __init__(self, ids: Mapping[str, str], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Why not this file?")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._ids = ids
        self._matching: list[str] = []
        self.filter = named(QLineEdit(placeholderText="Part of its name"), "Part of the name")
        self.files = named(QListWidget(), "Files")
        self.files.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.files.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._note = plain_label(wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._explain = buttons.addButton("Explain", QDialogButtonBox.ButtonRole.AcceptRole)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label("Choose the file that you expected, to see how it scores."))
        for widget in (self.filter, self.files, self._note, buttons):
            layout.addWidget(widget)
        self.resize(em(self, 34), em(self, 24))
        self.filter.textChanged.connect(self._narrow)
        self.files.doubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._narrow("")

    def accept(self) -> None:
        if self._matching:
            self.file_chosen.emit(self._ids[self._matching[self.files.currentRow()]])
            super().accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.filter.hasFocus():
            self.files.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _narrow(self, text: str) -> None:
        parts = text.casefold().split()
        texts = ((name, f"{name} {id_}".casefold()) for name, id_ in self._ids.items())
        matching = (name for name, text in texts if all(part in text for part in parts))
        self._matching = list(islice(matching, _MOST_LISTED))
        self.files.clear()
        self.files.addItems([printable(name) for name in self._matching])
        self.files.setCurrentRow(0)
        self._explain.setEnabled(bool(self._matching))
        note = f"These are the first {_MOST_LISTED}. Type more to narrow them."
        if not self._matching:
            note = "No file has that name. Hidden and excluded files are not indexed."
        self._note.setText(note)
        self._note.setVisible(len(self._matching) in (0, _MOST_LISTED))
