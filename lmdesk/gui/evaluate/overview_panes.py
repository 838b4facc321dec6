"""Every model's precision against recall, and its figures on short and long queries."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lmdesk.app.evaluate import MEASURES, RECALL_LEVELS, Evaluation, reports
from lmdesk.app.models import model_title
from lmdesk.display import fixed
from lmdesk.gui.evaluate.table import Cell, Column, TextTable
from lmdesk.gui.widgets.colours import series_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.text import elided, em, plain_label, tooltip

_LEGEND_ROOM = 0.4
# So that colour is not the only cue.
_SYMBOLS = ("o", "s", "t1", "d", "+", "x", "t")


class PrecisionPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._evaluation: Evaluation | None = None
        self._selected = 0
        self.plot = Plot("Chart of each model's precision against recall")
        self._legend = self.plot.item.addLegend(offset=(-1, 1), verSpacing=-em(self, 0.3))
        note = plain_label(
            "Go down the hits. Recall is the share of the relevant files that you have seen so "
            "far, and precision the share of what you have seen that is relevant.\n\n"
            "The higher a line, the better the model.",
            wrap=True,
        )
        note.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QHBoxLayout(self)
        layout.addWidget(note, 1)
        layout.addWidget(self.plot, 3)
        self.plot.theme_changed.connect(self._draw)

    def show_curves(self, evaluation: Evaluation, selected: int) -> None:
        self._evaluation, self._selected = evaluation, selected
        self._draw()

    def _draw(self) -> None:
        self.plot.start_over("precision", "recall")
        if self._evaluation is None:
            return
        results = self._evaluation.results
        self._legend.setLabelTextColor(self.plot.ink)
        for at, result in enumerate(results):
            colour, is_selected = series_colour(at), at == self._selected
            curve = self.plot.item.plot(
                RECALL_LEVELS,
                result.precisions,
                # The legend reads markup, and this escapes it.
                name=tooltip(elided(self, model_title(result.model), 9)),
                pen=self.plot.pen(colour, 1 / (6 if is_selected else 12)),
                symbol=_SYMBOLS[at % len(_SYMBOLS)],
                symbolSize=em(self, 0.5),
                symbolBrush=colour,
                symbolPen=None,
                antialias=True,
            )
            curve.setZValue(is_selected)
        highest = max(result.precisions[0] for result in results) or 1
        self.plot.item.getAxis("bottom").setTicks([[(one, f"{one:g}") for one in RECALL_LEVELS]])
        self.plot.item.setRange(xRange=(0, 1 + _LEGEND_ROOM), yRange=(0, highest), padding=0.03)


class LengthsPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.caption = plain_label(wrap=True)
        self.table = TextTable("Each model on short and on long queries")
        layout = QVBoxLayout(self)
        layout.addWidget(self.caption)
        layout.addWidget(self.table, 1)

    def show_lengths(self, evaluation: Evaluation, measure: str) -> None:
        groups, results = evaluation.groups, evaluation.results
        self.caption.setText(
            f"{MEASURES[measure].title} on the shorter and the longer half of the queries. A model "
            "that suits a few keywords may not suit a sentence. Stop words are not counted."
            if groups
            else "All the queries have the same number of words, so there is nothing to split."
        )
        columns = [Column("Model", "", False, True)]
        rows = [
            [Cell(model_title(one.model), colour=series_colour(at))]
            for at, one in enumerate(results)
        ]
        for group in groups:
            columns.append(Column(reports.group_title(group), MEASURES[measure].help, is_wide=True))
            means = [result.mean(measure, group.places) for result in results]
            for row, mean in zip(rows, means, strict=True):
                row.append(Cell(fixed(mean), is_bold=mean == max(means)))
        self.table.fill(columns, rows if groups else [])
