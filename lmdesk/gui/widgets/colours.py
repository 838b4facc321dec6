"""Colours that hold in light and dark themes."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QFont, QPalette, QTextCharFormat

# After Okabe and Ito, whose colours stay apart for most colour-blind people.
_SERIES = ("#e69f00", "#3f9fe0", "#009e73", "#cc79a7", "#d55e00", "#8f7be0", "#b5a900", "#7f8c99")


def series_colour(position: int, opacity: float = 1) -> QColor:
    colour = QColor(_SERIES[position % len(_SERIES)])
    colour.setAlphaF(opacity)
    return colour


def term_colour(term: str, terms: Sequence[str], opacity: float = 1) -> QColor:
    """A term's colour follows its place in the query, so it is the same in every view."""
    return series_colour(terms.index(term) if term in terms else -1, opacity)


def highlight_format(term: str, terms: Sequence[str]) -> QTextCharFormat:
    """Bold as well as tinted, so that colour is not the only cue."""
    style = QTextCharFormat()
    style.setBackground(term_colour(term, terms, 0.35))
    style.setFontWeight(QFont.Weight.Bold)
    return style


def faded(palette: QPalette, opacity: float = 0.65) -> QColor:
    colour = palette.color(QPalette.ColorRole.Text)
    colour.setAlphaF(opacity)
    return colour


def selection_tint(palette: QPalette, opacity: float = 0.18) -> QColor:
    """Light enough that text and highlights keep their own colours on it."""
    colour = palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Highlight)
    colour.setAlphaF(opacity)
    return colour
