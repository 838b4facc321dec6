"""How the top ranks change as one parameter runs over its range."""

import math
from collections.abc import Mapping
from functools import partial
from itertools import groupby

import pyqtgraph
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from lmdesk.app import compare
from lmdesk.app.compare import COLUMN_LETTERS, Sweep, Track
from lmdesk.app.models import Scale, parse_spec
from lmdesk.app.search import Results
from lmdesk.display import printable, significant
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.colours import faded, series_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.text import em, named, plain_label

_RANKS = 5


class SweepPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._request = session.tasks.new_request()
        self._rankings: Mapping[int, Results] = {}
        self._choices: list[tuple[int, str]] = []
        self._selected: str | None = None
        self._is_stale = False
        self._current = 0.0
        self.sweep: Sweep | None = None
        self.parameter = named(QComboBox(), "Parameter to sweep")
        self.parameter.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.note = plain_label(wrap=True)
        self.plot = Plot("Chart of the top ranks over the parameter's range")
        self.plot.item.invertY(True)
        side = QVBoxLayout()
        side.addWidget(self.parameter)
        side.addWidget(self.note)
        side.addStretch()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(*[em(self, 0.25)] * 4)
        layout.addLayout(side, 1)
        layout.addWidget(self.plot, 4)
        self.parameter.currentIndexChanged.connect(self._ask)
        self.plot.theme_changed.connect(self._draw)

    def follow(self, rankings: Mapping[int, Results]) -> None:
        """Offer the numeric parameters of these columns, keeping the choice if it is there."""
        chosen = self._choices[self.parameter.currentIndex()] if self._choices else None
        self._rankings, self._choices = rankings, []
        with QSignalBlocker(self.parameter):
            self.parameter.clear()
            for column, ranking in rankings.items():
                spec = parse_spec(ranking.model)
                for one in spec.parameters:
                    if one.scale is not None and not one.secondary:
                        self._choices.append((column, one.name))
                        self.parameter.addItem(
                            f"{one.symbol} of {COLUMN_LETTERS[column]}, {spec.model.title}"
                        )
            if chosen in self._choices:
                self.parameter.setCurrentIndex(self._choices.index(chosen))
        self.parameter.setEnabled(bool(self._choices))
        self.note.setText(
            "Each line is a document. Where two cross, they swap ranks."
            if self._choices
            else "None of these methods has a parameter. Try Dirichlet or Jelinek-Mercer."
        )
        self._ask()

    def highlight(self, id_: str | None) -> None:
        self._selected = id_
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._ask()

    def _ask(self) -> None:
        workspace = self._session.workspace
        # A sweep is forty searches, so it waits until it can be seen.
        self._is_stale = not self.isVisible()
        if workspace is None or not self._choices or self._is_stale:
            self._request.forget()
            self._show(0, None)
            return
        column, name = self._choices[self.parameter.currentIndex()]
        ranking = self._rankings[column]
        all_words = self._session.preferences.all_words
        request = partial(
            compare.sweep, workspace, ranking.query, ranking.model, name, _RANKS, all_words
        )
        self._request.ask(request, partial(self._show, float(ranking.parameters[name])))

    def _show(self, current: float, sweep: Sweep | None) -> None:
        self._current, self.sweep = current, sweep
        self._draw()

    def _draw(self) -> None:
        sweep = self.sweep
        parameter = parse_spec(sweep.model).parameter(sweep.parameter) if sweep else None
        self.plot.start_over("rank")
        if sweep is None or parameter is None or parameter.scale is None:
            return
        scale, item = parameter.scale, self.plot.item
        item.getAxis("left").setTicks([[(rank, str(rank)) for rank in range(1, sweep.k + 1)]])
        item.getAxis("bottom").setTicks(
            [[(scale.fraction_of(one), significant(one)) for one in _ticks(scale)]]
        )
        item.setXRange(0, 1, padding=0.02)
        item.setYRange(0.1, sweep.k + 0.4, padding=0)
        positions = [scale.fraction_of(value) for value in sweep.values]
        marker = self.plot.pen(faded(self.palette()), is_dashed=True)
        item.addItem(pyqtgraph.InfiniteLine(scale.fraction_of(self._current), pen=marker))
        for number, track in enumerate(sweep.tracks):
            self._draw_track(track, number, positions, sweep.k)
        self.note.setText(
            "Each line is a document. Where two cross, they swap ranks. "
            f"The dashed line is {parameter.label} = {significant(self._current)}."
        )

    def _draw_track(self, track: Track, number: int, positions: list[float], k: int) -> None:
        ranks = [min(rank or k + 1, k + 1) for rank in track.ranks]
        width = 1 / (4 if track.id == self._selected else 9)
        self.plot.item.plot(
            positions,
            ranks,
            pen=self.plot.pen(series_colour(number), width),
            antialias=True,
        )
        # The name goes on the longest level stretch, which no other line can share.
        stretches = [
            list(run) for rank, run in groupby(range(len(ranks)), ranks.__getitem__) if rank <= k
        ]
        stretch = max(stretches, key=len)
        start, end = positions[stretch[0]], positions[stretch[-1]]
        room = max((end - start) * self.plot.width() * 0.9, em(self, 3.5))
        name = self.fontMetrics().elidedText(
            printable(track.title), Qt.TextElideMode.ElideRight, round(room)
        )
        middle = (start + end) / 2
        label = pyqtgraph.TextItem(name, self.plot.ink, anchor=(middle, 0.9))
        label.setPos(start + middle * (end - start), ranks[stretch[0]])
        label.setZValue(1)
        self.plot.item.addItem(label)


def _ticks(scale: Scale) -> list[float]:
    if scale.logarithmic:
        powers = range(math.ceil(math.log10(scale.low)), math.floor(math.log10(scale.high)) + 1)
        return [10.0**power for power in powers]
    steps = (round(scale.high * step / 5, 0 if scale.is_whole else 1) for step in range(1, 5))
    return sorted({scale.low, *(step for step in steps if step > scale.low), scale.high})
