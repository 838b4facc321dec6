"""The query field."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit

from lmdesk.gui.session import Session
from lmdesk.gui.widgets.text import em

# Just long enough to skip the searches between the keys of a quick typist.
_TYPING_DELAY_MS = 40


class SearchBox(QLineEdit):
    entered = Signal()
    left_downwards = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText="Search", clearButtonEnabled=True)
        self.setAccessibleName("Search")
        self.setMinimumHeight(em(self, 1.9))
        self.setTextMargins(em(self, 0.3), 0, 0, 0)
        self._session = session
        self._delay = QTimer(self, singleShot=True, interval=_TYPING_DELAY_MS)
        self._delay.timeout.connect(self._submit)
        self.textChanged.connect(lambda: self._delay.start())
        session.query_changed.connect(self._follow)

    def take_focus(self) -> None:
        self.setFocus()
        self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._submit()
            self.entered.emit()
        elif event.key() == Qt.Key.Key_Down:
            self._submit()
            self.left_downwards.emit()
        elif event.key() == Qt.Key.Key_Escape:
            self.clear()
        else:
            super().keyPressEvent(event)

    def _submit(self) -> None:
        self._delay.stop()
        self._session.set_query(self.text())

    def _follow(self) -> None:
        if self.text() != self._session.query:
            self.setText(self._session.query)
            self.setFocus()
