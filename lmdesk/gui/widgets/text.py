"""Puts users' text into widgets as text. Left to itself, Qt guesses that ``<b>`` is markup."""

import html
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QLabel, QSizePolicy, QToolButton, QWidget

from lmdesk.display import printable

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """Give a control the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def hinted(widget: Widget, hint: str) -> Widget:
    widget.setToolTip(tooltip(hint))
    return widget


def tool_button(text: str, purpose: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    return named(hinted(button, purpose), purpose)


def plain_label(text: str = "", *, wrap: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    if wrap:
        label.setWordWrap(True)
        # A long unbroken name is clipped; it must not force the window wider.
        label.setMinimumWidth(1)
    return label


def heading(text: str = "", scale: float = 1) -> QLabel:
    label = plain_label(text)
    label.setFont(bold(label.font(), scale))
    return label


def bold(font: QFont, scale: float = 1) -> QFont:
    changed = QFont(font)
    changed.setBold(True)
    if font.pointSizeF() > 0:
        changed.setPointSizeF(font.pointSizeF() * scale)
    return changed


def tooltip(*lines: str) -> str:
    return "<qt>" + "<br>".join(html.escape(printable(line)) for line in lines) + "</qt>"


def without_mnemonic(text: str) -> str:
    """For a button or a menu entry, where & would underline the next letter."""
    return printable(text).replace("&", "&&")


def em(widget: QWidget, count: float = 1) -> int:
    """A length in lines of the widget's text, so that layouts follow the font and the scale."""
    return round(widget.fontMetrics().height() * count)


def elided(widget: QWidget, text: str, ems: float) -> str:
    """The text with its middle left out, if it is wider than this."""
    mode = Qt.TextElideMode.ElideMiddle
    return widget.fontMetrics().elidedText(printable(text), mode, em(widget, ems))


class ElidedLabel(QLabel):
    """One line that gives way when room is short, with the whole text as its tooltip."""

    def __init__(self) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.full_text = ""

    def set_text(self, text: str) -> None:
        self.full_text = printable(text)
        self.setToolTip(tooltip(text) if text else "")
        self._elide()

    def resizeEvent(self, event: object) -> None:
        self._elide()

    def _elide(self) -> None:
        width = self.contentsRect().width()
        self.setText(
            self.fontMetrics().elidedText(self.full_text, Qt.TextElideMode.ElideRight, width)
        )
