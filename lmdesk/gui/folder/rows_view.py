"""A read-only table of text that stays quick with any number of rows."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView

from lmdesk.display import printable
from lmdesk.gui.widgets.plain_table import NO_PARENT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import tooltip


class _RowsModel(QAbstractTableModel):
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        cell = self.rows[index.row()][index.column()]
        return printable(cell) if role == Role.DisplayRole else tooltip(cell)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self.headings[section] if is_heading else None


class _PathDelegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        """Both ends of a path matter, where a sentence reads best from its start."""
        super().initStyleOption(option, index)
        option.textElideMode = Qt.TextElideMode.ElideMiddle


class RowsView(PlainTable):
    def __init__(self, name: str, headings: Sequence[str]) -> None:
        model = _RowsModel()
        model.headings = headings
        super().__init__(name, model)
        self._model = model
        self.setItemDelegateForColumn(0, _PathDelegate(self))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)

    @property
    def rows(self) -> Sequence[Sequence[str]]:
        return self._model.rows

    @property
    def selected_rows(self) -> list[Sequence[str]]:
        ranges = self.selectionModel().selection().toList()
        return [row for one in ranges for row in self.rows[one.top() : one.bottom() + 1]]

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        if rows != self._model.rows:
            self._model.beginResetModel()
            self._model.rows = rows
            self._model.endResetModel()
