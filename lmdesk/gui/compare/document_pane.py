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
from lmdesk.gui.widgets.text import em

_GROUP_WIDTH = 0.8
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
        self._draw_probabilities()
        self._draw_contributions()

    def _draw_probabilities(self) -> None:
        """On a logarithmic axis, since a held word and a missing one lie orders apart."""
        groups = [
            [
                _Bar(term.term, math.log10(term.p_document) if term.p_document else -math.inf)
                for term in one.terms
                if term.p_document is not None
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

    def _draw_contributions(self) -> None:
        groups = []
        for one in self.explanations:
            convert = self._session.log_base.under(one.model).convert
            groups.append([_Bar(term.term, convert(term.contribution)) for term in one.terms])
            groups[-1] += [_Bar(None, convert(extra.contribution)) for extra in one.extras]
        low, high = min([0, *_finite(groups)]), max([0, *_finite(groups)])
        self.contributions.item.setYRange(low if low < high else -1, high, padding=0.08)
        self._draw_bars(self.contributions, groups, 0, "−∞")

    def _draw_bars(
        self, plot: Plot, groups: list[list[_Bar]], floor: float, impossible: str
    ) -> None:
        """A group for each method. A term has the colour of its row, and an extra is grey."""
        terms = [row.term for row in self.table.table.rows if row.term is not None]
        for column, bars in enumerate(groups):
            width = _GROUP_WIDTH / max(1, len(bars))
            for at, (term, top) in enumerate(bars):
                x = column - _GROUP_WIDTH / 2 + (at + 0.5) * width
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


def _finite(groups: list[list[_Bar]]) -> list[float]:
    return [bar.top for bars in groups for bar in bars if math.isfinite(bar.top)]
