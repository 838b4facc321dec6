"""The window: the folder and the query on top, the tabs below."""

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QEvent, QMimeData, Qt, QUrl, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QHBoxLayout,
    QMainWindow,
    QPushButton,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from lmdesk.gui.frame.folder_button import FolderButton, window_title
from lmdesk.gui.frame.folder_chooser import FolderChooser
from lmdesk.gui.frame.language_offer import LanguageOffer
from lmdesk.gui.frame.menus import Menus
from lmdesk.gui.frame.status_bar import StatusBar
from lmdesk.gui.frame.tabs import Tabs
from lmdesk.gui.frame.tray import Tray
from lmdesk.gui.query.search_box import SearchBox
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.examples import Example
from lmdesk.gui.state.preferences import Preferences
from lmdesk.gui.widgets.banner import Banner
from lmdesk.gui.widgets.splitter import as_text
from lmdesk.gui.widgets.text import (
    em,
    hinted,
    tool_button,
)

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace
    from lmdesk.gui.compare.tab import CompareTab
    from lmdesk.gui.frame.welcome import Welcome
    from lmdesk.gui.search.tab import SearchTab

# Scanning a large folder would compete with the first search.
_FIRST_SCAN_AFTER_SECONDS = 0.4


class MainWindow(QMainWindow):
    """The one window. With ``frame_only`` it needs no engine, and is empty until ``complete``."""

    # It has been closed, and no tray icon keeps lmdesk running.
    ended = Signal()

    def __init__(self, preferences: Preferences, *, frame_only: bool = False) -> None:
        super().__init__()
        self._is_complete = False
        self._expected: str | None = None
        self.session = session = Session(preferences, self)
        self.banner = Banner()
        self.language_offer = LanguageOffer(session)
        self.lesson = Banner()
        self.tray = Tray(session, self)
        self.folder_button = FolderButton()
        self.search_box = SearchBox(session)
        self.tabs = Tabs(session)
        self.status_bar = StatusBar(session)
        self._pages = QStackedWidget()
        self._restore_layout()
        self.chooser = FolderChooser(session, self)
        self.menus = Menus(self, session, self.chooser, self.tabs, self.search_box, self.tray)
        self.folder_button.setMenu(self.menus.folder)
        self.all_words = hinted(QCheckBox("All words"), self.menus.all_words.toolTip())
        self.all_words.setChecked(preferences.all_words)
        self._lay_out()

        session.problem.connect(self.banner.say)
        session.indexing.went_missing.connect(self._ask_where)
        session.folders.changed.connect(self._show_folder)
        session.folders.members_changed.connect(self._name_open_folders)
        self.chooser.open_wanted.connect(self.open_folder)
        self.chooser.join_wanted.connect(self.banner.hide)
        self.chooser.join_wanted.connect(session.folders.join)
        self.search_box.textEdited.connect(self._on_typed)
        self.search_box.hits_wanted.connect(self._focus_hits)
        self.status_bar.details_wanted.connect(lambda: self.tabs.go_to("Folder"))
        self.all_words.clicked.connect(session.set_all_words)
        self.menus.all_words.toggled.connect(self.all_words.setChecked)
        self.menus.searches.model_wanted.connect(self._use_model)
        self.menus.examples.wanted.connect(self._show_example)
        session.folders.changed.connect(self.lesson.hide)
        self.tray.window_wanted.connect(lambda: self.come_forward(""))
        session.comparison_wanted.connect(self._compare)
        self.setWindowTitle("lmdesk")
        self.setAcceptDrops(True)
        if not frame_only:
            self.complete()

    @property
    def search_tab(self) -> "SearchTab":
        return cast("SearchTab", self.tabs.view("Search"))

    @cached_property
    def welcome(self) -> "Welcome":
        """Made when it is first shown, since most starts open the last folder."""
        from lmdesk.gui.frame.welcome import Welcome

        self._pages.addWidget(welcome := Welcome())
        welcome.usual_folders_wanted.connect(self._open_together)
        welcome.folder_wanted.connect(self.chooser.choose_folder)
        welcome.sample_wanted.connect(self.chooser.choose_sample)
        return welcome

    def expect_folder(self, folder: str) -> None:
        """Take a query for this folder now; ``complete`` opens it."""
        self._expected = folder
        source = os.path.abspath(os.path.expanduser(folder))
        self._name_folders(
            [Path(one) for one in (source, *self.session.preferences.joined_to(source))]
        )
        self.search_box.setFocus()

    def complete(self) -> None:
        """Open the expected folder, make the views, and search what has been typed."""
        if self._is_complete:
            return
        self._is_complete = True
        self.menus.backups.attend()
        self.session.preferences.check_ranking()
        if self._expected is not None:
            # The views ask for its hits when the folder's documents have been counted.
            self.search_box.submit()
            if not self.session.folders.open(self._expected, scan_after=_FIRST_SCAN_AFTER_SECONDS):
                self._name_folders([])
            self._expected = None
        self.search_tab.hit_list.left_upwards.connect(self.search_box.setFocus)
        self.tabs.fill()

    def _lay_out(self) -> None:
        self.folder_button.setMinimumHeight(self.search_box.minimumHeight())
        top = QHBoxLayout()
        top.addWidget(self.folder_button)
        top.addWidget(self.search_box, 1)
        searches = hinted(QPushButton("Searches"), "Saved searches and history")
        searches.setMenu(self.menus.searches)
        syntax = tool_button("?", "Query syntax")
        syntax.clicked.connect(self.menus.syntax.trigger)
        for widget in (self.all_words, searches, syntax):
            widget.setMinimumHeight(self.search_box.minimumHeight())
            top.addWidget(widget)
        syntax.setMinimumWidth(self.search_box.minimumHeight())
        workspace = QWidget()
        column = QVBoxLayout(workspace)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.tabs, 1)
        self._pages.addWidget(workspace)
        central = QWidget()
        layout = QVBoxLayout(central)
        layout.setContentsMargins(em(self, 0.5), em(self, 0.4), em(self, 0.5), 0)
        layout.addWidget(self.banner)
        layout.addWidget(self.language_offer)
        layout.addWidget(self.lesson)
        layout.addWidget(self._pages, 1)
        self.setCentralWidget(central)
        self.setStatusBar(self.status_bar)

    def _restore_layout(self) -> None:
        layout = self.session.preferences.layout
        if not self.restoreGeometry(QByteArray.fromBase64(layout.get("window", "").encode())):
            room = self.screen().availableSize() * 0.9
            self.resize(min(em(self, 80), room.width()), min(em(self, 52), room.height()))
        if layout.get("tab") in self.tabs.titles:
            self.tabs.choose(layout["tab"])

    def open_folder(self, folder: str) -> None:
        self.banner.hide()
        if not self._is_complete:
            self.search_box.clear()
            self.expect_folder(folder)
        elif self.session.folders.open(folder):
            self.session.set_query("")

    def _open_together(self, folders: list[str]) -> None:
        self.complete()
        self.banner.hide()
        self.session.folders.open(folders[0], folders[1:])

    def come_forward(self, folder: str) -> None:
        """lmdesk has been launched again, with this folder or none."""
        if folder:
            self.open_folder(folder)
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        self.search_box.take_focus()

    def _ask_where(self, missing: "Workspace", error: Exception) -> None:
        question = f"{error} If it has moved, its index, labels and marks can go with it."
        self.banner.offer(question, "Locate it…", lambda: self.chooser.choose_new_place(missing))

    def _use_model(self, spec: str) -> None:
        self.session.attempt(lambda: self.search_tab.picker.set_spec(spec))

    def _on_typed(self) -> None:
        self.banner.hide()
        if not self._is_complete or not self.search_box.text():
            return
        if not self.tabs.current.uses_query():
            self.tabs.choose("Search")
            self.search_box.setFocus()

    def _focus_hits(self) -> None:
        self.complete()
        self.tabs.current.focus_hits()

    def _compare(self, query: str, models: list[str]) -> None:
        cast("CompareTab", self.tabs.go_to("Compare")).show_models(models)
        self.session.set_query(query)

    def _show_example(self, example: Example) -> None:
        self.complete()
        self.banner.hide()
        session, recent = self.session, self.session.preferences.recent
        if session.folders.open(str(example.folder), []):
            # A walk through the examples would push the user's own folders off the list.
            session.preferences.recent = recent
            session.set_all_words(False)
            cast("CompareTab", self.tabs.go_to("Compare")).show_example(example)
            self.lesson.inform(f"{example.title}. {example.lesson}")

    def _show_folder(self) -> None:
        self._name_open_folders()
        # Selecting a query that is being typed would let the next key replace it.
        if self.session.workspace is not None and self._expected is None:
            self.search_box.take_focus()

    def _name_open_folders(self) -> None:
        self._name_folders([one.source for one in self.session.folders.members])

    def _name_folders(self, folders: list[Path]) -> None:
        self._pages.setCurrentIndex(0 if folders else self._pages.indexOf(self.welcome))
        self.setWindowTitle(window_title(folders))
        self.folder_button.show_folders(folders)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        # A hit that is being dragged out passes over this window first.
        if event.source() is None and _dropped_path(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_path(event.mimeData()):
            # Never a move, after which the file manager would delete the folder.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.open_folder(path)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._expected is None and self.session.workspace is None:
            self._name_folders([])

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            # A style sheet holds on to the old theme's colours until it is set again.
            for widget in self.findChildren(QWidget):
                if sheet := widget.styleSheet():
                    widget.setStyleSheet(sheet)

    def closeEvent(self, event: QCloseEvent) -> None:
        preferences = self.session.preferences
        preferences.layout["window"] = as_text(self.saveGeometry())
        preferences.layout["tab"] = self.tabs.current_title
        preferences.save()
        if not self.tray.holds_the_program:
            self.end()

    def end(self) -> None:
        self.session.folders.close()
        self.menus.backups.close()
        self.ended.emit()


def _dropped_path(data: QMimeData) -> str | None:
    return next((url.toLocalFile() for url in data.urls() if QUrl.isLocalFile(url)), None)
