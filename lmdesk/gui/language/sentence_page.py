"""How likely a typed sentence is, word by word, and which order says so."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton

from lmdesk.app.ngrams import Report, ReportColumn, SentenceScore, estimators, reports
from lmdesk.gui.language.page import LanguagePage, Work
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.language.table_view import TableView
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import hinted, named, tooltip

_TYPING_DELAY_MS = 200
_LONGEST = 2000
_SHARES = ReportColumn(
    "share of each order", "Where the probability comes from, in the orders' colours.", str
)


class SentencePage(LanguagePage[SentenceScore]):
    def __init__(self, session: Session, subject: Subject) -> None:
        self.view = TableView("The sentence, step by step")
        super().__init__(session, subject, self.view)
        self._example_job = session.tasks.new_job()
        self.sentence = named(
            QLineEdit(
                placeholderText="Type a sentence", clearButtonEnabled=True, maxLength=_LONGEST
            ),
            "Sentence",
        )
        self.example = hinted(QPushButton("E&xample"), "Take a few words from the text itself")
        self.estimator = named(QComboBox(), "Estimator")
        for at, kind in enumerate(estimators.ESTIMATORS.values()):
            self.estimator.addItem(kind().label, kind.name)
            self.estimator.setItemData(at, tooltip(kind.summary), Qt.ItemDataRole.ToolTipRole)
        self.estimator.setCurrentIndex(self.estimator.findData(estimators.KneserNeyEstimator.name))
        hinted(self.estimator, "How the model gives probability to what it has never seen")
        self.controls.addWidget(self.sentence, 1)
        self.controls.addWidget(self.example)
        self.controls.addWidget(self.estimator)
        self.setFocusProxy(self.sentence)
        delay = QTimer(self, singleShot=True, interval=_TYPING_DELAY_MS)
        delay.timeout.connect(self.refresh)
        self.sentence.textChanged.connect(lambda: delay.start())
        self.estimator.currentIndexChanged.connect(lambda: self.refresh())
        self.example.clicked.connect(self._take_example)
        self._example_job.progressed.connect(self.progress.show_progress)
        self._example_job.ended.connect(self.progress.hide)
        self.progress.cancel.clicked.connect(self._example_job.cancel)

    def work(self, choice: Choice) -> Work[SentenceScore] | str:
        sentence = self.sentence.text()
        estimator = estimators.ESTIMATORS[self.estimator.currentData()]()
        if not sentence.strip():
            return (
                "Type a sentence above, or press Example, to see how likely the text makes it.\n"
                "Then change one word, and watch the probability fall."
            )
        return lambda corpus, report: corpus.score(
            sentence, choice.unit, choice.order, estimator, report
        )

    def present(self, result: SentenceScore, choice: Choice) -> Report:
        table = reports.sentence_table(result, choice.unit, choice.order, self.session.log_base)
        bars = [
            [(part.order, part.contribution / (step.probability or 1)) for part in step.orders]
            for step in result.tokens
        ]
        colours = {len(table.columns) - 1 - order: order for order in range(choice.order + 1)}
        self.view.show_table(table, bars=(_SHARES, bars), colours=colours)
        return table

    def _take_example(self) -> None:
        if (opener := self.subject.opener()) is not None:
            self._example_job.start(lambda report: opener().example(report), self.sentence.setText)
