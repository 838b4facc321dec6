"""What can be done with the selected hits."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from lmdesk.app.browse import HitPage
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.app.search import like_query, whole_vectors
from lmdesk.app.user_data import mark
from lmdesk.gui import desktop
from lmdesk.gui.search.hit_drag import as_mime_data
from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.search.open_with_menu import OpenWithMenu
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, separator
from lmdesk.gui.widgets.message_box import confirm
from lmdesk.gui.widgets.text import without_mnemonic


class HitActions(QObject):
    """The commands on hits. Marks are kept under the query that the listed ``page`` answers."""

    # A spec for the present query alone, and the reason to give for it.
    model_wanted = Signal(str, str)

    def __init__(self, session: Session, hits: HitList, page: Callable[[], HitPage | None]) -> None:
        super().__init__(hits)
        self._session, self._hits, self._page = session, hits, page
        self.open = new_action(hits, "&Open", hits.open_current)
        self.open_with = OpenWithMenu(session, hits).menuAction()
        self.reveal = new_action(hits, "Show in the &file manager", self._reveal, "Ctrl+Shift+O")
        self.copy = new_action(hits, "&Copy", self._copy, QKeySequence.StandardKey.Copy)
        self.copy.setToolTip("Paste it as a file, or as its path")
        self.relevant = new_action(hits, "Mark as &relevant", partial(self._mark, 1), "R")
        self.not_relevant = new_action(hits, "Mark as &not relevant", partial(self._mark, 0), "N")
        self.more_like = new_action(hits, "&More like this", self._more_like, "M")
        self.cosine = new_action(hits, "Cosine with this file", self._cosine)
        self.all = [
            *(self.open, self.open_with, self.reveal, self.copy, separator(hits)),
            *(self.relevant, self.not_relevant, self.more_like, self.cosine),
        ]
        # These keys mean something else in a text field.
        for action in (self.copy, self.relevant, self.not_relevant, self.more_like):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            hits.addAction(action)
        session.opener.no_viewer.connect(self._offer_folder)
        hits.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        hits.customContextMenuRequested.connect(
            lambda at: self.menu().popup(hits.viewport().mapToGlobal(at))
        )

    def follow_selection(self) -> None:
        for action in self.all:
            action.setEnabled(bool(self._hits.selected))
        # A mark says how well a file answers a query, and the recent files answer none.
        if (page := self._page()) is not None and page.is_recent:
            self.relevant.setEnabled(False)
            self.not_relevant.setEnabled(False)

    def menu(self) -> QMenu:
        menu = QMenu(self._hits)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self.all)
        if (selected := self._hits.selected) and selected[0].copies:
            menu.addSeparator()
            copies = menu.addMenu("Open a co&py")
            for name, id_ in selected[0].named_copies().items():
                act = partial(self._session.open_document, id_)
                copies.addAction(new_action(copies, without_mnemonic(name), act))
        return menu

    def _reveal(self) -> None:
        if (workspace := self._session.workspace) and (selected := self._hits.selected):
            file = workspace.folder / selected[0].hit.path
            self._session.attempt(partial(desktop.show_in_file_manager, file))

    def _offer_folder(self, message: str, file: Path) -> None:
        show = partial(self._session.attempt, partial(desktop.show_in_file_manager, file))
        confirm(self._hits, message, "Show its folder", show)

    def _copy(self) -> None:
        def put(files: list[Path]) -> None:
            QApplication.clipboard().setMimeData(as_mime_data(files))

        if (workspace := self._session.workspace) is not None:
            self._session.opener.fetch(workspace, [one.hit.id for one in self._hits.selected], put)

    def _mark(self, relevance: int) -> None:
        """The same key again takes the mark back."""
        workspace, selected = self._session.workspace, self._hits.selected
        if workspace is not None and selected and (page := self._page()) is not None:
            is_marked = all(
                one.relevance is not None and bool(one.relevance) == bool(relevance)
                for one in selected
            )
            change = [one.hit.id for one in selected], None if is_marked else relevance
            self._hits.chosen.emit()
            self._session.change_user_data(partial(mark, workspace, page.results.query, *change))

    def _more_like(self) -> None:
        if selected := self._hits.selected:
            self._session.set_query(" ".join(like_query(one.hit.id) for one in selected[:5]))

    def _cosine(self) -> None:
        self._more_like()
        self.model_wanted.emit(whole_vectors(DEFAULT_MODEL), "Ranked by the cosine of whole files")
