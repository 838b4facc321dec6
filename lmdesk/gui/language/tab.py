"""The Language tab: the choice of text on top, and a page for each question about it."""

from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSpinBox, QTabWidget, QVBoxLayout

from lmdesk.app.ngrams import HIGHEST_ORDER, UNITS
from lmdesk.gui.language.counts_page import CountsPage
from lmdesk.gui.language.distinctive_page import DistinctivePage
from lmdesk.gui.language.document_field import DocumentField
from lmdesk.gui.language.generation_page import GenerationPage
from lmdesk.gui.language.page import LanguagePage
from lmdesk.gui.language.perplexity_page import PerplexityPage
from lmdesk.gui.language.sentence_page import SentencePage
from lmdesk.gui.language.subject import Subject
from lmdesk.gui.language.table_view import exported
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, separator
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.gui.widgets.text import hinted, named, tooltip
from lmdesk.gui.widgets.view import View


class LanguageTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.subject = subject = Subject(session, self)
        self.document = DocumentField(session)
        self.unit = named(
            hinted(QComboBox(), "Whether the model predicts words or letters"), "Unit"
        )
        self.unit.addItems(UNITS)
        self.order = named(QSpinBox(minimum=1, maximum=HIGHEST_ORDER), "Order")
        self.order.setValue(subject.choice.order)
        hinted(self.order, "How many in a row are counted. At order 3, two predict the third.")
        self.sentence = SentencePage(session, subject)
        self.perplexity = PerplexityPage(session, subject)
        self.generation = GenerationPage(session, subject)
        self.counts = CountsPage(session, subject)
        self.distinctive = DistinctivePage(session, subject)
        self.pages = named(QTabWidget(), "Questions about the text")
        self._pages: list[LanguagePage[Any]] = []
        self._add(self.sentence, "Sentence", "How likely is a sentence, and why?")
        self._add(self.generation, "Generate", "What does the model write by itself?")
        self._add(self.perplexity, "Perplexity", "Which estimator predicts new text best?")
        self._add(self.counts, "Counts", "What is a count of 1, 2 or 3 really worth?")
        self._add(self.distinctive, "Distinctive words", "What sets one document apart?")
        self.export = ExportMenu(self)
        self.export.offer_csv("Table", lambda: self.page.table, exported)
        self.export.offer_picture("Chart", self.counts.plot)
        self._lay_out()

        self.export.failed.connect(session.problem)
        self.document.chosen.connect(lambda id_: self._choose(document=id_))
        self.unit.currentTextChanged.connect(lambda unit: self._choose(unit=unit))
        self.order.valueChanged.connect(lambda order: self._choose(order=order))
        self.pages.currentChanged.connect(self._follow_page)

    @property
    def page(self) -> LanguagePage[Any]:
        return self._pages[self.pages.currentIndex()]

    def menu_actions(self) -> list[QAction]:
        pages = [
            new_action(self, f"&{at + 1} {self.pages.tabText(at)}", partial(self._go_to, at))
            for at in range(self.pages.count())
        ]
        return [*pages, separator(self), self.export.menuAction()]

    def focus_hits(self) -> None:
        self.page.setFocus()

    def _add(self, page: LanguagePage[Any], title: str, question: str) -> None:
        self._pages.append(page)
        self.pages.setTabToolTip(self.pages.addTab(page, title), tooltip(question))

    def _lay_out(self) -> None:
        row = QHBoxLayout()
        for title, widget in (
            ("&Text", self.document),
            ("&Unit", self.unit),
            ("&Order", self.order),
        ):
            label = QLabel(title)
            label.setBuddy(widget)
            row.addWidget(label)
            row.addWidget(widget, widget is self.document)
        layout = QVBoxLayout(self)
        layout.addLayout(row)
        layout.addWidget(self.pages, 1)

    def _choose(self, **changes: Any) -> None:
        self.subject.choose(self.subject.choice._replace(**changes))

    def _go_to(self, at: int) -> None:
        self.pages.setCurrentIndex(at)
        self.page.setFocus()

    def _follow_page(self) -> None:
        self.unit.setEnabled(self.page.uses_unit)
        self.order.setEnabled(self.page.uses_order)
