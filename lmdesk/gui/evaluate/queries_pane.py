"""One model against the baseline, query by query."""

from typing import Any

import pyqtgraph
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from lmdesk.app.evaluate import MEASURES, Evaluation, Topic
from lmdesk.app.models import model_title
from lmdesk.display import fixed
from lmdesk.gui.evaluate.table import Cell, Column, TextTable
from lmdesk.gui.widgets.colours import faded, series_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.text import ElidedLabel


class QueriesPane(QWidget):
    # A query, and the models to show it under.
    opened = Signal(str, list)

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[Topic, float, float]] = []
        self._models: list[str] = []
        self._position, self._title = 0, ""
        self.caption = ElidedLabel()
        self.table = TextTable("Each query's figures")
        self.table.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.plot = Plot("Chart of each query's difference from the baseline")
        layout = QGridLayout(self)
        layout.addWidget(self.caption, 0, 0, 1, 2)
        layout.addWidget(self.table, 1, 0)
        layout.addWidget(self.plot, 1, 1)
        layout.setColumnStretch(0, 3)
        layout.setColumnStretch(1, 2)
        self.table.clicked.connect(lambda index: self._open(index.row()))
        self.table.entered_row.connect(self._open)
        self.table.row_changed.connect(self._draw)
        self.plot.theme_changed.connect(self._draw)
        self.plot.item.scene().sigMouseClicked.connect(self._on_plot_clicked)

    def show_queries(self, evaluation: Evaluation, selected: int, measure: str) -> None:
        """With the baseline ``selected``, the model after it is shown."""
        results, self._title = evaluation.results, MEASURES[measure].title
        self._position = min(max(1, selected), len(results) - 1)
        result = results[self._position]
        self._rows = evaluation.differences(result, measure)
        self._models = list(dict.fromkeys([results[0].model, result.model]))
        names = " against ".join(map(model_title, reversed(self._models)))
        self.caption.set_text(f"{names}, by {self._title}. Click a query to open it in Compare.")
        columns = (
            Column("Query", "", False, True),
            Column("Baseline", MEASURES[measure].help),
            Column("This model", MEASURES[measure].help),
            Column("Difference", "Above 0, this model does better than the baseline."),
        )
        rows = [
            (
                Cell(topic.text, topic.text),
                *(Cell(fixed(one)) for one in (theirs, ours)),
                Cell(fixed(ours - theirs, signed=True)),
            )
            for topic, theirs, ours in self._rows
        ]
        self.table.fill(columns, rows)
        self._draw()

    def _draw(self) -> None:
        self.plot.start_over("difference", "queries, from best gain to worst loss")
        item, leads = self.plot.item, [ours - theirs for _, theirs, ours in self._rows]
        if not leads:
            return
        # A bar above the line has this model's colour, and one below it the baseline's.
        brushes = [series_colour(self._position if lead > 0 else 0) for lead in leads]
        item.addItem(
            pyqtgraph.BarGraphItem(
                x=range(len(leads)), height=leads, width=0.9, brushes=brushes, pen=(0, 0, 0, 0)
            )
        )
        item.addLine(y=0, pen=faded(self.palette(), 0.4))
        if self.table.row >= 0:
            pen = self.plot.pen(self.plot.ink, is_dashed=True)
            item.addLine(x=self.table.row, pen=pen)
        reach = max(map(abs, leads)) or 1
        item.getAxis("bottom").setTicks([[]])
        item.setRange(xRange=(-0.5, len(leads) - 0.5), yRange=(-reach, reach), padding=0.04)

    def _on_plot_clicked(self, event: Any) -> None:
        view = self.plot.item.getViewBox()
        row = round(view.mapSceneToView(event.scenePos()).x())
        if view.sceneBoundingRect().contains(event.scenePos()) and 0 <= row < len(self._rows):
            self.table.go_to(row)
            self._open(row)

    def _open(self, row: int) -> None:
        self.opened.emit(self._rows[row][0].as_query, self._models)
