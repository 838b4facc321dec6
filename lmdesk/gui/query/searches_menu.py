"""Saved searches and the search history."""

from collections.abc import Callable
from functools import partial
from itertools import islice

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from lmdesk.app import user_data
from lmdesk.app.user_data import SavedSearch
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, new_switch
from lmdesk.gui.widgets.text import elided, without_mnemonic

_HISTORY_SHOWN = 12


class SearchesMenu(QMenu):
    """The menu of saved searches and the history.

    It is filled as it opens. A saved search keeps its query, its model and the all-words switch.
    """

    model_wanted = Signal(str)

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__("Saved searches and &history", parent)
        self._session = session
        self.save = new_action(parent, "&Save this search…", self._ask_name, "Ctrl+D")
        self.clear_history = new_action(parent, "&Clear the history", self._clear_history)
        self.keep_history = new_switch(
            parent, "&Keep a history", session.preferences.keeps_history, self._set_keeping
        )
        self._removal = QMenu("&Delete a saved search", self)
        self.aboutToShow.connect(lambda: session.attempt(self._fill))

    def _fill(self) -> None:
        self.clear()
        self._removal.clear()
        if (workspace := self._session.workspace) is None:
            return
        saved, history = user_data.saved_searches(workspace), user_data.history(workspace)
        self.addAction(self.save)
        self.addMenu(self._removal).setEnabled(bool(saved))
        if saved:
            self.addSection("Saved")
        for name, search in saved.items():
            self._offer(self, name, partial(self._run, search))
            self._offer(self._removal, name, partial(self._store, name, None))
        self.addSection("History")
        for query in islice(history, _HISTORY_SHOWN):
            self._offer(self, query, partial(self._session.set_query, query))
        self.addSeparator()
        self._session.preferences.refresh()
        self.keep_history.setChecked(self._session.preferences.keeps_history)
        self.addActions([self.keep_history, self.clear_history])
        self.clear_history.setEnabled(bool(history))

    def _offer(self, menu: QMenu, text: str, act: Callable[[], object]) -> None:
        menu.addAction(new_action(menu, without_mnemonic(elided(self, text, 24)), act))

    def _run(self, search: SavedSearch) -> None:
        self.model_wanted.emit(search.model)
        self._session.set_all_words(search.all_words)
        self._session.set_query(search.query)

    def _ask_name(self) -> None:
        session, preferences = self._session, self._session.preferences
        if not session.query.strip():
            session.problem.emit("There is no search to save; type one first.")
            return
        search = SavedSearch(session.query, preferences.ranking_model, preferences.all_words)
        dialog = QInputDialog(self.parentWidget())
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle("Save this search")
        dialog.setLabelText("Name")
        dialog.setTextValue(session.query.strip())
        dialog.textValueSelected.connect(
            lambda name: self._store(name.strip() or session.query, search)
        )
        dialog.open()

    def _store(self, name: str, search: SavedSearch | None) -> None:
        if (workspace := self._session.workspace) is not None:
            self._session.attempt(partial(user_data.save_search, workspace, name, search))

    def _set_keeping(self, keeps: bool) -> None:
        self._session.preferences.keeps_history = keeps
        self._session.preferences.save()

    def _clear_history(self) -> None:
        if (workspace := self._session.workspace) is not None:
            self._session.change_user_data(partial(user_data.clear_history, workspace))
