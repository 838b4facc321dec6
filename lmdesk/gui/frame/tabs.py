"""The window's tabs. Each is made on first use, because its libraries are slow to load."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.view import View


def _search(session: Session) -> View:
    from lmdesk.gui.search.tab import SearchTab

    return SearchTab(session)


def _compare(session: Session) -> View:
    from lmdesk.gui.compare.tab import CompareTab

    return CompareTab(session)


def _evaluate(session: Session) -> View:
    from lmdesk.gui.evaluate.tab import EvaluateTab

    return EvaluateTab(session)


def _classify(session: Session) -> View:
    from lmdesk.gui.classify.tab import ClassifyTab

    return ClassifyTab(session)


def _language(session: Session) -> View:
    from lmdesk.gui.language.tab import LanguageTab

    return LanguageTab(session)


def _folder(session: Session) -> View:
    from lmdesk.gui.folder.tab import FolderTab

    return FolderTab(session)


_TABS: dict[str, Callable[[Session], View]] = {
    "Search": _search,
    "Compare": _compare,
    "Evaluate": _evaluate,
    "Classify": _classify,
    "Language": _language,
    "Folder": _folder,
}


class Tabs(QTabWidget):
    view_shown = Signal(str, object)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._views: dict[str, View] = {}
        self._layouts: dict[str, QVBoxLayout] = {}
        self.titles = list(_TABS)
        for title in self.titles:
            holder = QWidget()
            self._layouts[title] = QVBoxLayout(holder)
            self._layouts[title].setContentsMargins(0, 0, 0, 0)
            self.addTab(holder, title)

    def fill(self) -> None:
        """Until this is called, the tabs can be chosen but are empty."""
        self.currentChanged.connect(self._show_current)
        self._show_current()

    @property
    def current_title(self) -> str:
        return self.titles[self.currentIndex()]

    @property
    def current(self) -> View:
        return self.view(self.current_title)

    def view(self, title: str) -> View:
        if title not in self._views:
            self._views[title] = _TABS[title](self._session)
            self._layouts[title].addWidget(self._views[title])
        return self._views[title]

    def go_to(self, title: str) -> View:
        self.choose(title)
        return self.current

    def choose(self, title: str) -> None:
        self.setCurrentIndex(self.titles.index(title))

    def _show_current(self) -> None:
        self.view_shown.emit(self.current_title, self.current)
