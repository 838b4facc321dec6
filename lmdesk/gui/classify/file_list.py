"""The files with their labels or suggestions, and the keys that label them."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from lmdesk.app.classify import FileOrder, Labelling, narration
from lmdesk.display import printable
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, RIGHT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import em, tooltip

_FILE, _LABEL, _CERTAINTY = range(3)
_HELP = (
    "Double-click a file to open it. Select several to label them together.",
    "A suggestion becomes the file's label only when you accept it.",
    "How sure lmdesk is. It tends to be too sure, above all of long files.",
)
_COMMAND_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.MetaModifier


class _FileModel(QAbstractTableModel):
    def __init__(self, short_path: Callable[[str], str]) -> None:
        super().__init__()
        self._short_path = short_path
        self.labelling: Labelling | None = None

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() or self.labelling is None else len(self.labelling.listed)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(_HELP)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if role == Role.TextAlignmentRole:
            return _alignment(index.column())
        if self.labelling is None or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        document = self.labelling.listed[index.row()]
        if index.column() == _FILE:
            text = self._short_path(self.labelling.readable_id(document))
        elif (suggestion := self.labelling.suggestion(document)) is None:
            label = self.labelling.label(document) or ""
            text = label if index.column() == _LABEL else ""
        elif index.column() == _LABEL:
            text = suggestion.label
        else:
            text = narration.certainty(suggestion.probability)
        return printable(text) if role == Role.DisplayRole or not text else tooltip(text)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.DisplayRole:
            are_labelled = self.labelling is not None and self.labelling.order is FileOrder.LABELLED
            return ("File", "Label" if are_labelled else "Suggestion", "Sure")[section]
        if role == Role.TextAlignmentRole:
            return _alignment(section)
        return tooltip(_HELP[section]) if role == Role.ToolTipRole else None


class FileList(PlainTable):
    chosen = Signal()
    accepted = Signal()
    removed = Signal()
    # A digit, or the first letter of a label.
    typed = Signal(str)

    def __init__(self, short_path: Callable[[str], str]) -> None:
        model = _FileModel(short_path)
        super().__init__("Files", model)
        self._model = model
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.verticalHeader().setDefaultSectionSize(em(self, 1.6))
        header = self.horizontalHeader()
        header.setSectionResizeMode(_FILE, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(_LABEL, em(self, 6.5))
        widest = self.fontMetrics().horizontalAdvance(narration.certainty(1))
        header.resizeSection(_CERTAINTY, widest + em(self, 1.2))
        self.selectionModel().selectionChanged.connect(self.chosen)

    @property
    def selected(self) -> list[int]:
        listed = self._model.labelling.listed if self._model.labelling else []
        selection = self.selectionModel().selection()
        spans = sorted((one.top(), one.bottom() + 1) for one in selection.toList())
        return [document for start, stop in spans for document in listed[start:stop]]

    @property
    def current(self) -> int | None:
        """The selected document that is shown."""
        index, labelling = self.currentIndex(), self._model.labelling
        if labelling is not None and self.selectionModel().isSelected(index):
            return labelling.listed[index.row()]
        return next(iter(self.selected), None)

    @property
    def first_row(self) -> int:
        return min((one.top() for one in self.selectionModel().selection().toList()), default=0)

    def show_labelling(self, labelling: Labelling | None, row: int | None) -> None:
        """With no ``row`` to select, the same files must be listed, and the selection stays."""
        if row is None:
            self._model.labelling = labelling
            self.viewport().update()
        else:
            scrolled = self.verticalScrollBar().value()
            self._model.beginResetModel()
            self._model.labelling = labelling
            self._model.endResetModel()
            self.verticalScrollBar().setValue(scrolled)
            index = self._model.index(min(row, self._model.rowCount() - 1), _FILE)
            flags = QItemSelectionModel.SelectionFlag
            self.selectionModel().setCurrentIndex(index, flags.ClearAndSelect | flags.Rows)
            self.scrollTo(index)
        are_labelled = labelling is not None and labelling.order is FileOrder.LABELLED
        has_suggestions = bool(labelling and labelling.classifier) and not are_labelled
        self.setColumnHidden(_LABEL, not (has_suggestions or are_labelled))
        self.setColumnHidden(_CERTAINTY, not has_suggestions)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        text = event.text().strip()
        if event.modifiers() & _COMMAND_KEYS:
            super().keyPressEvent(event)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.accepted.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.removed.emit()
        elif text and text.isprintable():
            self.typed.emit(text)
        else:
            super().keyPressEvent(event)


def _alignment(column: int) -> Qt.AlignmentFlag:
    return RIGHT if column == _CERTAINTY else LEFT
