"""The query field. Its best completion is shown in grey, and takes no key that has a use."""

from unicodedata import bidirectional

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit

from lmdesk.display import printable
from lmdesk.gui.query.completer import Completer
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.colours import faded
from lmdesk.gui.widgets.text import em

# Just long enough to skip the searches between the keys of a quick typist.
_TYPING_DELAY_MS = 40


class SearchBox(QLineEdit):
    hits_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(placeholderText="Search", clearButtonEnabled=True)
        self.setAccessibleName("Search")
        self.setMinimumHeight(em(self, 1.9))
        self.setTextMargins(em(self, 0.3), 0, 0, 0)
        self._session = session
        self._delay = QTimer(self, singleShot=True, interval=_TYPING_DELAY_MS)
        self._delay.timeout.connect(self.submit)
        self.textChanged.connect(lambda: self._delay.start())
        session.query_changed.connect(self._follow)
        self.completions = Completer(session, self)
        self._is_composing = False
        self.list_action = new_action(self, "List the &completions", self.completions.list_all)
        self.list_action.setShortcuts([QKeySequence("Ctrl+Space"), QKeySequence("Alt+Down")])
        self.addAction(self.list_action)
        self.setAccessibleDescription("Right takes the completion; Alt+Down lists more.")

    @property
    def grey_text(self) -> str:
        # Right-to-left text grows on the other side of the cursor; the list still serves it.
        is_leftward = any(bidirectional(character) in ("R", "AL") for character in self.text())
        return "" if self._is_composing or is_leftward else self.completions.ending

    def take_focus(self) -> None:
        self.setFocus()
        self.selectAll()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            self._is_composing = bool(event.preeditString())
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if ending := self.grey_text:
            room = self.cursorRect()
            room.setLeft(room.center().x() + 1)
            # The clear button is about as wide as the field is high.
            room.setRight(self.width() - self.height())
            text = self.fontMetrics().elidedText(
                printable(ending), Qt.TextElideMode.ElideRight, room.width()
            )
            with QPainter(self) as painter:
                painter.setPen(faded(self.palette(), 0.5))
                painter.drawText(room, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop, text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Down):
            self.submit()
            self.hits_wanted.emit()
        elif event.matches(QKeySequence.StandardKey.MoveToNextChar) and self.grey_text:
            self.completions.accept()
        elif event.key() == Qt.Key.Key_Escape:
            self.clear()
        else:
            super().keyPressEvent(event)

    def submit(self) -> None:
        """Search what is typed without waiting for more."""
        self._delay.stop()
        self._session.set_query(self.text())

    def _follow(self) -> None:
        if self.text() != self._session.query:
            self.setText(self._session.query)
            self.setFocus()
