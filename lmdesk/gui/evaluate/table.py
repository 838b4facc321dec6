"""A read-only table of text, one of whose rows is current."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lmdesk.display import printable
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, RIGHT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import bold, em, tooltip


class Column(NamedTuple):
    """A title is the program's own text. ``is_wide`` columns share the room that is left."""

    title: str
    help: str = ""
    is_number: bool = True
    is_wide: bool = False


class Cell(NamedTuple):
    text: str
    help: str = ""
    is_bold: bool = False
    colour: QColor | None = None


class _CellModel(QAbstractTableModel):
    columns: Sequence[Column] = ()
    rows: Sequence[Sequence[Cell]] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        cell = self.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return printable(cell.text)
        if role == Role.FontRole and cell.is_bold:
            return bold(QApplication.font())
        if role == Role.DecorationRole:
            return cell.colour
        if role == Role.ToolTipRole and cell.help:
            return tooltip(cell.help)
        # Its alignment, and its tooltip if it has none, are its column's.
        return self.headerData(index.column(), Qt.Orientation.Horizontal, role)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return column.title
        if role == Role.TextAlignmentRole:
            return RIGHT if column.is_number else LEFT
        return tooltip(column.help) if role == Role.ToolTipRole and column.help else None


class _Delegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        """A pale selection, on which a model's colour can still be seen."""
        super().initStyleOption(option, index)
        palette = option.palette
        # Opaque, because the view has already painted the row in the full colour.
        base, full = palette.base().color(), palette.highlight().color()
        channels = QColor.red, QColor.green, QColor.blue
        pale = QColor(*((3 * channel(base) + channel(full)) // 4 for channel in channels))
        palette.setColor(QPalette.ColorRole.Highlight, pale)
        palette.setColor(QPalette.ColorRole.HighlightedText, palette.text().color())
        option.palette = palette

    def sizeHint(self, option: QStyleOptionViewItem, index: AnyIndex) -> QSize:
        return super().sizeHint(option, index) + QSize(option.fontMetrics.height(), 0)


class TextTable(PlainTable):
    row_changed = Signal()
    entered_row = Signal(int)

    def __init__(self, name: str) -> None:
        model = _CellModel()
        super().__init__(name, model)
        self._cells = model
        self.setItemDelegate(_Delegate(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.horizontalHeader().setMinimumSectionSize(em(self, 3))
        self.selectionModel().currentRowChanged.connect(self.row_changed)

    @property
    def row(self) -> int:
        """−1 if there is none."""
        return self.currentIndex().row()

    @property
    def texts(self) -> list[list[str]]:
        return [[cell.text for cell in row] for row in self._cells.rows]

    def fill(
        self, columns: Sequence[Column], rows: Sequence[Sequence[Cell]], row: int = -1
    ) -> None:
        """``row`` becomes current, without a signal."""
        scrolled = self.verticalScrollBar().value()
        with QSignalBlocker(self):
            self._cells.beginResetModel()
            self._cells.columns, self._cells.rows = columns, rows
            self._cells.endResetModel()
            modes = QHeaderView.ResizeMode
            for at, column in enumerate(columns):
                mode = modes.Stretch if column.is_wide else modes.ResizeToContents
                self.horizontalHeader().setSectionResizeMode(at, mode)
            self.verticalScrollBar().setValue(scrolled if row >= 0 else 0)
            self.go_to(row)

    def go_to(self, row: int) -> None:
        self.setCurrentIndex(self._cells.index(row, 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.row >= 0:
            self.entered_row.emit(self.row)
        else:
            super().keyPressEvent(event)
