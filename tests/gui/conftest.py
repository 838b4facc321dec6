import threading

import pytest
from PySide6.QtWidgets import QApplication

from lmdesk.gui import desktop
from lmdesk.gui.frame.main_window import MainWindow
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.state.preferences import Preferences
from lmdesk.indexing import update
from tests.engine import OpenIndex
from tests.folders import write_files


class Driver:
    """A user at the real window."""

    def __init__(self, qtbot, folder):
        self._qtbot, self._folder = qtbot, folder
        self.window = None
        self.start()

    def start(self):
        if self.window is not None:
            self.window.close()
        self.window = MainWindow(Preferences.load())
        self._qtbot.addWidget(self.window)
        self.session, self.search = self.window.session, self.window.search_tab
        self.window.show()
        self.window.activateWindow()

    def open(self, files):
        write_files(self._folder, files)
        self.window.open_folder(str(self._folder))
        self.settle()

    def type(self, text):
        box = self.window.search_box
        box.clear()
        if text.isascii():
            self._qtbot.keyClicks(box, text)
        else:
            box.setText(text)
        self.settle()

    def wait(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=30_000)

    def settle(self):
        session = self.session
        self.wait(
            lambda: (
                session.query == self.window.search_box.text()
                and session.indexing.freshness is not Freshness.INDEXING
                and not session.is_busy
            )
        )

    @property
    def index(self):
        return OpenIndex.on(self.session.workspace)

    @property
    def ids(self):
        return [hit.id for hit in self.search.hit_list.hits]


@pytest.fixture
def user(qtbot, folder):
    before = set(threading.enumerate())
    driver = Driver(qtbot, folder)
    yield driver
    driver.window.close()
    # Without a display, Qt frees what was copied only after Python has ended, and crashes.
    QApplication.clipboard().clear()
    for thread in set(threading.enumerate()) - before:
        thread.join(10)
        assert not thread.is_alive(), f"the window left {thread.name} running"


@pytest.fixture
def opened(monkeypatch):
    """The files that were handed to the desktop."""
    paths = []
    monkeypatch.setattr(desktop, "open_file", paths.append)
    return paths


@pytest.fixture
def slow_ending(monkeypatch):
    """An update stands still after its last commit, while this event is clear."""
    gate, finish = threading.Event(), update._Update._finish
    gate.set()
    monkeypatch.setattr(update._Update, "_finish", lambda self: gate.wait(30) and finish(self))
    yield gate
    gate.set()
