"""One line above the work and not in its way: what went wrong, an offer, or a lesson."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from lmdesk.display import printable
from lmdesk.gui.widgets.text import em, plain_label, tool_button

_WARNING_COLOUR, _OFFER_COLOUR = "230, 159, 0", "86, 160, 233"


class Banner(QFrame):
    """A message, perhaps with one button. ``answered`` says that a button has closed it."""

    answered = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._icon = plain_label()
        self._act: Callable[[], object] = lambda: None
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.button = QPushButton()
        self.dismiss = tool_button("Dismiss", "Dismiss this message")
        self.dismiss.setAutoRaise(True)
        for button in (self.button, self.dismiss):
            button.clicked.connect(self.hide)
            button.clicked.connect(self.answered)
        self.button.clicked.connect(lambda: self._act())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(em(self, 0.5), em(self, 0.15), em(self, 0.2), em(self, 0.15))
        layout.addWidget(self._icon)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.button)
        layout.addWidget(self.dismiss)
        self.hide()

    def say(self, message: str) -> None:
        self._show(message, "", is_warning=True)

    def inform(self, message: str) -> None:
        self._show(message, "", is_warning=False)

    def offer(self, message: str, verb: str, act: Callable[[], object]) -> None:
        self._act = act
        self._show(message, verb, is_warning=False)

    def _show(self, message: str, verb: str, *, is_warning: bool) -> None:
        # Only now, since the start would wait for PySide to make its many enums.
        from PySide6.QtWidgets import QStyle

        icons = QStyle.StandardPixmap
        icon = icons.SP_MessageBoxWarning if is_warning else icons.SP_MessageBoxInformation
        colour = _WARNING_COLOUR if is_warning else _OFFER_COLOUR
        self.setStyleSheet(
            f"#banner {{ background: rgba({colour}, 55); border: 1px solid rgb({colour});"
            " border-radius: 4px; }"
        )
        self._icon.setPixmap(self.style().standardIcon(icon).pixmap(em(self)))
        self.label.setText(printable(message))
        self.button.setText(verb)
        self.button.setVisible(bool(verb))
        self.setVisible(bool(message))
