"""Colours that hold in light and dark themes."""

from collections.abc import Sequence
from typing import NamedTuple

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


class TermColours(NamedTuple):
    """How a query's ``terms`` are highlighted. Those that a model ``added`` are fainter."""

    terms: Sequence[str] = ()
    added: Sequence[str] = ()

    def colour(self, term: str, opacity: float = 1) -> QColor:
        return term_colour(term, self.terms, 0.4 * opacity if term in self.added else opacity)

    def format(self, term: str, *, is_current: bool = False) -> QTextCharFormat:
        """A typed word is bold as well as tinted, so that colour is not the only cue."""
        style = QTextCharFormat()
        style.setBackground(self.colour(term, 0.35))
        if term not in self.added:
            style.setFontWeight(QFont.Weight.Bold)
        if is_current:
            style.setBackground(term_colour(term, self.terms))
            style.setForeground(QColor("black"))
        return style


def faded(palette: QPalette, opacity: float = 0.65) -> QColor:
    colour = palette.color(QPalette.ColorRole.Text)
    colour.setAlphaF(opacity)
    return colour


def selection_tint(palette: QPalette, opacity: float = 0.18) -> QColor:
    """Light enough that text and highlights keep their own colours on it."""
    colour = palette.color(QPalette.ColorGroup.Active, QPalette.ColorRole.Highlight)
    # Where Windows names no accent colour Qt has none, and that would be painted solid black.
    if not colour.isValid():
        colour = QColor("#0078d4")
    colour.setAlphaF(opacity)
    return colour
