"""Every action of the window, in its menu and with its shortcut."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from lmdesk.gui.about_dialog import AboutDialog
from lmdesk.gui.view import View
from lmdesk.gui.widgets.text import em, without_mnemonic

if TYPE_CHECKING:
    from lmdesk.gui.main_window import MainWindow

_Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        self._need_a_folder: list[QAction] = []
        session, search, bar = window.session, window.search_tab, window.menuBar()

        self.folder = bar.addMenu("&Folder")
        self._add(self.folder, "&Open a folder…", window.choose_folder, _Key.Open, always=True)
        self.recent = self.folder.addMenu("&Recent folders")
        self._add(self.folder, "Open the &sample", window.open_sample, always=True)
        self.folder.addSeparator()
        self._add(self.folder, "&Update index", session.update_index, _Key.Refresh)
        self._add(self.folder, "Re&build index", partial(session.update_index, rebuild=True))
        self._add(self.folder, "O&ptions and skipped files…", window.show_folder_options, "Ctrl+,")
        self.folder.addSeparator()
        quit_action = self._add(self.folder, "&Quit", window.close, "Ctrl+Q", always=True)
        quit_action.setMenuRole(QAction.MenuRole.QuitRole)

        find = bar.addMenu("&Search")
        self._add(find, "&Find", window.search_box.take_focus, _Key.Find)
        self._add(find, "&Open the selected file", window.open_current)
        self._add(find, "&Why not this file?", search.choose_any_file, "Ctrl+Y")
        self._add(find, "&Copy the explanation", search.explanation.table.copy, "Ctrl+Shift+C")
        find.addSeparator()
        self._add(find, "&Next hit in the preview", partial(search.preview.step, 1), _Key.FindNext)
        self._add(
            find,
            "&Previous hit in the preview",
            partial(search.preview.step, -1),
            _Key.FindPrevious,
        )

        self._own = bar.addMenu("")
        self._own.menuAction().setVisible(False)
        self._own_actions: dict[str, list[QAction]] = {}
        window.tabs.view_shown.connect(self._follow_tab)

        view = bar.addMenu("&View")
        for at in range(window.tabs.count()):
            show = partial(window.tabs.setCurrentIndex, at)
            self._add(view, f"&{window.tabs.tabText(at)}", show, f"Ctrl+{at + 1}")

        about = self._add(
            bar.addMenu("&Help"), "&About lmdesk", lambda: AboutDialog(window).open(), always=True
        )
        about.setMenuRole(QAction.MenuRole.AboutRole)
        session.folder_changed.connect(self._follow_folder)
        self._follow_folder()

    def _add(
        self,
        menu: QMenu,
        label: str,
        act: Callable[[], object],
        shortcut: str | _Key | None = None,
        *,
        always: bool = False,
    ) -> QAction:
        action = menu.addAction(label)
        action.triggered.connect(lambda: act())
        if isinstance(shortcut, str):
            action.setShortcut(QKeySequence(shortcut))
        elif shortcut is not None:
            action.setShortcuts(shortcut)
        if not always:
            self._need_a_folder.append(action)
        return action

    def _follow_tab(self, title: str, view: View) -> None:
        if title not in self._own_actions:
            self._own_actions[title] = view.menu_actions()
        for action in self._own.actions():
            self._own.removeAction(action)
        self._own.addActions(self._own_actions[title])
        self._own.setTitle(f"&{title}")
        self._own.menuAction().setVisible(bool(self._own_actions[title]))

    def _follow_folder(self) -> None:
        window = self._window
        for action in self._need_a_folder:
            action.setEnabled(window.session.index is not None)
        for action in self.recent.actions():
            # Not cleared at once: it may be the action that is opening this folder.
            self.recent.removeAction(action)
            action.deleteLater()
        for folder in window.session.preferences.recent:
            label = window.fontMetrics().elidedText(
                without_mnemonic(folder), Qt.TextElideMode.ElideLeft, em(window, 32)
            )
            self._add(self.recent, label, partial(window.open_folder, folder), always=True)
        self.recent.setEnabled(not self.recent.isEmpty())
