"""What a view shows while it has no hits: what is going on, and what to try."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QVBoxLayout, QWidget

from lmdesk.app.search import Advice
from lmdesk.display import counted, printable
from lmdesk.errors import CachePendingError, LmdeskError, StoreError
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.sample import suggested_queries
from lmdesk.gui.widgets.text import elided, em, heading, plain_label, without_mnemonic

_BUTTONS_IN_A_ROW = 3


class Placeholder(QWidget):
    why_not_wanted = Signal()

    def __init__(self, session: Session, invitation: str) -> None:
        super().__init__()
        self._session = session
        self._invitation = invitation
        self.title = heading(scale=1.3)
        self.advice = plain_label(wrap=True)
        self.suggestions: list[QPushButton] = []
        self._grid = QGridLayout()
        self._grid.setColumnStretch(0, 1)
        self._grid.setColumnStretch(_BUTTONS_IN_A_ROW + 1, 1)
        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.6))
        layout.addStretch(2)
        for label in (self.title, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            label.setMinimumWidth(1)
            layout.addWidget(label)
        layout.addLayout(self._grid)
        layout.addStretch(3)
        self._message: tuple[str, str] | None = None
        self._has_no_hits = self._is_pending = False
        session.indexing.caches.state_changed.connect(self._describe)
        session.indexing.status_changed.connect(self._describe)
        session.folders.changed.connect(self.invite)
        self.invite()

    def invite(self) -> None:
        session = self._session
        queries = suggested_queries(session.workspace.source) if session.workspace else []
        self._show(None, [(query, partial(session.set_query, query)) for query in queries])

    def say(self, title: str, advice: str) -> None:
        self._show((title, printable(advice)), [])

    def report_failure(self, error: LmdeskError) -> None:
        """A half-typed query, or a model that is not ready, is no matter for a banner."""
        if isinstance(error, StoreError):
            self._session.report(error)
        elif isinstance(error, CachePendingError):
            self._show(("Getting this model ready", printable(str(error))), [], is_pending=True)
        else:
            self.say("Nothing to rank yet", str(error))

    def report_no_hits(self, query: str, advice: Advice, hints: Sequence[str] = ()) -> None:
        buttons: list[tuple[str, Callable[[], None]]] = []
        for offer in advice.offers:
            text = "Any of the words" if offer.query == query else elided(self, offer.query, 14)
            label = f"{text}  ({counted(offer.hits, 'hit')})"
            buttons.append((label, partial(self._take_offer, offer.query)))
        buttons.append(("Why not this file?", self.why_not_wanted.emit))
        title = f"No hits for “{elided(self, query.strip(), 24)}”"
        self._show((title, printable(" ".join([advice.cause, *hints]))), buttons, has_no_hits=True)

    def focus_offer(self) -> None:
        if self.suggestions:
            self.suggestions[0].setFocus()

    def _take_offer(self, query: str) -> None:
        self._session.set_all_words(False)
        self._session.set_query(query)

    def _show(
        self,
        message: tuple[str, str] | None,
        buttons: Sequence[tuple[str, Callable[[], None]]],
        *,
        has_no_hits: bool = False,
        is_pending: bool = False,
    ) -> None:
        self._message, self._has_no_hits, self._is_pending = message, has_no_hits, is_pending
        while self.suggestions:
            self.suggestions[-1].hide()
            self.suggestions.pop().deleteLater()
        for at, (label, act) in enumerate(buttons):
            button = QPushButton(without_mnemonic(label), autoDefault=True)
            button.clicked.connect(lambda _, act=act: act())
            row, column = divmod(at, 1 if has_no_hits else _BUTTONS_IN_A_ROW)
            self._grid.addWidget(button, row, column + 1)
            self.suggestions.append(button)
        self._describe()

    def _describe(self) -> None:
        title, advice = self._texts()
        self.title.setText(title)
        self.advice.setText(advice)

    def _texts(self) -> tuple[str, str]:
        session, total = self._session, self._session.indexing.total
        is_indexing = session.indexing.freshness in (Freshness.INDEXING, Freshness.ELSEWHERE)
        # A file that was skipped is still found by its name.
        is_empty = not (total.documents or total.media or total.skipped)
        if is_empty and is_indexing:
            advice = "You can type now. Files become searchable in batches, as the reading goes on."
            return "Reading the folder", advice
        if is_empty and session.indexing.status is not None:
            advice = "It is empty, or all its files are hidden or left out."
            if session.indexing.freshness is not Freshness.CURRENT:
                advice = "Indexing has not finished. Choose Update now from the Folder menu."
            return "Nothing to search in this folder", advice
        if self._message is None:
            what = f" {total.summary()}" if total.documents or total.media else ""
            extra = "\nThe smoothing methods disagree on these:" if self.suggestions else ""
            return f"Type to search{what}", self._invitation + extra
        if self._is_pending and (delay := session.indexing.caches.delay):
            return "This model is not ready", delay
        title, advice = self._message
        if self._has_no_hits and is_indexing:
            advice += "\nIndexing is still going on, so it may yet turn up."
        elif self._has_no_hits and total.skipped:
            advice += f"\nThe Folder tab lists {counted(len(total.skipped), 'skipped file')}."
        return title, advice
