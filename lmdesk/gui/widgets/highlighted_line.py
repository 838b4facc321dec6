"""Lays out and draws users' text with its highlights, for the painters of lists and tables."""

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QTextLayout, QTextOption

from lmdesk.app.browse import Highlight, HighlightedText
from lmdesk.display import printable
from lmdesk.gui.state.utf16 import utf16_highlights
from lmdesk.gui.widgets.colours import TermColours


def draw_line(
    painter: QPainter, box: QRect, text: HighlightedText, colours: TermColours, font: QFont
) -> int:
    """On one line, without its middle if it is too long. Gives the width that it took."""
    metrics = QFontMetrics(font)
    shown = _elided(text, metrics, box.width())
    layout = _lay_out(shown, colours, font, 10 * box.width(), 1)
    width = round(layout.lineAt(0).naturalTextWidth()) if layout.lineCount() else 0
    painter.save()
    painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
    layout.draw(painter, QPointF(box.left(), box.top() + (box.height() - metrics.height()) / 2))
    painter.restore()
    return width


def first_lines(
    text: HighlightedText, colours: TermColours, font: QFont, width: int, lines: int
) -> QTextLayout:
    """If the text is longer, it is cut and ends in an ellipsis."""
    layout = _lay_out(text, colours, font, width, lines)
    if layout.lineCount() < lines:
        return layout
    last = layout.lineAt(lines - 1)
    units = layout.text().encode("utf-16-le")
    shown = units[: 2 * (last.textStart() + last.textLength())].decode("utf-16-le", "ignore")
    if len(shown) >= len(text.text):
        return layout
    if last.naturalTextWidth() + QFontMetrics(font).horizontalAdvance(" …") >= width:
        space = shown.rfind(" ", -20, -2)
        shown = shown[: space if space > 0 else -3]
    shown = shown.rstrip()
    kept = tuple(one for one in text.highlights if one.end <= len(shown))
    return _lay_out(HighlightedText(shown + " …", kept), colours, font, width, lines)


def _elided(text: HighlightedText, metrics: QFontMetrics, width: int) -> HighlightedText:
    whole = printable(text.text)
    # Highlights are bold, and so wider.
    extra = sum(metrics.horizontalAdvance(whole[s:e]) for s, e, _ in text.highlights) // 8
    room = width - extra
    shown = metrics.elidedText(whole, Qt.TextElideMode.ElideMiddle, room)
    if shown == whole:
        return text
    head = next(
        (at for at, pair in enumerate(zip(shown, whole, strict=False)) if pair[0] != pair[1]), 0
    )
    shift = len(shown) - len(whole)
    kept = [one for one in text.highlights if one.end <= head]
    kept += [
        Highlight(start + shift, end + shift, term)
        for start, end, term in text.highlights
        if start + shift > head
    ]
    return HighlightedText(shown, tuple(kept))


def _lay_out(
    text: HighlightedText, colours: TermColours, font: QFont, width: int, lines: int
) -> QTextLayout:
    layout = QTextLayout(printable(text.text), font)
    options = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
    options.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(options)
    ranges = []
    for one in utf16_highlights(text):
        span = QTextLayout.FormatRange()
        span.start, span.length = one.start, one.end - one.start
        span.format = colours.format(one.term)
        ranges.append(span)
    layout.setFormats(ranges)
    metrics = QFontMetrics(font)
    layout.beginLayout()
    for number in range(lines):
        line = layout.createLine()
        if not line.isValid():
            break
        line.setLineWidth(width)
        # A fallback font may be taller; the baselines stay evenly spaced.
        line.setPosition(QPointF(0, number * metrics.height() + metrics.ascent() - line.ascent()))
    layout.endLayout()
    return layout
