"""The models that are measured, a row each with its figures, and the buttons that change them."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lmdesk.app.evaluate import MEASURES, Evaluation, Result, reports
from lmdesk.app.models import ModelSpec, model_title
from lmdesk.display import fixed
from lmdesk.gui.evaluate.dialogs import ModelDialog
from lmdesk.gui.evaluate.table import Cell, Column, TextTable
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.colours import series_colour
from lmdesk.gui.widgets.text import em, heading, hinted

_MODEL = Column("Model", "The first is the baseline, with which the others are compared.", False)
_COLUMNS_BEFORE = (_MODEL, Column("", "", False, True))
_COLUMNS = (
    _MODEL._replace(is_wide=True),
    *(Column(f"{one.gist}\n{one.title}", one.help) for one in MEASURES.values()),
    Column("Wins", "On how many queries it does better than the baseline."),
    Column("Losses", "On how many queries it does worse than the baseline."),
    Column(
        "p",
        "How often luck alone would give so large a difference. Under 0.05 is usually trusted. "
        "A paired t-test, corrected by Holm's method for the number of models.",
    ),
    Column("Against the\nbaseline", "Better or worse only if p is under 0.05."),
)


class ModelsPane(QWidget):
    """The table of the models that are measured, with its buttons.

    It changes nothing itself: ``wanted`` has the new list, and the row to select in it.
    """

    wanted = Signal(list, int)

    def __init__(self) -> None:
        super().__init__()
        self._specs: list[ModelSpec] = []
        self.table = TextTable("Models and their measures")
        self.table.setMinimumHeight(em(self, 6))
        self.verdict = heading()
        self.verdict.setWordWrap(True)
        self.verdict.setMinimumWidth(1)
        self.add_button = hinted(QPushButton("Add a model…"), "Measure another model as well")
        self.add = new_action(self, "&Add a model…", self._ask_for_model)
        self.promote = new_action(self, "Make it the &baseline", self._promote)
        self.remove = new_action(self, "&Remove the model", self._remove, "Del")
        self.remove.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.promote_button = hinted(
            QPushButton("Make baseline"), "Compare the others with the selected model"
        )
        self.remove_button = hinted(QPushButton("Remove"), "Leave the selected model out")
        self.table.addActions([self.add, self.promote, self.remove])
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        footer = QHBoxLayout()
        footer.addWidget(self.verdict, 1)
        for button, action in (
            (self.add_button, self.add),
            (self.promote_button, self.promote),
            (self.remove_button, self.remove),
        ):
            footer.addWidget(button)
            button.clicked.connect(action.trigger)
            action.enabledChanged.connect(button.setEnabled)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.table, 1)
        layout.addLayout(footer)
        self.table.row_changed.connect(self._enable)

    def show_models(
        self, specs: Sequence[ModelSpec], evaluation: Evaluation | None, measure: str, row: int
    ) -> None:
        self._specs = list(specs)
        rows = []
        for at, spec in enumerate(specs):
            title = model_title(str(spec))
            shown = f"{title}, the baseline" if at == 0 and evaluation is None else title
            cells = [Cell(shown, f"{title}: {spec.model.summary}", colour=series_colour(at))]
            if evaluation is None:
                cells.append(Cell(spec.model.summary))
            else:
                cells += _figures(evaluation, evaluation.results[at], measure)
            rows.append(cells)
        columns = _COLUMNS if evaluation else _COLUMNS_BEFORE
        self.table.fill(columns, rows, min(max(0, row), len(rows) - 1))
        self._enable()

    def include(self, spec: ModelSpec) -> None:
        specs = self._specs if spec in self._specs else [*self._specs, spec]
        self.wanted.emit(specs, specs.index(spec))

    def _ask_for_model(self) -> None:
        dialog = ModelDialog(self, self._specs[self.table.row])
        dialog.accepted.connect(lambda: self.include(dialog.picker.spec))
        dialog.open()

    def _promote(self) -> None:
        specs = list(self._specs)
        self.wanted.emit([specs.pop(self.table.row), *specs], 1)

    def _remove(self) -> None:
        row = self.table.row
        self.wanted.emit(self._specs[:row] + self._specs[row + 1 :], row)

    def _enable(self) -> None:
        self.promote.setEnabled(self.table.row > 0)
        self.remove.setEnabled(len(self._specs) > 1)


def _figures(evaluation: Evaluation, result: Result, measure: str) -> list[Cell]:
    cells = []
    for name in MEASURES:
        mean, highest = fixed(result.mean(name)), max(one.mean(name) for one in evaluation.results)
        cells.append(Cell(mean, is_bold=mean == fixed(highest)))
    if (contest := result.contests.get(measure)) is None:
        return [*cells, *map(Cell, ("", "", "", "the baseline"))]
    cells += map(Cell, (str(contest.wins), str(contest.losses), reports.p_text(contest)))
    return [*cells, Cell(reports.contest_text(contest), is_bold=contest.is_significant)]
