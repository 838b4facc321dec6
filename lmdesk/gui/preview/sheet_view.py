"""A spreadsheet or a CSV file as tables, a sheet at a time."""

import re
from functools import partial
from string import ascii_uppercase
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFontMetrics, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.preview import HighlightedText, Preview
from lmdesk.csv_text import SheetCell, as_tab_separated
from lmdesk.display import printable
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.state.sheets import Sheet, Workbook, workbook_of
from lmdesk.gui.widgets.colours import TermColours, selection_tint
from lmdesk.gui.widgets.highlighted_line import draw_line
from lmdesk.gui.widgets.plain_table import NO_PARENT, RIGHT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import bold, em, named, tooltip, without_mnemonic

_EMPTY = HighlightedText("", ())
_NUMBER = re.compile(r"[-+−(]?[$€£¥]? ?\d[\d.,' ]*[%$€£)]?")
_ROWS_MEASURED = 100
_WIDEST_EMS = 16
_LONGEST_CELL = 300


class _SheetModel(QAbstractTableModel):
    sheet = Sheet("", [], 0)

    def cell(self, index: AnyIndex) -> HighlightedText:
        row = self.sheet.rows[index.row()]
        return row[index.column()] if index.column() < len(row) else _EMPTY

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.sheet.columns

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole:
            return printable(self.cell(index).text)
        if role == Role.ToolTipRole and (text := self.cell(index).text):
            return tooltip(text[: 5 * _LONGEST_CELL])
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or role != Role.DisplayRole:
            return None
        first, second = divmod(section, len(ascii_uppercase))
        return (ascii_uppercase[first - 1] if first else "") + ascii_uppercase[second]


class _SheetDelegate(QStyledItemDelegate):
    def __init__(self, model: _SheetModel) -> None:
        super().__init__(model)
        self._model = model
        self.colours = TermColours()

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        cell, inset = self._model.cell(index), option.fontMetrics.height() // 4
        painter.fillRect(option.rect, option.palette.base())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, selection_tint(option.palette, 0.25))
        area = option.rect.adjusted(inset, 0, -inset, 0)
        painter.setPen(option.palette.text().color())
        if not cell.highlights and _NUMBER.fullmatch(cell.text):
            shown = option.fontMetrics.elidedText(
                cell.text, Qt.TextElideMode.ElideRight, area.width()
            )
            painter.drawText(area, RIGHT, shown)
        elif cell.text:
            draw_line(painter, area, cell, self.colours, option.font)


class _Grid(PlainTable):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            super().keyPressEvent(event)
            return
        rows: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda one: (one.row(), one.column())):
            rows.setdefault(index.row(), []).append(SheetCell(index.data()))
        QApplication.clipboard().setText(as_tab_separated(list(rows.values())))


class SheetView(QWidget):
    """A view of a workbook, a sheet at a time.

    It holds a large workbook's part around the current hit.
    """

    place_changed = Signal(str)
    failed = Signal()

    def __init__(self, request: LatestRequest) -> None:
        super().__init__()
        self._request = request
        self._preview: Preview | None = None
        self._book = Workbook([], {}, True)
        self._model = _SheetModel()
        self._delegate = _SheetDelegate(self._model)
        self.grid = _Grid("Sheet preview", self._model)
        self.grid.setShowGrid(True)
        self.grid.setItemDelegate(self._delegate)
        self.tabs = named(QTabBar(autoHide=True, expanding=False), "Sheets")
        self.tabs.setShape(QTabBar.Shape.RoundedSouth)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.grid)
        layout.addWidget(self.tabs)
        self.tabs.currentChanged.connect(self._show_sheet)

    def show_document(self, preview: Preview | None, hit: int | None) -> None:
        self._request.forget()
        self._preview = preview
        self._hold(Workbook([], {}, preview is None))
        if preview is not None:
            self._delegate.colours = TermColours(preview.terms, preview.added_terms)
            self._fetch(preview, hit)

    def go_to_hit(self, hit: int) -> None:
        if hit in self._book.cells_of_hits:
            self._show_hit(hit)
        elif self._preview is not None and not self._book.is_whole:
            self._fetch(self._preview, hit)

    def _fetch(self, preview: Preview, hit: int | None) -> None:
        self._request.ask(partial(workbook_of, preview, hit), partial(self._arrive, hit))

    def _arrive(self, hit: int | None, book: Workbook | None) -> None:
        if book is None:
            self.failed.emit()
            return
        self._hold(book)
        if hit in book.cells_of_hits:
            self._show_hit(hit)

    def _hold(self, book: Workbook) -> None:
        self._book = book
        with QSignalBlocker(self.tabs):
            while self.tabs.count():
                self.tabs.removeTab(0)
            for sheet in book.sheets:
                self.tabs.addTab(without_mnemonic(sheet.name))
        self._show_sheet(0)

    def _show_hit(self, hit: int) -> None:
        sheet, row, column = self._book.cells_of_hits[hit]
        self.tabs.setCurrentIndex(sheet)
        self.grid.setCurrentIndex(index := self._model.index(row, column))
        self.grid.scrollTo(index)

    def _show_sheet(self, at: int) -> None:
        sheet = self._book.sheets[at] if self._book.sheets else Sheet("", [], 0)
        self._model.beginResetModel()
        self._model.sheet = sheet
        self._model.endResetModel()
        for column in range(sheet.columns):
            cells = (row[column].text for row in sheet.rows[:_ROWS_MEASURED] if column < len(row))
            longest = printable(max(cells, key=len, default="")[:_LONGEST_CELL])
            width = QFontMetrics(bold(self.font())).horizontalAdvance(longest) + em(self)
            self.grid.setColumnWidth(column, min(max(width, em(self, 2)), em(self, _WIDEST_EMS)))
        is_part = bool(self._book.sheets) and not self._book.is_whole
        said = [sheet.name and f"Sheet {sheet.name}", "a part of it" if is_part else ""]
        self.place_changed.emit(" · ".join(filter(None, said)))
