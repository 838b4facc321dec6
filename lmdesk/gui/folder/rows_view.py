"""A read-only table of text that stays quick with any number of rows."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QTableView

from lmdesk.display import printable
from lmdesk.gui.widgets.term_table import NO_PARENT, AnyIndex, Role
from lmdesk.gui.widgets.text import em, tooltip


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
        return self.headings[section] if role == Role.DisplayRole else None


class RowsView(QTableView):
    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__()
        self._model = _RowsModel(self)
        self._model.headings = headings
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(em(self, 1.3))
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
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
