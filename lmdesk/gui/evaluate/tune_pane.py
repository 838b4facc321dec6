"""Sweeps the selected model's parameters, or trains it, and keeps the winner."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QStackedWidget,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.evaluate import MEASURES, reports
from lmdesk.app.models import ModelSpec, model_title, save_preset
from lmdesk.app.tune import Curve, Tuning, is_learned, main_parameters, sweepable
from lmdesk.display import fixed, printable, significant
from lmdesk.gui.evaluate.table import Cell, Column, TextTable
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.colours import faded, series_colour
from lmdesk.gui.widgets.plot import Plot
from lmdesk.gui.widgets.text import elided, em, hinted, named, plain_label, without_mnemonic

_WEIGHT_COLUMNS = (
    Column("Feature", "Another model's score, or a count.", False, True),
    Column("Learned weight", "What one standard deviation of the feature adds to the score."),
)
_CROSS_VALIDATION = (
    "Settings always look good on the queries that chose them. Cross-validation chooses them "
    "on most of the queries and measures them on the rest, in turns."
)
# The room for a word, such as auto, beside a parameter's numbers.
_WORD_STEP = 0.12
_LABEL_ROOM = 0.07


class TunePane(QWidget):
    # The model, and the keys to sweep.
    wanted = Signal(object, list)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._spec: ModelSpec | None = None
        self._invitation = ""
        self.tuning: Tuning | None = None
        # Kept while other models' rows are looked at, the newest first.
        self._tunings: list[Tuning] = []
        self.parameters = named(QComboBox(), "Parameters to tune")
        self.start = QPushButton()
        self.note = hinted(plain_label(wrap=True), _CROSS_VALIDATION)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setMinimumHeight(1)
        self.name = named(QLineEdit(), "Name of the preset")
        self.save = hinted(QPushButton("Save as a preset"), "It then appears in every model list.")
        self.curves = named(QTabBar(autoHide=True, expanding=False), "Parameter to plot")
        self.plot = Plot("Chart of the measure against the parameter")
        self.weights = TextTable("Learned weights")
        self._pages = QStackedWidget()
        self._lay_out()
        self.start.clicked.connect(
            lambda: self.wanted.emit(self._spec, self.parameters.currentData())
        )
        self.save.clicked.connect(self._save)
        self.name.returnPressed.connect(self.save.click)
        self.curves.currentChanged.connect(self._draw)
        self.plot.theme_changed.connect(self._draw)
        self._show(None)

    def _lay_out(self) -> None:
        left, right = QVBoxLayout(), QVBoxLayout()
        top, bottom = QHBoxLayout(), QHBoxLayout()
        for row, wide, button in (
            (top, self.parameters, self.start),
            (bottom, self.name, self.save),
        ):
            row.addWidget(wide, 1)
            row.addWidget(button)
        left.addLayout(top)
        left.addWidget(self.note, 1)
        left.addLayout(bottom)
        for page in (QWidget(), self.plot, self.weights):
            self._pages.addWidget(page)
        right.setSpacing(0)
        right.addWidget(self.curves)
        right.addWidget(self._pages, 1)
        layout = QHBoxLayout(self)
        layout.addLayout(left, 4)
        layout.addLayout(right, 5)

    def follow_model(self, spec: ModelSpec) -> None:
        if spec == self._spec:
            return
        self._spec, learns = spec, is_learned(spec)
        main, title = main_parameters(spec), model_title(str(spec))
        self.parameters.clear()
        if learns:
            self.parameters.addItem("Weights", [])
        elif len(main) > 1:
            self.parameters.addItem(", ".join(one.symbol for one in main), [p.name for p in main])
        for one in dict.fromkeys([*main, *sweepable(spec)]):
            label = f"Weights and {one.label}" if learns else one.label
            self.parameters.addItem(label, [one.name])
        verb = "Train" if learns else "Tune"
        self.start.setText(f"{verb} {without_mnemonic(elided(self, spec.model.title, 10))}")
        self.start.setEnabled(self.parameters.count() > 0)
        if learns:
            self._invitation = f"{title} learns from these queries how to weigh other models."
        elif self.parameters.count():
            self._invitation = (
                f"Tuning tries {title} with many settings on these queries, and finds the best."
            )
        else:
            self._invitation = f"{title} has no parameter to tune."
        self._show(next((one for one in self._tunings if spec in (one.model, one.best)), None))

    @property
    def has_tunings(self) -> bool:
        return bool(self._tunings)

    def show_tuning(self, tuning: Tuning) -> None:
        self._tunings.insert(0, tuning)
        self._show(tuning)

    def forget_tunings(self) -> None:
        self._tunings = []
        self._show(None)

    def _show(self, tuning: Tuning | None) -> None:
        self.tuning = tuning
        while self.curves.count():
            self.curves.removeTab(0)
        for widget in (self.name, self.save):
            widget.setVisible(tuning is not None and bool(tuning.curves))
        if tuning is None:
            self.note.setText(printable(f"{self._invitation} For another model, select its row."))
            self._pages.setCurrentIndex(0)
            return
        self.note.setText(printable(reports.tuning_verdict(tuning, model_title)))
        self.name.setText(f"tuned {tuning.best.name}")
        for curve in tuning.curves:
            self.curves.addTab(curve.parameter.label)
        rows = [(Cell(label), Cell(fixed(one, signed=True))) for label, one in tuning.weights]
        self.weights.fill(_WEIGHT_COLUMNS, rows)
        self._pages.setCurrentWidget(self.plot if tuning.curves else self.weights)
        self._draw()

    def _draw(self) -> None:
        tuning, item = self.tuning, self.plot.item
        if tuning is None or not tuning.curves or self.curves.currentIndex() < 0:
            return
        curve = tuning.curves[self.curves.currentIndex()]
        self.plot.start_over(MEASURES[tuning.measure].title, curve.parameter.label)
        positions, colour = _positions(curve), series_colour(1)
        numbers = sum(not isinstance(value, str) for value in curve.values)
        pen = self.plot.pen(colour, 1 / 9)
        item.plot(positions[:numbers], curve.means[:numbers], pen=pen, antialias=True)
        dots = {"pen": None, "symbolPen": None, "symbolBrush": colour}
        item.plot(positions, curve.means, symbol="o", symbolSize=em(self, 0.4), **dots)
        best = curve.values.index(tuning.best.values[curve.parameter.name])
        marker = self.plot.pen(faded(self.palette()), is_dashed=True)
        item.addLine(x=positions[best], pen=marker)
        labels = [one if isinstance(one, str) else significant(one) for one in curve.values]
        ticks = list(zip(positions, labels, strict=True))
        # The other labels give way to the winner's.
        clear = [one for one in ticks if abs(one[0] - positions[best]) > _LABEL_ROOM]
        item.getAxis("bottom").setTicks([[ticks[best], *_spaced(clear)]])
        item.setXRange(positions[0], positions[-1], padding=0.05)
        low, high = min(curve.means), max(curve.means)
        item.setYRange(low - 0.002, high + 0.002, padding=0.08)

    def _save(self) -> None:
        tuning, name = self.tuning, self.name.text()
        if tuning is not None and self._session.attempt(lambda: save_preset(name, tuning.best)):
            self._session.user_data_changed.emit()
            saved = f" Saved as “{name.strip()}”, which is now in every model list."
            self.note.setText(printable(reports.tuning_verdict(tuning, model_title) + saved))


def _positions(curve: Curve) -> list[float]:
    """The numbers lie from 0 to 1, and the words after them."""
    scale = curve.parameter.scale
    positions: list[float] = []
    for value in curve.values:
        if scale is None or isinstance(value, str):
            positions.append(positions[-1] + _WORD_STEP if positions else 0.0)
        else:
            positions.append(scale.fraction_of(value))
    return positions


def _spaced(ticks: list[tuple[float, str]]) -> list[tuple[float, str]]:
    kept = ticks[:1]
    for tick in ticks[1:]:
        if tick[0] - kept[-1][0] > _LABEL_ROOM:
            kept.append(tick)
    return kept
