"""The selected document under each method: a table, and charts of the same numbers."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import pyqtgraph
from PySide6.QtWidgets import QHBoxLayout, QWidget

from lmdesk.app.explain import Explanation, ExplanationTable, tables
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.colours import faded, term_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.term_table import TermTable
from lmdesk.gui.widgets.text import em, tooltip

_GROUP_WIDTH = 0.8
# More bars than this for one method would be too thin to see.
_MOST_TERMS = 4
_ONLY_THE_FIRST = "Only the first terms of the query are drawn. The table has them all."
_GREY_BAR = "A term has the colour of its row. The grey bar sums the rows that have no bar."
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class _Bar(NamedTuple):
    term: str | None
    top: float


class DocumentPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.explanations: Sequence[Explanation] = ()
        self._letters: list[str] = []
        self.table = TermTable("Each term under each method", fits_rows=False)
        self.probabilities = Plot("Chart of each term's probability under each method")
        self.contributions = Plot("Chart of what each term adds under each method")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(*[em(self, 0.25)] * 4)
        layout.addWidget(self.table, 14)
        layout.addWidget(self.probabilities, 5)
        layout.addWidget(self.contributions, 5)
        session.log_base_changed.connect(self._render)
        self.probabilities.theme_changed.connect(self._render)

    def show_explanations(self, letters: list[str], explanations: Sequence[Explanation]) -> None:
        self._letters, self.explanations = letters, explanations
        self._render()

    def _render(self) -> None:
        letters, base = self._letters, self._session.log_base
        self.table.show_table(
            tables.methods_table(self.explanations, letters, base)
            if letters
            else ExplanationTable((), ())
        )
        self.probabilities.start_over("P(w|d)")
        self.contributions.start_over("adds to the score")
        for plot in (self.probabilities, self.contributions):
            plot.item.getAxis("bottom").setTicks([list(enumerate(letters))])
            plot.item.setXRange(-0.5, len(letters) - 0.5, padding=0)
        charted = _charted_terms(self.explanations)
        self._draw_probabilities(charted)
        self._draw_contributions(charted)
        is_cut = any(term.term not in charted for one in self.explanations for term in one.terms)
        self.probabilities.setToolTip(tooltip(_ONLY_THE_FIRST) if is_cut else "")
        self.contributions.setToolTip(tooltip(_GREY_BAR))

    def _draw_probabilities(self, charted: set[str]) -> None:
        """On a logarithmic axis, since a held word and a missing one lie orders apart."""
        groups = [
            [
                _Bar(term.term, math.log10(term.p_document) if term.p_document else -math.inf)
                for term in one.terms
                if term.p_document is not None and term.term in charted
            ]
            for one in self.explanations
        ]
        floor = math.floor(min(_finite(groups), default=-2) - 0.2)
        top = math.ceil(max(_finite(groups), default=0))
        ticks = [
            (power, "10" + str(power).translate(_SUPERSCRIPTS)) for power in range(floor, top + 1)
        ]
        self.probabilities.item.getAxis("left").setTicks([ticks])
        self.probabilities.item.setYRange(floor, top, padding=0.08)
        self._draw_bars(self.probabilities, groups, floor, "0")

    def _draw_contributions(self, charted: set[str]) -> None:
        groups = []
        for one in self.explanations:
            convert = self._session.log_base.under(one.model).convert
            terms = [term for term in one.terms if term.term in charted]
            groups.append([_Bar(term.term, convert(term.contribution)) for term in terms])
            rest = [term.contribution for term in one.terms if term.term not in charted]
            rest += [extra.contribution for extra in one.extras]
            if rest:
                groups[-1].append(_Bar(None, convert(sum(rest))))
        low, high = min([0, *_finite(groups)]), max([0, *_finite(groups)])
        self.contributions.item.setYRange(low if low < high else -1, high, padding=0.08)
        self._draw_bars(self.contributions, groups, 0, "−∞")

    def _draw_bars(
        self, plot: Plot, groups: list[list[_Bar]], floor: float, impossible: str
    ) -> None:
        """A group for each method. A term has the colour of its row, and the rest is grey."""
        terms = [row.term for row in self.table.table.rows if row.term is not None]
        width = _GROUP_WIDTH / max([1, *map(len, groups)])
        for column, bars in enumerate(groups):
            for at, (term, top) in enumerate(bars):
                x = column + (at + 0.5 - len(bars) / 2) * width
                if math.isfinite(top):
                    brush = faded(self.palette()) if term is None else term_colour(term, terms)
                    plot.item.addItem(
                        pyqtgraph.BarGraphItem(
                            x=[x],
                            y0=[floor],
                            y1=[top],
                            width=0.9 * width,
                            brush=brush,
                            pen=pyqtgraph.mkPen(None),
                        )
                    )
                else:
                    label = pyqtgraph.TextItem(
                        impossible, plot.ink, anchor=(0.5, 1 if floor else 0)
                    )
                    label.setPos(x, floor)
                    plot.item.addItem(label)


def _charted_terms(explanations: Sequence[Explanation]) -> set[str]:
    """The first of the typed terms. Those that a model adds can be dozens."""
    typed = (term.term for one in explanations for term in one.terms if not term.is_added)
    return set(list(dict.fromkeys(typed))[:_MOST_TERMS])


def _finite(groups: list[list[_Bar]]) -> list[float]:
    return [bar.top for bars in groups for bar in bars if math.isfinite(bar.top)]
