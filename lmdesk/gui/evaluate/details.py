"""The lower half of the tab: an invitation until there are figures, then the panes on them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabWidget, QVBoxLayout, QWidget

from lmdesk.app.evaluate import Evaluation, Origin
from lmdesk.gui.evaluate.judge_pane import JudgePane
from lmdesk.gui.evaluate.overview_panes import LengthsPane, PrecisionPane
from lmdesk.gui.evaluate.queries_pane import QueriesPane
from lmdesk.gui.evaluate.tune_pane import TunePane
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import bold, em, heading, plain_label

_QUESTION = "Which model ranks these files best?"
_ADVICE = {
    "synthetic": "lmdesk makes up queries from words in your files, and counts how well each "
    "model finds those files again.\nFor a truer test, judge the hits of your own queries.",
    "marks": "lmdesk runs the queries that you have marked hits for, and counts how high each "
    "model puts the relevant ones.\nWith under 25 queries or so, most differences could be luck.",
    "no marks": "You have marked no hit as relevant yet. Judge the hits of a few queries first.",
    "files": "lmdesk runs every judged topic, and counts how high each model puts the relevant "
    "documents.",
}


class Invitation(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title = heading(_QUESTION, 1.3)
        self.advice = plain_label(wrap=True)
        self.start = QPushButton("Evaluate the models")
        self.start.setFont(bold(self.font()))
        self.judge = QPushButton("Judge hits")
        buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.start)
        buttons.addWidget(self.judge)
        buttons.addStretch()
        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.7))
        layout.addStretch(2)
        for label in (self.title, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        layout.addLayout(buttons)
        layout.addStretch(3)

    def describe(self, origin: Origin, has_marks: bool) -> None:
        kind = origin if isinstance(origin, str) else "files"
        lacks_marks = kind == "marks" and not has_marks
        self.advice.setText(_ADVICE["no marks" if lacks_marks else kind])
        self.start.setHidden(lacks_marks)
        self.judge.setHidden(kind == "files")

    def show_activity(self, is_busy: bool) -> None:
        self.title.setText("Measuring…" if is_busy else _QUESTION)
        self.start.setEnabled(not is_busy)


class ResultPanes(QTabWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setAccessibleName("Details")
        self.invitation = Invitation()
        self.queries, self.precision, self.lengths = QueriesPane(), PrecisionPane(), LengthsPane()
        self.judge, self.tune = JudgePane(session), TunePane(session)
        self._last_read: QWidget = self.queries
        self.addTab(self.invitation, "Start")
        self.addTab(self.queries, "Query by query")
        self.addTab(self.precision, "Precision and recall")
        self.addTab(self.lengths, "Short and long queries")
        self.addTab(self.judge, "Judge hits")
        self.addTab(self.tune, "Tune")
        self.setMinimumHeight(em(self, 11))
        self.invitation.judge.clicked.connect(lambda: self.setCurrentWidget(self.judge))
        self.queries.opened.connect(session.comparison_wanted)

    def show_evaluation(self, evaluation: Evaluation | None, selected: int, measure: str) -> None:
        """While the models are measured again, the pane that was being read keeps its place."""
        current, has_figures = self.currentWidget(), evaluation is not None
        figures = self.queries, self.precision, self.lengths
        if current in figures:
            self._last_read = current
        if evaluation is not None:
            self.queries.show_queries(evaluation, selected, measure)
            self.precision.show_curves(evaluation, selected)
            self.lengths.show_lengths(evaluation, measure)
        for pane in (self.invitation, *figures):
            self.setTabVisible(self.indexOf(pane), (pane in figures) == has_figures)
        if current not in (self.judge, self.tune):
            current = self._last_read if has_figures else self.invitation
        self.setCurrentWidget(current)
