"""Keeps the completions of what is typed into a field, and lists them on request."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QLineEdit, QMenu

from lmdesk.app import suggestions
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import em, named, without_mnemonic


class Completer(QObject):
    """The completions of a field. After one is taken, it offers none until more is typed."""

    def __init__(self, session: Session, field: QLineEdit) -> None:
        super().__init__(field)
        self._session, self._field = session, field
        # A search reports whatever is wrong with the index; this need not say it again.
        self._request = session.tasks.new_request(reports=False)
        self._offers: tuple[str, ...] = ()
        self._typed: str | None = None
        self.menu = named(QMenu(field), "Completions")
        field.textEdited.connect(self._on_typed)
        session.indexing.caches.built.connect(self._ask_again)
        session.folders.changed.connect(self._withdraw)

    @property
    def ending(self) -> str:
        """What the best completion adds. Until new ones arrive, an old one that fits stays."""
        field, text = self._field, self._field.text()
        is_at_end = field.hasFocus() and not field.hasSelectedText() and _is_at_end(field)
        if text != self._typed or not text.strip() or not is_at_end:
            return ""
        fitting = (one for one in self._offers if one.startswith(text) and one != text)
        return next(fitting, text)[len(text) :]

    def accept(self) -> None:
        self._take(self._field.text() + self.ending)

    def list_all(self) -> None:
        self._ask(self._show_menu)

    def _on_typed(self, text: str) -> None:
        self._typed = text
        self._ask_again()

    def _ask_again(self) -> None:
        if self._typed == self._field.text():
            self._ask(self._offer)

    def _ask(self, then: Callable[[suggestions.Completions], None]) -> None:
        if (workspace := self._session.workspace) is not None:
            uses_history = self._session.preferences.keeps_history
            self._request.ask(
                partial(suggestions.complete, workspace, self._field.text(), uses_history), then
            )

    def _offer(self, found: suggestions.Completions) -> None:
        self._offers = found.remembered + tuple(
            one for one in found.predicted if one not in found.unlikely
        )
        self._field.update()

    def _withdraw(self) -> None:
        self._offers, self._typed = (), None
        self._field.update()

    def _take(self, query: str) -> None:
        field = self._field
        # Inserted, not set, so that Undo takes it back.
        field.selectAll()
        field.insert(query)
        field.setFocus()
        self._withdraw()

    def _show_menu(self, found: suggestions.Completions) -> None:
        menu, field = self.menu, self._field
        menu.clear()
        for queries in (found.remembered, found.predicted):
            for query in queries:
                label = field.fontMetrics().elidedText(
                    query, Qt.TextElideMode.ElideLeft, field.width() - em(field, 4)
                )
                menu.addAction(
                    new_action(menu, without_mnemonic(label), partial(self._take, query))
                )
            menu.addSeparator()
        is_empty = not (found.remembered or found.predicted)
        if note := "Nothing to suggest" if is_empty else found.note:
            menu.addAction(note).setEnabled(False)
        menu.popup(field.mapToGlobal(field.rect().bottomLeft()))
        if not is_empty:
            menu.setActiveAction(menu.actions()[0 if found.remembered else 1])


def _is_at_end(field: QLineEdit) -> bool:
    # Qt counts in UTF-16 units.
    return 2 * field.cursorPosition() == len(field.text().encode("utf-16-le", "surrogatepass"))
