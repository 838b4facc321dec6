"""Random text at every order, one below the other."""

from functools import partial

from PySide6.QtGui import QFont, QTextBlockFormat, QTextCharFormat
from PySide6.QtWidgets import QLabel, QPushButton, QSpinBox, QTextEdit

from lmdesk.app.ngrams import Report, ReportColumn, generate_at_every_order
from lmdesk.display import printable
from lmdesk.gui.language.page import LanguagePage, Work
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import em, hinted, named

_LENGTHS = {"words": 35, "letters": 200}
_LARGEST_SEED = 999_999


class GenerationPage(LanguagePage[list[str]]):
    uses_order = False

    def __init__(self, session: Session, subject: Subject) -> None:
        self.view = named(QTextEdit(readOnly=True, tabChangesFocus=True), "Generated text")
        super().__init__(session, subject, self.view)
        self.seed = named(QSpinBox(maximum=_LARGEST_SEED), "Seed")
        self.seed.setWrapping(True)
        self.seed.setKeyboardTracking(False)
        hinted(self.seed, "The same seed always gives the same text")
        label = QLabel("S&eed")
        label.setBuddy(self.seed)
        self.another = hinted(QPushButton("Write &another"), "Go on to the next seed")
        for widget in (self.another, label, self.seed):
            self.controls.addWidget(widget)
        self.controls.addStretch()
        self.setFocusProxy(self.another)
        self.another.clicked.connect(self.seed.stepUp)
        self.seed.valueChanged.connect(lambda: self.refresh())

    def work(self, choice: Choice) -> Work[list[str]]:
        unit, seed = choice.unit, self.seed.value()

        return partial(generate_at_every_order, unit=unit, length=_LENGTHS[unit], seed=seed)

    def present(self, result: list[str], choice: Choice) -> Report:
        self.view.clear()
        cursor, plain, strong = self.view.textCursor(), QTextCharFormat(), QTextCharFormat()
        strong.setFontWeight(QFont.Weight.Bold)
        spaced = QTextBlockFormat()
        spaced.setTopMargin(em(self, 0.6))
        for order, text in enumerate(result):
            if order:
                cursor.insertBlock(spaced)
            cursor.insertText(_heading(order, choice.unit[:-1]), strong)
            cursor.insertBlock(QTextBlockFormat())
            cursor.insertText(printable(text), plain)
        self.view.moveCursor(cursor.MoveOperation.Start)
        summary = (
            f"Each {choice.unit[:-1]} is drawn at random by the text's own counts. The higher the "
            "order, the more it reads like the text, until it only quotes it."
        )
        columns = [ReportColumn("order", ""), ReportColumn("text", "", str)]
        return Report(summary, columns, list(enumerate(result)))


def _heading(order: int, noun: str) -> str:
    ways = {
        0: f"every {noun} is equally likely",
        1: f"each {noun} is as likely as it is common",
        2: f"each {noun} depends on the one before",
    }
    return f"Order {order}: " + ways.get(order, f"each {noun} depends on the {order - 1} before")
