"""What a view shows while it has no hits: what is going on, and what to try."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QVBoxLayout, QWidget

from lmdesk.display import counted, printable
from lmdesk.errors import CachePendingError, LmdeskError, UsageError
from lmdesk.gui.keeper import Freshness
from lmdesk.gui.session import Session
from lmdesk.gui.state.sample import suggested_queries
from lmdesk.gui.widgets.text import em, heading, plain_label

_SUGGESTIONS_IN_A_ROW = 3
_LONGEST_QUOTE = 60


class Placeholder(QWidget):
    def __init__(self, session: Session, invitation: str) -> None:
        super().__init__()
        self._session = session
        self._invitation = invitation
        self.title = heading(scale=1.3)
        self.advice = plain_label(wrap=True)
        self.suggestions: list[QPushButton] = []
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnStretch(_SUGGESTIONS_IN_A_ROW + 1, 1)
        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.6))
        layout.addStretch(2)
        for label in (self.title, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMinimumWidth(1)
            layout.addWidget(label)
        layout.addLayout(self._grid)
        layout.addStretch(3)
        self._fruitless: str | None = None
        self._message: tuple[str, str] | None = None
        self._has_words = False
        session.status_changed.connect(self._describe)
        session.folder_changed.connect(self._suggest)
        self._suggest()

    def invite(self) -> None:
        self._fruitless = self._message = None
        self._describe()

    def say(self, title: str, advice: str) -> None:
        self._message = title, printable(advice)
        self._describe()

    def report_failure(self, error: LmdeskError) -> None:
        """A half-typed query, or a model that is not ready, is no matter for a banner."""
        if isinstance(error, CachePendingError):
            self.say("Getting this model ready", str(error))
        elif isinstance(error, UsageError):
            self.say("Not quite", str(error))
        else:
            self._session.report(error)

    def report_no_hits(self, query: str, terms: Sequence[str]) -> None:
        self._fruitless, self._has_words = query, bool(terms)
        self._message = None
        self._describe()

    def _describe(self) -> None:
        title, advice = self._texts()
        self.title.setText(title)
        self.advice.setText(advice)

    def _texts(self) -> tuple[str, str]:
        session = self._session
        documents = session.document_count if session.status else None
        is_indexing = session.freshness in (Freshness.INDEXING, Freshness.ELSEWHERE)
        if not documents and is_indexing:
            return (
                "Reading the folder",
                "You can type now: files are found as soon as they are read.",
            )
        if documents == 0:
            advice = "It has no files that lmdesk can read. Choose another from the Folder menu."
            if session.freshness is not Freshness.CURRENT:
                advice = "Indexing has not finished. Choose Update index from the Folder menu."
            return "Nothing to search in this folder", advice
        if self._message is not None:
            return self._message
        if self._fruitless is None:
            title = (
                f"Type to search {counted(documents, 'document')}"
                if documents
                else "Type to search"
            )
            extra = "\nThe smoothing methods disagree on these:" if self.suggestions else ""
            return title, self._invitation + extra
        if not self._has_words:
            return "There are no words in the query", "Punctuation is not searched. Type a word."
        quoted = printable(self._fruitless.strip())
        quoted = quoted[:_LONGEST_QUOTE] + "…" * (len(quoted) > _LONGEST_QUOTE)
        advice = "Check the spelling, or try a more general word."
        if is_indexing:
            advice = "Indexing is still going on, so it may yet turn up."
        return f"No file holds “{quoted}”", advice

    def _suggest(self) -> None:
        while self.suggestions:
            self.suggestions.pop().deleteLater()
        index = self._session.index
        for at, query in enumerate(suggested_queries(index.source) if index else []):
            button = QPushButton(query)
            button.clicked.connect(lambda _, query=query: self._session.set_query(query))
            row, column = divmod(at, _SUGGESTIONS_IN_A_ROW)
            self._grid.addWidget(button, row, column + 1)
            self.suggestions.append(button)
        self.invite()
