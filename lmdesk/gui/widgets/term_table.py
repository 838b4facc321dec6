"""Shows a table of terms: a colour for each, bars in the last column, and totals in bold."""

import re
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lmdesk.app.explain import ExplanationTable
from lmdesk.csv_text import Rows, as_tab_separated
from lmdesk.display import printable
from lmdesk.gui.widgets.colours import faded, term_colour
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, RIGHT, AnyIndex, FittedTable, Role
from lmdesk.gui.widgets.text import bold, em, tooltip

_NARROWEST_TERM_EMS, _WIDEST_TERM_EMS = 4, 10
_SHOWN_NUMBER = re.compile(r"[+−]?[\d.]+(e-\d+)?")


class _TermModel(QAbstractTableModel):
    table = ExplanationTable((), ())
    terms: Sequence[str] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        row, column = self.table.rows[index.row()], index.column()
        if role == Role.DisplayRole:
            return printable(row.cells[column])
        if role == Role.TextAlignmentRole:
            return RIGHT if column else LEFT
        if role == Role.FontRole and row.is_total:
            return bold(QApplication.font())
        if role == Role.DecorationRole and column == 0 and row.term is not None:
            return term_colour(row.term, self.terms)
        if role == Role.ToolTipRole and column == 0:
            return tooltip(row.cells[0], *([f"Indexed as “{row.term}”."] if row.term else []))
        if role == Role.ToolTipRole and row.cells[column]:
            return tooltip(self.table.columns[column].help)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        column = self.table.columns[section]
        if role == Role.TextAlignmentRole:
            return RIGHT if section else LEFT
        if role == Role.ToolTipRole:
            return tooltip(column.help)
        return column.symbol if role == Role.DisplayRole else None


class _BarDelegate(QStyledItemDelegate):
    def __init__(self, model: _TermModel, view: QTableView) -> None:
        super().__init__(view)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        table = self._model.table
        row = table.rows[index.row()]
        if row.bar and index.column() == len(table.columns) - 1:
            inset = option.rect.height() / 7
            area = QRectF(option.rect).adjusted(2 * inset, inset, 0, -inset)
            # With bars of both signs, zero is in the middle.
            share = 0.5 if any((other.bar or 0) < 0 for other in table.rows) else 1
            zero = area.right() - share * area.width()
            bar = QRectF(zero, area.top(), row.bar * share * area.width(), area.height())
            if row.term is None:
                colour = faded(option.palette)
                colour.setAlphaF(0.35)
            else:
                colour = term_colour(row.term, self._model.terms, 0.5)
            painter.fillRect(bar.normalized(), colour)
        super().paint(painter, option, index)


class TermTable(FittedTable):
    """A table of terms. One that ``fits_rows`` is as tall as they are, for a pane that scrolls."""

    def __init__(self, name: str, *, fits_rows: bool) -> None:
        model = _TermModel()
        super().__init__(name, model)
        self._model, self._fits_rows = model, fits_rows
        self.setItemDelegate(_BarDelegate(self._model, self))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        digit = self.fontMetrics().size(0, "0")
        side = min(digit.width(), digit.height())
        self.setIconSize(QSize(side, side))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._widths: list[int] = []
        if fits_rows:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def table(self) -> ExplanationTable:
        return self._model.table

    def show_table(self, table: ExplanationTable) -> None:
        self._model.beginResetModel()
        self._model.table = table
        self._model.terms = [row.term for row in table.rows if row.term is not None]
        self._model.endResetModel()
        header = self.horizontalHeader()
        self._widths = [
            max(self.sizeHintForColumn(at) + em(self, 0.4), header.sectionSizeHint(at))
            for at in range(len(table.columns))
        ]
        if self._widths:
            self._widths[0] = min(self._widths[0], em(self, _WIDEST_TERM_EMS))
        self._share_width()

    def copy(self) -> None:
        QApplication.clipboard().setText(_as_clipboard_text(self.table))

    def _share_width(self) -> None:
        """Spare room goes to every column, and a triple share to the bars.

        When room is short the terms give way, since a figure that is cut off misleads.
        """
        widths = list(self._widths)
        if widths:
            room = self.viewport().width() - sum(widths[1:])
            widths[0] = min(widths[0], max(room, em(self, _NARROWEST_TERM_EMS)))
        has_bars = any(row.bar is not None for row in self.table.rows)
        spare = self.share_width(widths, 3 if has_bars else 1)
        if self._fits_rows:
            height = self.horizontalHeader().sizeHint().height() + self.verticalHeader().length()
            scroll_bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
            self.setFixedHeight(height + scroll_bar + 2 * self.frameWidth())


def _as_clipboard_text(table: ExplanationTable) -> str:
    rows: Rows = [[column.symbol for column in table.columns]]
    for row in table.rows:
        rows.append([row.cells[0], *map(_as_number, row.cells[1:])])
    return as_tab_separated(rows)


def _as_number(cell: str) -> str | float:
    if not _SHOWN_NUMBER.fullmatch(cell):
        return cell
    return int(cell) if cell.isdecimal() else float(cell.replace("−", "-"))
