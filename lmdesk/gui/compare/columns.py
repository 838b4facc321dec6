"""Rankings side by side, with a line joining each document to itself in the next column."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter, QPainterPath, QPaintEvent, QPalette, QPen
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from lmdesk.app.compare import SideBySide
from lmdesk.app.document_names import name_and_title
from lmdesk.app.explain import LogBase, narration
from lmdesk.app.search import Hit
from lmdesk.display import printable, rank_change
from lmdesk.gui.widgets.colours import faded, selection_tint
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, RIGHT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import em, tooltip

GUTTER_EMS = 2.4
_LEAST_TITLE_EMS = 4


class RankLink(NamedTuple):
    """A document's rank in a column and in the next; ``None`` if it is far down or absent."""

    id: str
    column: int
    before: int | None
    after: int | None


class _RankingsModel(QAbstractTableModel):
    def __init__(self, short_path: Callable[[str], str]) -> None:
        super().__init__()
        self._short_path = short_path
        self.compared: SideBySide | None = None

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        rankings = self.compared.comparison.rankings if self.compared else []
        return 0 if parent.isValid() else max((len(one.hits) for one in rankings), default=0)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        if self.compared is None or parent.isValid():
            return 0
        return len(self.compared.shown) + len(self.compared.waiting)

    def hit_at(self, index: AnyIndex) -> Hit | None:
        if self.compared is None or index.column() not in self.compared.shown:
            return None
        hits = self.compared.shown[index.column()].hits
        return hits[index.row()] if index.row() < len(hits) else None

    def model_of(self, column: int) -> str:
        return self.compared.shown[column].model if self.compared else ""

    def move_of(self, hit: Hit, column: int) -> str:
        """How far the hit has moved since the column before."""
        if self.compared is None or column - 1 not in self.compared.ranks:
            return ""
        return rank_change(self.compared.ranks[column - 1].get(hit.id), hit.rank)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and (hit := self.hit_at(index)) is not None:
            return printable(name_and_title(hit)[0])
        if self.compared is None or role not in (Role.ToolTipRole, Role.AccessibleTextRole):
            return None
        if (hit := self.hit_at(index)) is None:
            reason = self.compared.waiting.get(index.column())
            return tooltip(reason) if reason and role == Role.ToolTipRole else reason
        ranks = ", ".join(
            f"{letter} {ranks.get(hit.id, 'far down or absent')}"
            for letter, ranks in zip(
                self.compared.letters, self.compared.ranks.values(), strict=True
            )
        )
        lines = (hit.title, self._short_path(hit.path), f"Rank in {ranks}")
        return tooltip(*lines) if role == Role.ToolTipRole else printable(". ".join(lines))


class _CellDelegate(QStyledItemDelegate):
    def __init__(self, view: "RankingColumns") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        view, metrics = self._view, option.fontMetrics
        hit = view.rankings.hit_at(index)
        if hit is None:
            return
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        card = view.card(index.row(), index.column())
        is_selected = hit.id == view.selected_id
        has_focus = option.state & QStyle.StateFlag.State_HasFocus
        painter.setPen(
            selection_tint(option.palette, 1) if has_focus else Qt.GlobalColor.transparent
        )
        painter.setBrush(
            selection_tint(option.palette, 0.3) if is_selected else faded(option.palette, 0.05)
        )
        painter.drawRoundedRect(QRectF(card).adjusted(0.5, 1.5, -0.5, -1.5), 3, 3)
        gap = em(view, 0.35)
        area = card.adjusted(gap, 0, -gap, 0)
        rank_width = metrics.horizontalAdvance("00")
        painter.setPen(faded(option.palette))
        painter.drawText(
            QRect(area.left(), area.top(), rank_width, area.height()), RIGHT, str(hit.rank)
        )
        score = narration.score_text(hit.score, view.rankings.model_of(index.column()), view.base)
        figures = f"{view.rankings.move_of(hit, index.column())}  {score}"
        painter.drawText(area, RIGHT, figures)
        area.adjust(rank_width + gap, 0, -metrics.horizontalAdvance(figures) - gap, 0)
        painter.setPen(option.palette.color(QPalette.ColorRole.Text))
        name = metrics.elidedText(index.data(), Qt.TextElideMode.ElideMiddle, area.width())
        painter.drawText(area, LEFT, name)
        area.adjust(metrics.horizontalAdvance(name) + 2 * gap, 0, 0, 0)
        if area.width() > em(view, _LEAST_TITLE_EMS):
            title = printable(name_and_title(hit)[1])
            painter.setPen(faded(option.palette))
            painter.drawText(
                area, LEFT, metrics.elidedText(title, Qt.TextElideMode.ElideRight, area.width())
            )
        painter.restore()


class RankingColumns(PlainTable):
    chosen = Signal()
    opened = Signal(str)

    def __init__(self, short_path: Callable[[str], str]) -> None:
        model = _RankingsModel(short_path)
        super().__init__("Rankings", model)
        self.rankings = model
        self.selected_id: str | None = None
        self.base = LogBase.E
        self.setItemDelegate(_CellDelegate(self))
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.selectionModel().currentChanged.connect(self._on_current)
        self.clicked.connect(self._on_current)
        self.doubleClicked.connect(self.open_current)
        # The lines cross cells, so a partial repaint would leave stale pieces of them.
        self.verticalScrollBar().valueChanged.connect(lambda: self.viewport().update())

    def show_rankings(self, compared: SideBySide | None, selected: str | None) -> None:
        scrolled = self.verticalScrollBar().value()
        self.rankings.beginResetModel()
        self.rankings.compared = compared
        self.selected_id = selected
        self.rankings.endResetModel()
        self.updateGeometries()
        self.verticalScrollBar().setValue(scrolled)

    def card(self, row: int, column: int) -> QRect:
        """A cell without its half of each gutter. The row may lie below the last."""
        height, half = self.verticalHeader().defaultSectionSize(), em(self, GUTTER_EMS / 2)
        cell = QRect(
            self.columnViewportPosition(column),
            row * height - self.verticalOffset(),
            self.columnWidth(column),
            height,
        )
        is_last = column == self.rankings.columnCount() - 1
        return cell.adjusted(half if column else 2, 0, -2 if is_last else -half, 0)

    def links(self) -> Iterator[RankLink]:
        compared = self.rankings.compared
        if compared is None:
            return
        shown = compared.shown
        for column in (one for one in shown if one + 1 in shown):
            for id_ in dict.fromkeys(hit.id for hit in shown[column].hits + shown[column + 1].hits):
                yield RankLink(
                    id_,
                    column,
                    compared.ranks[column].get(id_),
                    compared.ranks[column + 1].get(id_),
                )

    def open_current(self) -> None:
        if self.selected_id is not None:
            self.opened.emit(self.selected_id)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.open_current()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for link in sorted(self.links(), key=lambda link: link.id == self.selected_id):
                self._draw_link(painter, link)
            compared = self.rankings.compared
            for column, reason in compared.waiting.items() if compared else ():
                self._draw_reason(painter, column, reason)

    def _draw_reason(self, painter: QPainter, column: int, reason: str) -> None:
        card = self.card(0, column)
        area = QRect(card.left(), 0, card.width(), self.viewport().height())
        painter.setPen(faded(self.palette()))
        flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
        painter.drawText(area, flags, printable(reason))

    def _draw_link(self, painter: QPainter, link: RankLink) -> None:
        """A line to or from below the list is dashed."""
        shown = self.rankings.rowCount()
        rows = [min(rank or shown + 1, shown + 1) - 1 for rank in (link.before, link.after)]
        left, right = (
            QRectF(self.card(rows[0], link.column)),
            QRectF(self.card(rows[1], link.column + 1)),
        )
        start, end = (
            QPointF(left.right(), left.center().y()),
            QPointF(right.left(), right.center().y()),
        )
        middle = (start.x() + end.x()) / 2
        path = QPainterPath(start)
        path.cubicTo(QPointF(middle, start.y()), QPointF(middle, end.y()), end)
        pen = QPen(faded(self.palette(), 0.25 if shown in rows else 0.5), em(self) / 14)
        if link.id == self.selected_id:
            pen = QPen(selection_tint(self.palette(), 1), em(self) / 6)
        if shown in rows:
            pen.setStyle(Qt.PenStyle.DashLine)
        painter.strokePath(path, pen)

    def _on_current(self, index: AnyIndex) -> None:
        if (hit := self.rankings.hit_at(index)) is not None:
            self.selected_id = hit.id
            self.viewport().update()
            self.chosen.emit()
