"""How good the suggestions are, by cross-validation, and the two settings that change that."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app import classify
from lmdesk.app.classify import EVENT_MODELS, USUAL_ALPHAS, Labelling, Validation, narration
from lmdesk.gui.classify.confusion_table import ConfusionTable
from lmdesk.gui.classify.labeller import Labeller, quiet_at_first
from lmdesk.gui.classify.notice import Notice
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.term_table import TermTable
from lmdesk.gui.widgets.text import heading, hinted, named, plain_label, tooltip

_SMOOTHING_HELP = (
    "What is added to every word's count, so that one new word cannot rule a label out. "
    "With many labels, less is often better."
)


class AccuracyPage(QWidget):
    """The page that shows how good the suggestions are.

    It measures only while it is shown. ``validation`` is ``None`` unless that is up to date.
    """

    def __init__(self, session: Session, labeller: Labeller) -> None:
        super().__init__()
        self._session, self._labeller = session, labeller
        self.job = session.tasks.new_job()
        self.validation: Validation | None = None
        self._measured: Labelling | None = None
        self.model = named(QComboBox(), "Model")
        for model in EVENT_MODELS.values():
            self.model.addItem(model.name.title(), model.name)
        self.model.setToolTip(
            tooltip(*(f"{one.name.title()}: {one.summary}" for one in EVENT_MODELS.values()))
        )
        self.alpha = hinted(named(QComboBox(), "Smoothing"), _SMOOTHING_HELP)
        for alpha in USUAL_ALPHAS:
            self.alpha.addItem(f"add {alpha:g}", alpha)
        self.alpha.addItem("none", 0.0)
        self.headline, self.method = heading(scale=1.2), plain_label(wrap=True)
        self.measures = TermTable("Measures for each label", fits_rows=False)
        self.confusion, self.notice = ConfusionTable(), Notice()
        self._pages = QStackedWidget()
        self._lay_out()
        self.model.activated.connect(self._choose_model)
        self.alpha.activated.connect(self._choose_model)
        self.notice.button.clicked.connect(labeller.refresh)
        self.job.failed.connect(self.stop)
        labeller.changed.connect(self._measure)

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.headline, 1)
        for text, box in (("M&odel", self.model), ("Smoothin&g", self.alpha)):
            label = QLabel(text)
            label.setBuddy(box)
            top.addWidget(label)
            top.addWidget(box)
        panes = (
            (_titled("Each label", self.measures), 2),
            (_titled("Your label (row) against the suggestion (column)", self.confusion), 3),
        )
        preferences, results = self._session.preferences, QWidget()
        column, layout = QVBoxLayout(results), QVBoxLayout(self)
        column.addWidget(self.method)
        column.addWidget(
            remembered_splitter(preferences, "accuracy", Qt.Orientation.Horizontal, *panes), 1
        )
        self._pages.addWidget(self.notice)
        self._pages.addWidget(results)
        layout.addLayout(top)
        layout.addWidget(self._pages, 1)
        for one in (column, layout):
            one.setContentsMargins(0, 0, 0, 0)

    def stop(self) -> None:
        self.job.cancel()
        self._measured = None
        self._say("Stopped", "Your labels are kept.", "Start again")

    def showEvent(self, event: QShowEvent) -> None:
        self._measure()

    def _choose_model(self) -> None:
        if (workspace := self._session.workspace) is not None:
            model = EVENT_MODELS[self.model.currentData()](self.alpha.currentData())
            self._session.change_user_data(partial(classify.choose_model, workspace, model))

    def _measure(self) -> None:
        new, old = self._labeller.labelling, self._measured
        if (
            new
            and old
            and (new.counts, new.model, new.labels) == (old.counts, old.model, old.labels)
        ):
            return
        self.job.cancel()
        self._measured = None
        if self._labeller.is_stopped:
            self.stop()
            return
        self._say("Measuring", "Each labelled file is tested as if it had no label.")
        if new is not None and self.isVisible():
            self._measured = new
            self.model.setCurrentIndex(self.model.findData(new.model.name))
            self.alpha.setCurrentIndex(self.alpha.findData(new.model.alpha))
            self.job.start(quiet_at_first(partial(classify.validate, new)), self._show)

    def _show(self, outcome: Validation | str) -> None:
        if isinstance(outcome, str):
            self._say("Nothing to measure yet", outcome)
            return
        self.validation = outcome
        method = narration.accuracy_method(outcome)
        if (alpha := narration.better_alpha(outcome)) is not None:
            accuracy = narration.percent(outcome.accuracy_by_alpha[alpha])
            method += f"\nWith Smoothing set to “add {alpha:g}” it is {accuracy}."
        self.headline.setText(narration.accuracy_headline(outcome))
        self.method.setText(method)
        self._pages.setCurrentIndex(1)
        self.measures.show_table(narration.measures_table(outcome))
        self.confusion.show_validation(outcome)

    def _say(self, *texts: str) -> None:
        self.validation = None
        self.headline.clear()
        self.notice.say(*texts)
        self._pages.setCurrentIndex(0)


def _titled(title: str, table: QWidget) -> QWidget:
    pane = QWidget()
    layout = QVBoxLayout(pane)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(heading(title))
    layout.addWidget(table)
    return pane
