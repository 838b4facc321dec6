"""Every action of the window, in its menu and with its shortcut."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from lmdesk.gui.about_dialog import AboutDialog
from lmdesk.gui.folder.commands import FolderCommands
from lmdesk.gui.searches_menu import SearchesMenu
from lmdesk.gui.syntax_help import SyntaxHelp
from lmdesk.gui.view import View
from lmdesk.gui.widgets.actions import new_action, new_switch
from lmdesk.gui.widgets.text import elided, without_mnemonic

if TYPE_CHECKING:
    from lmdesk.gui.main_window import MainWindow

_Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self._need_a_folder: list[QAction] = []
        self._own_actions: dict[str, list[QAction]] = {}
        bar = window.menuBar()
        self._build_folder_menu(bar.addMenu("&Folder"))
        self._build_query_menu(bar.addMenu("&Query"))
        self.own = bar.addMenu(f"&{window.tabs.current_title}")
        self._need_a_folder.append(self.own.menuAction())
        view = bar.addMenu("&View")
        for at, title in enumerate(window.tabs.titles, start=1):
            self._add(view, f"&{at} {title}", partial(window.tabs.go_to, title), f"Ctrl+{at}")
        help_menu = bar.addMenu("&Help")
        help_menu.addAction(self.syntax)
        about = self._add(
            help_menu, "&About lmdesk", lambda: AboutDialog(window).open(), always=True
        )
        about.setMenuRole(QAction.MenuRole.AboutRole)
        window.tabs.view_shown.connect(self._follow_tab)
        self._session.folder_changed.connect(self._follow_folder)
        self._session.query_changed.connect(self._follow_query)
        self._follow_folder()

    def _build_folder_menu(self, menu: QMenu) -> None:
        window = self._window
        self.folder = menu
        self._add(menu, "&Open a folder…", window.choose_folder, _Key.Open, always=True)
        self.recent = menu.addMenu("&Recent folders")
        self._add(menu, "Open a &test collection…", window.choose_collection, always=True)
        self._add(menu, "Open the &sample", window.open_sample, always=True)
        menu.addSeparator()
        self._add(menu, "Search &another folder too…", window.choose_folder_to_join)
        self.joined = menu.addMenu("Stop searchi&ng")
        menu.addSeparator()
        menu.addActions(FolderCommands(self._session, window).all)
        self._add(
            menu, "O&ptions and skipped files", partial(window.tabs.go_to, "Folder"), "Ctrl+,"
        )
        menu.addSeparator()
        quit_action = self._add(menu, "&Quit", window.close, "Ctrl+Q", always=True)
        quit_action.setMenuRole(QAction.MenuRole.QuitRole)
        menu.aboutToShow.connect(self._list_folders)

    def _build_query_menu(self, menu: QMenu) -> None:
        window, session = self._window, self._session
        self._add(menu, "&Find", window.search_box.take_focus, _Key.Find)
        self.all_words = new_switch(
            menu, "&All words", session.preferences.all_words, session.set_all_words, "Ctrl+Shift+A"
        )
        self.all_words.setToolTip("Only documents that hold every word of the query")
        self.searches = SearchesMenu(session, window)
        self.syntax = new_action(
            menu, "Query s&yntax", lambda: SyntaxHelp(window).show(), _Key.HelpContents
        )
        actions = [
            window.search_box.list_action,
            self.all_words,
            self.searches.save,
            self.searches.menuAction(),
        ]
        menu.addActions([*actions, self.syntax])
        self._need_a_folder += actions

    def _add(
        self,
        menu: QMenu,
        label: str,
        act: Callable[[], object],
        shortcut: str | _Key | None = None,
        *,
        always: bool = False,
    ) -> QAction:
        menu.addAction(action := new_action(menu, label, act, shortcut))
        if not always:
            self._need_a_folder.append(action)
        return action

    def _follow_tab(self, title: str, view: View) -> None:
        if title not in self._own_actions:
            self._own_actions[title] = view.menu_actions()
        for action in self.own.actions():
            self.own.removeAction(action)
        self.own.addActions(self._own_actions[title])
        self.own.setTitle(f"&{title}")
        self.own.menuAction().setVisible(bool(self._own_actions[title]))

    def _follow_query(self) -> None:
        self.all_words.setChecked(self._session.preferences.all_words)

    def _follow_folder(self) -> None:
        for action in self._need_a_folder:
            action.setEnabled(self._session.index is not None)

    def _list_folders(self) -> None:
        session = self._session
        recent = session.preferences.recent
        self._fill(self.recent, ((one, partial(self._window.open_folder, one)) for one in recent))
        joined = session.index.joined if session.index else ()
        self._fill(
            self.joined, ((str(one.source), partial(session.leave_folder, one)) for one in joined)
        )

    def _fill(self, menu: QMenu, entries: Iterable[tuple[str, Callable[[], object]]]) -> None:
        menu.clear()
        for folder, act in entries:
            menu.addAction(new_action(menu, without_mnemonic(elided(menu, folder, 32)), act))
        menu.setEnabled(not menu.isEmpty())
