"""What all the pages study: which text, in which unit, and up to which order."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from lmdesk.app.ngrams import Corpus, Unit, corpus_of, text_fingerprint
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session


class Choice(NamedTuple):
    document: str | None = None
    unit: Unit = "words"
    order: int = 3


class Subject(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._request = session.tasks.new_request()
        self._content: str | None = None
        self._is_behind = False
        # The folder and one document, so that going back and forth counts nothing twice.
        self._corpus = lru_cache(2)(corpus_of)
        self.choice = Choice()
        session.folders.changed.connect(self._on_folder_changed)
        session.indexing.documents_changed.connect(self._look_for_changes)
        session.indexing.status_changed.connect(self._catch_up)
        self._look_for_changes()

    def choose(self, choice: Choice) -> None:
        if choice != self.choice:
            self.choice = choice
            self.changed.emit()

    def opener(self) -> Callable[[], Corpus] | None:
        """To be called off the window's thread. ``None`` until there is a text to count."""
        if (workspace := self._session.workspace) is None or self._content is None:
            return None
        return partial(self._corpus, workspace, self.choice.document)

    def _on_folder_changed(self) -> None:
        self.choice = self.choice._replace(document=None)
        self._on_content(None)
        self._look_for_changes()

    def _look_for_changes(self) -> None:
        session = self._session
        # Counting anew at each step of indexing would only slow it down.
        is_indexing = session.indexing.freshness is Freshness.INDEXING
        self._is_behind = is_indexing and self._content is not None
        if (workspace := session.workspace) and not self._is_behind:
            self._request.ask(partial(text_fingerprint, workspace), self._on_content)

    def _catch_up(self) -> None:
        """The last change to the documents may come before indexing ends."""
        if self._is_behind:
            self._look_for_changes()

    def _on_content(self, content: str | None) -> None:
        if content != self._content or content is None:
            self._content = content
            self._corpus = lru_cache(2)(corpus_of)
            self.changed.emit()
