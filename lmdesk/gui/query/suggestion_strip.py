"""One line for “Did you mean” and related words. It only offers: nothing changes unasked."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSizePolicy, QToolButton, QWidget

from lmdesk.app import suggestions
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import bold, elided, em, plain_label, tooltip, without_mnemonic

# The search goes first, and a word that is still being typed is no slip.
_PAUSE_MS = 250
_WIDEST_EMS = 30


class SuggestionStrip(QWidget):
    """The line for a correction and related words.

    It keeps its height while it is empty, so that what lies below it never moves.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._request = session.tasks.new_request(reports=False)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self.suggestions = suggestions.Suggestions()
        self.label = plain_label()
        self.correction = QToolButton(autoRaise=True)
        link = bold(self.font())
        link.setUnderline(True)
        self.correction.setFont(link)
        # Made once, so that they keep their place in the order of the Tab key.
        self.words = [QToolButton(autoRaise=True) for _ in range(suggestions.MOST_RELATED)]
        self._mend = new_action(self, "Use the su&ggested spelling", self._correct, "Ctrl+Shift+M")
        self._menu = QMenu("Add a relate&d word", self)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(em(self, 0.2))
        for widget in (self.label, self.correction, *self.words):
            self._row.addWidget(widget)
        self._row.addStretch()
        self.correction.clicked.connect(self._correct)
        for at, button in enumerate(self.words):
            button.clicked.connect(lambda _, at=at: self._add(at))
            self._menu.addAction(new_action(self, "", partial(self._add, at)))
        self.setAccessibleName("Suggestions")
        self.setFixedHeight(em(self, 1.6))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._pause.timeout.connect(self._ask)
        for changed in (session.query_changed, session.folders.changed):
            changed.connect(self._start_over)
        for changed in (session.indexing.documents_changed, session.indexing.caches.built):
            changed.connect(self._pause.start)
        self._start_over()

    def menu_actions(self) -> list[QAction]:
        return [self._mend, self._menu.menuAction()]

    def showEvent(self, event: QShowEvent) -> None:
        self._pause.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_what_fits()

    def _start_over(self) -> None:
        self._request.forget()
        self._show(suggestions.Suggestions())
        self._pause.start()

    def _ask(self) -> None:
        workspace, query = self._session.workspace, self._session.query
        if workspace is not None and query.strip() and self.isVisible():
            self._request.ask(partial(suggestions.suggest, workspace, query), self._show)

    def _show(self, found: suggestions.Suggestions) -> None:
        self.suggestions = found
        related = "Related, in a sample:" if found.note else "Related:"
        self.label.setText("Did you mean:" if found.correction else related * bool(found.related))
        self.label.setToolTip(tooltip(found.note) if found.note else "")
        query, keys = found.correction or "", self._mend.shortcut().toString()
        self._write(self.correction, query, f"Search for {query} instead ({keys}).")
        self.correction.setVisible(bool(query))
        self._mend.setEnabled(bool(query))
        for at, (button, action) in enumerate(zip(self.words, self._menu.actions(), strict=True)):
            word = found.related[at][0] if at < len(found.related) else ""
            self._write(button, f"+ {word}", f"Add “{word}”, which is used in the same company.")
            action.setText(without_mnemonic(word))
            action.setVisible(bool(word))
        self._menu.setEnabled(bool(found.related))
        self._show_what_fits()

    def _write(self, button: QToolButton, text: str, purpose: str) -> None:
        button.setText(without_mnemonic(elided(self, text, _WIDEST_EMS)))
        button.setAccessibleName(purpose)
        button.setToolTip(tooltip(*filter(None, [purpose, self.suggestions.note])))

    def _show_what_fits(self) -> None:
        used = self.label.sizeHint().width()
        for at, button in enumerate(self.words):
            used += self._row.spacing() + button.sizeHint().width()
            button.setVisible(at < len(self.suggestions.related) and used <= self.width())

    def _correct(self) -> None:
        if self.suggestions.correction:
            self._session.set_query(self.suggestions.correction)

    def _add(self, at: int) -> None:
        self._session.set_query(self.suggestions.related[at][1])
