"""Draws a hit: as a card with its icon, name, folder, date, size and snippet, or as a row."""

from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from enum import IntEnum

from PySide6.QtCore import QPointF, QRect, QRectF
from PySide6.QtGui import QFont, QPainter, QPalette, QPen
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QStyleOptionViewItem

from lmdesk.app.browse import HighlightedText, ListedHit
from lmdesk.display import byte_size, counted, printable
from lmdesk.gui.search.file_icons import paint_icon
from lmdesk.gui.widgets.colours import TermColours, faded, selection_tint, series_colour
from lmdesk.gui.widgets.highlighted_line import draw_line, first_lines
from lmdesk.gui.widgets.plain_table import RIGHT, AnyIndex
from lmdesk.gui.widgets.text import bold

SNIPPET_LINES = 2
CARD_LINES = 3.1 + SNIPPET_LINES
_LONGEST_PLACE = 24


class HitColumn(IntEnum):
    NAME = 0
    FOLDER = 1
    MODIFIED = 2
    SIZE = 3
    RANK = 4


class HitDelegate(QStyledItemDelegate):
    """The painter of hits. ``score_of`` gives what a card shows at its top right, if anything."""

    def __init__(self, hit_at: Callable[[int], ListedHit], view: QAbstractItemView) -> None:
        super().__init__(view)
        self._hit_at, self._view = hit_at, view
        self.colours = TermColours()
        self.score_of: Callable[[ListedHit], str] = lambda listed: ""
        self.draws_cards = True

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        listed = self._hit_at(index.row())
        painter.save()
        painter.setClipRect(option.rect)
        self._paint_background(painter, option, index)
        painter.setPen(option.palette.color(QPalette.ColorRole.Text))
        if self.draws_cards:
            self._paint_card(painter, option, listed)
        else:
            self._paint_cell(painter, option, listed, HitColumn(index.column()))
        painter.restore()

    def _paint_background(
        self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex
    ) -> None:
        rect = option.rect
        # The view has painted a selected row in full colour, on which highlights would be lost.
        painter.fillRect(rect, option.palette.base())
        if self.draws_cards:
            painter.setPen(faded(option.palette, 0.12))
            painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        # Asked of the view, since the option's state would make the first hits wait for QStyle.
        has_focus = self._view.hasFocus()
        if self._view.selectionModel().isSelected(index):
            painter.fillRect(rect, selection_tint(option.palette, 0.24 if has_focus else 0.12))
            if index.column() == HitColumn.NAME and has_focus:
                edge = QRect(
                    rect.left(), rect.top(), option.fontMetrics.height() // 5, rect.height()
                )
                painter.fillRect(edge, selection_tint(option.palette, 1))
        elif has_focus and self._view.currentIndex() == index:
            painter.setPen(selection_tint(option.palette, 1))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))

    def _paint_card(
        self, painter: QPainter, option: QStyleOptionViewItem, listed: ListedHit
    ) -> None:
        line, font, faint = option.fontMetrics.height(), option.font, faded(option.palette)
        area = option.rect.adjusted(round(0.6 * line), round(0.4 * line), -line // 2, 0)
        icon = QRectF(area.left(), area.top(), 2.1 * line, 2.1 * line)
        paint_icon(painter, icon, listed.extension, font)
        if listed.relevance is not None:
            below = QRectF(icon.center().x() - 0.6 * line, icon.bottom() + line / 3, line, line)
            _paint_mark(painter, below, listed.relevance > 0)
        area.setLeft(round(icon.right() + 0.6 * line))
        first = QRect(area.left(), area.top(), area.width(), line)
        second = first.translated(0, round(1.08 * line))
        corner = QPointF(area.left(), area.top() + 2.25 * line)

        ink = painter.pen()
        painter.setPen(faint)
        facts = f"{date_text(listed.hit.modified)} · {byte_size(listed.hit.size)}"
        first = _right_end(painter, first, self.score_of(listed))
        second = _right_end(painter, second, facts)
        where = " · ".join([listed.folder.text, *remarks(listed)])
        draw_line(
            painter, second, HighlightedText(where, listed.folder.highlights), self.colours, font
        )
        if listed.hit.unread:
            slanted = QFont(font)
            slanted.setItalic(True)
            reason = HighlightedText(listed.hit.unread, ())
            first_lines(reason, self.colours, slanted, area.width(), SNIPPET_LINES).draw(
                painter, corner
            )

        painter.setPen(ink)
        used = draw_line(painter, first, listed.name, self.colours, bold(font)) + line * 2 // 3
        if first.width() - used > 5 * line:
            draw_line(painter, first.adjusted(used, 0, 0, 0), listed.title, self.colours, font)
        if not listed.hit.unread:
            layout = first_lines(listed.snippet, self.colours, font, area.width(), SNIPPET_LINES)
            layout.draw(painter, corner)

    def _paint_cell(
        self, painter: QPainter, option: QStyleOptionViewItem, listed: ListedHit, column: HitColumn
    ) -> None:
        line = option.fontMetrics.height()
        area = option.rect.adjusted(line // 3, 0, -line // 3, 0)
        if column is HitColumn.NAME:
            icon = QRectF(area.left(), area.center().y() - line / 2 + 1, line, line)
            paint_icon(painter, icon, listed.extension, option.font)
            area.setLeft(area.left() + line * 4 // 3)
            if listed.relevance is not None:
                area.setRight(area.right() - line)
                _paint_mark(
                    painter, QRectF(area.right(), icon.top(), line, line), listed.relevance > 0
                )
            draw_line(painter, area, listed.name, self.colours, option.font)
            return
        painter.setPen(faded(option.palette))
        if column is HitColumn.FOLDER:
            draw_line(painter, area, listed.folder, self.colours, option.font)
        else:
            painter.drawText(area, RIGHT, cell_text(listed, column))


def cell_text(listed: ListedHit, column: HitColumn) -> str:
    hit = listed.hit
    facts = date_text(hit.modified), byte_size(hit.size), f"{hit.rank:,}"
    return printable((listed.name.text, listed.folder.text, *facts)[column])


def remarks(listed: ListedHit) -> list[str]:
    copies = len(listed.copies)
    found = [
        listed.snippet.place[:_LONGEST_PLACE],
        f"+{counted(copies, 'copy', 'copies')}" if copies else "",
        "" if listed.relevance is None else "relevant" if listed.relevance > 0 else "not relevant",
    ]
    return [printable(one) for one in found if one]


def date_text(seconds: float) -> str:
    try:
        when = datetime.fromtimestamp(seconds)
    except (OSError, OverflowError, ValueError):
        # Windows has no local time before 1970.
        when = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)
    recent = {0: f"Today {when:%H:%M}", 1: "Yesterday"}
    return recent.get((date.today() - when.date()).days, f"{when.day} {when:%b %Y}")


def _right_end(painter: QPainter, row: QRect, text: str) -> QRect:
    """Writes the text at the end of the row, and gives what is left of that."""
    painter.drawText(row, RIGHT, text)
    taken = painter.fontMetrics().horizontalAdvance(text) + row.height() if text else 0
    return row.adjusted(0, 0, -taken, 0)


def _paint_mark(painter: QPainter, box: QRectF, is_relevant: bool) -> None:
    """A tick or a cross, drawn because not every font has them."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(series_colour(2 if is_relevant else 4), box.height() / 7))
    tick = [((0.3, 0.6), (0.5, 0.8), (0.9, 0.3))]
    cross = [((0.4, 0.3), (0.9, 0.8)), ((0.9, 0.3), (0.4, 0.8))]
    for stroke in tick if is_relevant else cross:
        painter.drawPolyline(
            [QPointF(box.left() + x * box.width(), box.top() + y * box.height()) for x, y in stroke]
        )
    painter.restore()
