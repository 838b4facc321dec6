"""A still pyqtgraph plot in the system's colours."""

from typing import Any

import pyqtgraph
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QPalette, QPen
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lmdesk.gui.widgets.colours import faded
from lmdesk.gui.widgets.text import em


class Plot(QWidget):
    """A still plot.

    ``item`` is the PlotItem. Its titles and labels are markup: never give them users' text.
    """

    theme_changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self._view = pyqtgraph.PlotWidget(enableMenu=False)
        self._view.setAntialiasing(True)
        self._view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.item: Any = self._view.getPlotItem()
        self.item.setMouseEnabled(False, False)
        self.item.hideButtons()
        # Only now: once an axis has a label, this call itself works out a prefix.
        for side in ("left", "bottom"):
            self.item.getAxis(side).enableAutoSIPrefix(False)
        self.item.layout.setContentsMargins(1, em(self, 0.5), em(self, 0.5), 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._view)

    @property
    def ink(self) -> QColor:
        return self.palette().color(QPalette.ColorRole.Text)

    def pen(self, colour: QColor, ems: float = 1 / 16, *, is_dashed: bool = False) -> QPen:
        """pyqtgraph counts a width in the screen's own pixels, which are small on a dense one."""
        style = Qt.PenStyle.DashLine if is_dashed else Qt.PenStyle.SolidLine
        width = ems * em(self) * self.devicePixelRatio()
        pen: QPen = pyqtgraph.mkPen(colour, width=width, style=style)
        return pen

    def start_over(self, left: str, bottom: str = "") -> None:
        self.item.clear()
        self._view.setBackground(self.palette().color(QPalette.ColorRole.Base))
        for side, label in (("left", left), ("bottom", bottom)):
            axis = self.item.getAxis(side)
            axis.setPen(faded(self.palette(), 0.4))
            axis.setTextPen(self.ink)
            axis.setLabel(label or None, color=self.ink.name())

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.theme_changed.emit()
