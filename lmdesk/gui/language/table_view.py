"""Shows a result's table, with a bar for each row if there is something to draw."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lmdesk.app.ngrams import Report, ReportColumn
from lmdesk.csv_text import Rows, as_tab_separated
from lmdesk.display import printable
from lmdesk.gui.widgets.colours import series_colour
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, RIGHT, AnyIndex, FittedTable, Role
from lmdesk.gui.widgets.text import em, tooltip

# The pieces of one bar: the number of each one's colour, and its share of the full width.
Bar: TypeAlias = Sequence[tuple[int, float]]
_WIDEST_EMS = 16


def exported(table: Report) -> Rows:
    return [[column.title for column in table.columns], *table.rows]


class _ReportModel(QAbstractTableModel):
    table = Report("", (), ())
    columns: Sequence[ReportColumn] = ()
    bars: Sequence[Bar] = ()
    colours: Mapping[int, int] = {}
    row_hints: Sequence[str] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        row, at = self.table.rows[index.row()], index.column()
        column = self.columns[at]
        text = printable(column.show(row[at])) if at < len(row) else ""
        if role == Role.ToolTipRole:
            hint = self.row_hints[index.row()] if self.row_hints and not at else column.help
            return tooltip(*filter(None, [text, hint]))
        if role == Role.TextAlignmentRole:
            return _alignment(column)
        if role == Role.BackgroundRole and at in self.colours:
            return series_colour(self.colours[at], 0.25)
        return text if role == Role.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        column = self.columns[section]
        is_bar = section == len(self.table.columns)
        by_role: dict[int, Any] = {
            Role.DisplayRole: column.title,
            Role.ToolTipRole: tooltip(column.help),
            Role.TextAlignmentRole: Qt.AlignmentFlag.AlignCenter if is_bar else _alignment(column),
        }
        return by_role.get(role)


def _alignment(column: ReportColumn) -> Qt.AlignmentFlag:
    return LEFT if column.show is str else RIGHT


class _StackedBarDelegate(QStyledItemDelegate):
    def __init__(self, model: _ReportModel, view: QTableView) -> None:
        super().__init__(view)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        super().paint(painter, option, index)
        if index.column() == len(self._model.table.columns):
            inset = option.rect.height() / 5
            area = QRectF(option.rect).adjusted(inset, inset, -inset, -inset)
            left = area.left()
            for colour, share in self._model.bars[index.row()]:
                piece = QRectF(left, area.top(), share * area.width(), area.height())
                painter.fillRect(piece, series_colour(colour))
                left = piece.right()


class TableView(FittedTable):
    def __init__(self, name: str) -> None:
        model = _ReportModel()
        super().__init__(name, model)
        self._model = model
        self.setItemDelegate(_StackedBarDelegate(self._model, self))
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self._widths: list[int] = []

    def show_table(
        self,
        table: Report,
        *,
        bars: tuple[ReportColumn, Sequence[Bar]] | None = None,
        colours: Mapping[int, int] | None = None,
        row_hints: Sequence[str] = (),
    ) -> None:
        """``colours`` tints columns with the colour that they have in a bar or a chart."""
        model = self._model
        model.beginResetModel()
        model.table, model.colours, model.row_hints = table, colours or {}, row_hints
        model.columns = [*table.columns, bars[0]] if bars else table.columns
        model.bars = bars[1] if bars else ()
        model.endResetModel()
        header = self.horizontalHeader()
        self._widths = [
            min(max(self.sizeHintForColumn(at), header.sectionSizeHint(at)), em(self, _WIDEST_EMS))
            + em(self, 0.3)
            for at in range(len(model.columns))
        ]
        self._share_width()

    @property
    def needed_width(self) -> int:
        return sum(self._widths) + 2 * self.frameWidth()

    def copy(self) -> None:
        QApplication.clipboard().setText(as_tab_separated(exported(self._model.table)))

    def _share_width(self) -> None:
        """Bars get most of the spare room."""
        self.share_width(self._widths, len(self._widths) if self._model.bars else 1)
