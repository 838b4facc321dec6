"""Draws one hit: rank, title and score; path and date; the snippet with its highlights."""

from collections.abc import Callable, Sequence
from datetime import UTC, datetime, timedelta

from PySide6.QtCore import QPointF, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPalette, QPen, QTextLayout, QTextOption
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from lmdesk.app.browse import ListedHit
from lmdesk.app.explain import LogBase, narration
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.app.preview import HighlightedText
from lmdesk.display import printable
from lmdesk.gui.state.utf16 import utf16_highlights
from lmdesk.gui.widgets.colours import faded, highlight_format, selection_tint, series_colour
from lmdesk.gui.widgets.plain_table import AnyIndex
from lmdesk.gui.widgets.text import bold

_SNIPPET_LINES = 2
ROW_LINES = 3.1 + _SNIPPET_LINES
_LONGEST_PLACE = 24
_RIGHT = Qt.AlignmentFlag.AlignRight


class HitDelegate(QStyledItemDelegate):
    def __init__(self, hit_at: Callable[[int], ListedHit], parent: QWidget) -> None:
        super().__init__(parent)
        self._hit_at = hit_at
        self.terms: Sequence[str] = ()
        self.base = LogBase.E
        self.model = DEFAULT_MODEL

    def sizeHint(self, option: QStyleOptionViewItem, index: AnyIndex) -> QSize:
        line = option.fontMetrics.height()
        return QSize(line, round(line * ROW_LINES))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        listed = self._hit_at(index.row())
        hit, snippet, _, relevance = listed
        metrics, line = option.fontMetrics, option.fontMetrics.height()
        painter.save()
        self._paint_background(painter, option)
        margin = line // 2
        area = option.rect.adjusted(margin, round(0.4 * line), -margin, 0)
        rank_width = metrics.horizontalAdvance("0" * max(2, len(str(hit.rank))))
        painter.setPen(faded(option.palette))
        painter.drawText(QRect(area.left(), area.top(), rank_width, line), _RIGHT, str(hit.rank))
        if relevance is not None:
            _paint_mark(
                painter,
                QRect(area.left() + rank_width - line, area.top() + line, line, line),
                relevance > 0,
            )
            painter.setPen(faded(option.palette))
        area.setLeft(area.left() + rank_width + margin)

        row = QRect(area.left(), area.top(), area.width(), line)
        second_row = row.translated(0, line)
        _two_ends(
            painter,
            second_row,
            option.font,
            hit.id,
            " · ".join([*remarks(listed), _date(hit.modified)]),
        )
        painter.setPen(option.palette.color(QPalette.ColorRole.Text))
        _two_ends(
            painter,
            row,
            bold(option.font),
            hit.title,
            narration.score_text(hit.score, self.model, self.base),
        )
        layout = snippet_layout(snippet, self.terms, option.font, area.width())
        layout.draw(painter, QPointF(area.left(), area.top() + 2.2 * line))
        painter.restore()

    def _paint_background(self, painter: QPainter, option: QStyleOptionViewItem) -> None:
        rect = option.rect
        painter.setClipRect(rect)
        painter.setPen(faded(option.palette, 0.12))
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, selection_tint(option.palette))
            edge = QRect(rect.left(), rect.top(), option.fontMetrics.height() // 5, rect.height())
            painter.fillRect(edge, selection_tint(option.palette, 1))
        if option.state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(selection_tint(option.palette, 1))
            painter.drawRect(rect.adjusted(0, 0, -1, -1))


def remarks(listed: ListedHit) -> list[str]:
    copies = len(listed.copies)
    found = [
        listed.snippet.place[:_LONGEST_PLACE],
        f"+{copies:,} {'copy' if copies == 1 else 'copies'}" * bool(copies),
        "" if listed.relevance is None else "relevant" if listed.relevance > 0 else "not relevant",
    ]
    return [printable(one) for one in found if one]


def _paint_mark(painter: QPainter, box: QRect, is_relevant: bool) -> None:
    """A tick or a cross, drawn because not every font has them."""
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(series_colour(2 if is_relevant else 4), box.height() / 7))
    tick = [((0.3, 0.6), (0.5, 0.8), (0.9, 0.3))]
    cross = [((0.4, 0.3), (0.9, 0.8)), ((0.9, 0.3), (0.4, 0.8))]
    for stroke in tick if is_relevant else cross:
        painter.drawPolyline(
            [QPointF(box.left() + x * box.width(), box.top() + y * box.height()) for x, y in stroke]
        )


def snippet_layout(
    snippet: HighlightedText, terms: Sequence[str], font: QFont, width: int
) -> QTextLayout:
    """The snippet's first lines. If it is longer, it is cut and ends in an ellipsis."""
    layout = _lay_out(snippet, terms, font, width)
    if layout.lineCount() < _SNIPPET_LINES:
        return layout
    last = layout.lineAt(_SNIPPET_LINES - 1)
    units = layout.text().encode("utf-16-le")
    shown = units[: 2 * (last.textStart() + last.textLength())].decode("utf-16-le", "ignore")
    if len(shown) >= len(snippet.text):
        return layout
    if last.naturalTextWidth() + QFontMetrics(font).horizontalAdvance(" …") >= width:
        space = shown.rfind(" ", -20, -2)
        shown = shown[: space if space > 0 else -3]
    shown = shown.rstrip()
    kept = tuple(one for one in snippet.highlights if one.end <= len(shown))
    return _lay_out(HighlightedText(shown + " …", kept), terms, font, width)


def _lay_out(
    snippet: HighlightedText, terms: Sequence[str], font: QFont, width: int
) -> QTextLayout:
    layout = QTextLayout(printable(snippet.text), font)
    options = QTextOption()
    options.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(options)
    ranges = []
    for one in utf16_highlights(snippet):
        span = QTextLayout.FormatRange()
        span.start, span.length = one.start, one.end - one.start
        span.format = highlight_format(one.term, terms)
        ranges.append(span)
    layout.setFormats(ranges)
    metrics = QFontMetrics(font)
    layout.beginLayout()
    for number in range(_SNIPPET_LINES):
        line = layout.createLine()
        if not line.isValid():
            break
        line.setLineWidth(width)
        # A fallback font may be taller; the baselines stay evenly spaced.
        line.setPosition(QPointF(0, number * metrics.height() + metrics.ascent() - line.ascent()))
    layout.endLayout()
    return layout


def _two_ends(painter: QPainter, row: QRect, font: QFont, left: str, right: str) -> None:
    painter.setFont(font)
    metrics = QFontMetrics(font)
    room = row.width() - metrics.horizontalAdvance(right) - row.height()
    baseline = row.top() + metrics.ascent()
    elided = metrics.elidedText(printable(left), Qt.TextElideMode.ElideMiddle, room)
    painter.drawText(row.left(), baseline, elided)
    painter.drawText(row, _RIGHT, right)


def _date(seconds: float) -> str:
    try:
        return f"{datetime.fromtimestamp(seconds):%Y-%m-%d}"
    except (OSError, OverflowError, ValueError):
        # Windows has no local time before 1970.
        return f"{datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds):%Y-%m-%d}"
