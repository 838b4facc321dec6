"""A scroll bar with a tick for each hit."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollBar, QStyle, QStyleOptionSlider

from lmdesk.gui.widgets.colours import TermColours, faded
from lmdesk.gui.widgets.text import em


class HitScrollBar(QScrollBar):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.setAccessibleName("Place in the document")
        self.ticks: list[tuple[float, QColor]] = []

    def show_hits(self, hits: Sequence[tuple[float, str]], colours: TermColours) -> None:
        """Each hit is a fraction of the document, and its term."""
        self.ticks = [(fraction, colours.colour(term)) for fraction, term in hits]
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        groove, handle = (
            self.style().subControlRect(QStyle.ComplexControl.CC_ScrollBar, option, part, self)
            for part in (QStyle.SubControl.SC_ScrollBarGroove, QStyle.SubControl.SC_ScrollBarSlider)
        )
        height, inset = max(2, em(self, 0.12)), groove.width() * 0.2
        with QPainter(self) as painter:
            for fraction, colour in self.ticks:
                top = groove.top() + fraction * (groove.height() - height)
                painter.fillRect(
                    QRectF(groove.left() + inset, top, groove.width() - 2 * inset, height), colour
                )
            # Many ticks would hide the handle.
            if self.ticks and self.maximum():
                painter.setPen(faded(self.palette()))
                painter.drawRect(handle.adjusted(0, 0, -1, -1))
