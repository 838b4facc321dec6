"""The manual's pages, with a list of them and a box to find words in them."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QTextCursor
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QPushButton, QWidget

from lmdesk.gui.help.page_browser import PageBrowser
from lmdesk.gui.state.manual import manual_pages, title_of
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import em, named

_Key = QKeySequence.StandardKey


class ManualWindow(QWidget):
    """A window beside the main one, so that the tour can be followed while it is read."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("lmdesk manual")
        self._pages = manual_pages()
        self._names = list(self._pages)
        self.page = ""
        # The pages that were left, each with how far it was scrolled.
        self._trail: list[tuple[str, int]] = []
        self.find_box = named(QLineEdit(clearButtonEnabled=True), "Find in the manual")
        self.find_box.setPlaceholderText("Find in the manual")
        self.back = QPushButton("Back")
        self.contents = named(QListWidget(), "Pages")
        self.contents.setWordWrap(True)
        self.contents.setSpacing(em(self, 0.1))
        self.contents.addItems([title_of(page) for page in self._pages.values()])
        self.contents.setFixedWidth(em(self, 12))
        self.browser = PageBrowser()
        layout = QGridLayout(self)
        layout.addWidget(self.back, 0, 0)
        layout.addWidget(self.find_box, 0, 1)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.browser, 1, 1)
        room = self.screen().availableSize() * 0.9
        self.resize(min(em(self, 58), room.width()), min(em(self, 44), room.height()))
        self.addAction(new_action(self, "Close", self.close, _Key.Close))
        self.addAction(new_action(self, "Find", self.find_box.setFocus, _Key.Find))
        self.addAction(new_action(self, "Back", self.back.click, _Key.Back))
        self.contents.currentRowChanged.connect(self._on_chosen)
        self.browser.anchorClicked.connect(self._follow)
        self.back.clicked.connect(self._go_back)
        self.find_box.textEdited.connect(self._find)
        self.find_box.returnPressed.connect(self._find_next)

    def open_at(self, page: str, anchor: str = "") -> None:
        self.find_box.clear()
        self._find("")
        self.show()
        self.raise_()
        self.activateWindow()
        self._go_to(page, anchor)
        self.browser.setFocus()

    def _go_to(self, page: str, anchor: str = "") -> None:
        if self.page:
            self._trail.append((self.page, self.browser.verticalScrollBar().value()))
        self._show(page, anchor)

    def _show(self, page: str, anchor: str) -> None:
        if page in self._pages:
            self.page = page
            self.contents.setCurrentRow(self._names.index(page))
            self.browser.show_page(self._pages[page], anchor)
        self.back.setEnabled(bool(self._trail))

    def _on_chosen(self, row: int) -> None:
        if row >= 0 and self._names[row] != self.page:
            self._go_to(self._names[row])
            self.browser.find(self.find_box.text())

    def _follow(self, link: QUrl) -> None:
        if link.isRelative():
            self._go_to(link.path() or self.page, link.fragment())
        else:
            QDesktopServices.openUrl(link)

    def _go_back(self) -> None:
        page, scrolled = self._trail.pop()
        self._show(page, "")
        self.browser.verticalScrollBar().setValue(scrolled)

    def _holders(self) -> list[str]:
        wanted = self.find_box.text().casefold()
        texts = ((name, " ".join(page.casefold().split())) for name, page in self._pages.items())
        return [name for name, text in texts if wanted in text]

    def _find(self, text: str) -> None:
        """Only the pages that hold it stay in the list."""
        holders = self._holders()
        for row, name in enumerate(self._names):
            self.contents.setRowHidden(row, name not in holders)
        if text:
            self.browser.moveCursor(QTextCursor.MoveOperation.Start)
            self._find_next()

    def _find_next(self) -> None:
        text, holders = self.find_box.text(), self._holders()
        if text and holders and not self.browser.find(text):
            following = holders.index(self.page) + 1 if self.page in holders else 0
            self._go_to(holders[following % len(holders)])
            self.browser.find(text)
