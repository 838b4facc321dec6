"""Counts of counts, and the estimates of what each count is worth, as a table and a chart."""

import math

from PySide6.QtCore import Qt

from lmdesk.app.ngrams import LARGEST_COUNT, CountOfCounts, Report, reports
from lmdesk.gui.language.page import LanguagePage, Work
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.language.table_view import TableView
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.colours import faded, series_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import em

# The columns of the estimates, each with the shape of its points, since colour is not enough.
_SHAPES = {2: "o", 3: "s", 4: "t1", 5: "d", 6: "t"}
_COLOURS = {column: at for at, column in enumerate(_SHAPES)}
# The chart gives way to the table up to this width, so that no figure is cut off.
_WIDEST_TABLE_EMS = 46


class CountsPage(LanguagePage[CountOfCounts]):
    def __init__(self, session: Session, subject: Subject) -> None:
        self.view = TableView("Counts of counts")
        self.plot = Plot("Chart of the estimated counts against the counts that were seen")
        panes = remembered_splitter(
            session.preferences, "counts", Qt.Orientation.Horizontal, (self.view, 3), (self.plot, 2)
        )
        super().__init__(session, subject, panes)
        self._legend = self.plot.item.addLegend(offset=(em(self), em(self, 0.5)))
        self.setFocusProxy(self.view)
        self.plot.theme_changed.connect(lambda: self._draw(self.table) if self.table else None)

    def work(self, choice: Choice) -> Work[CountOfCounts]:
        return lambda corpus, report: corpus.count_of_counts(choice.unit, choice.order, report)

    def present(self, result: CountOfCounts, choice: Choice) -> Report:
        table = reports.counts_table(result, choice.unit, choice.order)
        self.view.show_table(table, colours=_COLOURS)
        self.view.setMinimumWidth(min(self.view.needed_width, em(self, _WIDEST_TABLE_EMS)))
        self._draw(table)
        return table

    def _draw(self, table: Report) -> None:
        item, counts = self.plot.item, list(range(LARGEST_COUNT + 1))
        self.plot.start_over("count expected in new text", "count seen, r")
        self._legend.setLabelTextColor(self.plot.ink)
        item.getAxis("bottom").setTicks([[(r, str(r)) for r in counts]])
        dashed = self.plot.pen(faded(self.palette()), is_dashed=True)
        item.plot(counts, counts, pen=dashed, name="as seen")
        for column, shape in _SHAPES.items():
            if all(row[column] is None for row in table.rows):
                continue
            colour = series_colour(_COLOURS[column])
            item.plot(
                counts,
                [math.nan if row[column] is None else row[column] for row in table.rows],
                name=table.columns[column].title,
                connect="finite",
                antialias=True,
                pen=self.plot.pen(colour, 1 / 9),
                symbol=shape,
                symbolSize=em(self, 0.5),
                symbolBrush=colour,
                symbolPen=None,
            )
