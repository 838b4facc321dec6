"""Every action of the window, in its menu and with its shortcut."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from lmdesk.app.folder_names import folder_names
from lmdesk.gui.folder.commands import FolderCommands
from lmdesk.gui.frame.backup_commands import BackupCommands
from lmdesk.gui.frame.examples import ExamplesMenu
from lmdesk.gui.frame.folder_chooser import FolderChooser
from lmdesk.gui.frame.tabs import Tabs
from lmdesk.gui.frame.tray import Tray
from lmdesk.gui.help.menu import ManualActions
from lmdesk.gui.query.search_box import SearchBox
from lmdesk.gui.query.searches_menu import SearchesMenu
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, new_switch
from lmdesk.gui.widgets.text import elided, without_mnemonic
from lmdesk.gui.widgets.view import View

_Key = QKeySequence.StandardKey


class Menus:
    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        chooser: FolderChooser,
        tabs: Tabs,
        box: SearchBox,
        tray: Tray,
    ) -> None:
        self._window, self._session, self._chooser = window, session, chooser
        self._need_a_folder: list[QAction] = []
        self._own_actions: dict[str, list[QAction]] = {}
        bar = window.menuBar()
        self._build_folder_menu(bar.addMenu("&Folder"), tabs, tray)
        self._build_query_menu(bar.addMenu("&Query"), box)
        self.own = bar.addMenu(f"&{tabs.current_title}")
        self._need_a_folder.append(self.own.menuAction())
        view = bar.addMenu("&View")
        for at, title in enumerate(tabs.titles, start=1):
            self._add(view, f"&{at} {title}", partial(_show_tab, tabs, title, box), f"Ctrl+{at}")
        self.examples = ExamplesMenu(window)
        bar.addMenu(self.examples)
        self.help = bar.addMenu("&Help")
        self.manual_actions = ManualActions(window)
        self.help.addActions([*self.manual_actions.all, self.syntax])
        self.help.addSeparator()
        about = self._add(self.help, "&About lmdesk", partial(_show_about, window), always=True)
        about.setMenuRole(QAction.MenuRole.AboutRole)
        tabs.view_shown.connect(self._follow_tab)
        self._session.folders.changed.connect(self._follow_folder)
        self._session.query_changed.connect(self._follow_query)
        self._follow_folder()

    def _build_folder_menu(self, menu: QMenu, tabs: Tabs, tray: Tray) -> None:
        window, chooser, folders = self._window, self._chooser, self._session.folders
        self.folder = menu
        self._add(menu, "&Open a folder…", chooser.choose_folder, _Key.Open, always=True)
        self.recent = menu.addMenu("&Recent folders")
        self._add(menu, "Open a &test collection…", chooser.choose_collection, always=True)
        self._add(menu, "Open the &sample", chooser.choose_sample, always=True)
        menu.addSeparator()
        self._add(menu, "Search &another folder too…", chooser.choose_folder_to_join)
        self.joined = menu.addMenu("Stop searchi&ng")
        menu.addSeparator()
        menu.addActions(FolderCommands(self._session, window, lambda: folders.members).all)
        self._add(menu, "O&ptions and skipped files", partial(tabs.go_to, "Folder"), "Ctrl+,")
        menu.addSeparator()
        self.backups = BackupCommands(self._session, window)
        menu.addActions(self.backups.all)
        menu.addSeparator()
        menu.addActions(tray.switches)
        menu.aboutToShow.connect(tray.follow_system)
        quit_action = self._add(menu, "&Quit", tray.quit, "Ctrl+Q", always=True)
        quit_action.setMenuRole(QAction.MenuRole.QuitRole)
        menu.aboutToShow.connect(self._list_folders)

    def _build_query_menu(self, menu: QMenu, box: SearchBox) -> None:
        window, session = self._window, self._session
        self._add(menu, "&Find", box.take_focus, _Key.Find)
        self.all_words = new_switch(
            menu, "&All words", session.preferences.all_words, session.set_all_words, "Ctrl+Shift+A"
        )
        self.all_words.setToolTip("Only documents that hold every word of the query")
        self.searches = SearchesMenu(session, window)
        self.syntax = new_action(
            menu, "Query s&yntax", partial(_show_syntax, window), _Key.HelpContents
        )
        actions = [
            box.list_action,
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
            action.setEnabled(self._session.workspace is not None)

    def _list_folders(self) -> None:
        session = self._session
        recent, open_folder = session.preferences.recent, self._chooser.open_wanted.emit
        self._fill(
            self.recent, ((self._with_peers(one), partial(open_folder, one)) for one in recent)
        )
        members = session.folders.members if len(session.folders.members) > 1 else []
        self._fill(
            self.joined, ((str(one.source), partial(session.folders.leave, one)) for one in members)
        )

    def _with_peers(self, folder: str) -> str:
        peers = folder_names([Path(one) for one in self._session.preferences.joined_to(folder)])
        return ", ".join([folder, *peers])

    def _fill(self, menu: QMenu, entries: Iterable[tuple[str, Callable[[], object]]]) -> None:
        menu.clear()
        for folder, act in entries:
            menu.addAction(new_action(menu, without_mnemonic(elided(menu, folder, 32)), act))
        menu.setEnabled(not menu.isEmpty())


def _show_about(window: QMainWindow) -> None:
    from lmdesk.gui.frame.about_dialog import AboutDialog

    AboutDialog(window).open()


def _show_syntax(window: QMainWindow) -> None:
    from lmdesk.gui.query.syntax_help import SyntaxHelp

    SyntaxHelp(window).show()


def _show_tab(tabs: Tabs, title: str, box: SearchBox) -> None:
    """The keyboard's focus would otherwise land on any widget of the new tab."""
    if tabs.go_to(title).uses_query():
        box.setFocus()
