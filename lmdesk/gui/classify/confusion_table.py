"""The confusion matrix, shaded by each cell's share of its row."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QApplication, QTableView

from lmdesk.app.classify import Validation
from lmdesk.display import counted, printable
from lmdesk.gui.widgets.colours import series_colour
from lmdesk.gui.widgets.plain_table import NO_PARENT, AnyIndex, Role
from lmdesk.gui.widgets.text import bold, em, tooltip

_RIGHT_COLOUR, _WRONG_COLOUR = 1, 4
_WIDEST_LABEL_EMS = 8


class _ConfusionModel(QAbstractTableModel):
    validation: Validation | None = None

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() or self.validation is None else len(self.validation.classes)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return self.rowCount(parent)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if self.validation is None:
            return None
        row, column, classes = index.row(), index.column(), self.validation.classes
        count = self.validation.confusion[row][column]
        if role == Role.DisplayRole:
            return f"{count:,}" if count else "·"
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role == Role.FontRole and row == column:
            return bold(QApplication.font())
        if role == Role.BackgroundRole and count:
            colour = _RIGHT_COLOUR if row == column else _WRONG_COLOUR
            return series_colour(colour, 0.12 + 0.5 * count / classes[row].documents)
        if role in (Role.ToolTipRole, Role.AccessibleTextRole):
            text = (
                f"Labelled “{classes[row].label}” and suggested “{classes[column].label}”: "
                f"{counted(count, 'file')}."
            )
            return tooltip(text) if role == Role.ToolTipRole else text
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if self.validation is None or role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if not 0 <= section < len(self.validation.classes):
            return None
        label = self.validation.classes[section].label
        return printable(label) if role == Role.DisplayRole else tooltip(label)


class ConfusionTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._model = _ConfusionModel(self)
        self.setModel(self._model)
        self.setAccessibleName("Confusion matrix")
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(em(self, 1.45))
        self.verticalHeader().setMaximumWidth(em(self, _WIDEST_LABEL_EMS))
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setTextElideMode(Qt.TextElideMode.ElideRight)
            header.setSectionsClickable(False)

    def show_validation(self, validation: Validation) -> None:
        self._model.beginResetModel()
        self._model.validation = validation
        self._model.endResetModel()
        header = self.horizontalHeader()
        for at in range(len(validation.classes)):
            width = max(em(self, 3.2), header.sectionSizeHint(at))
            header.resizeSection(at, min(width, em(self, _WIDEST_LABEL_EMS)))
