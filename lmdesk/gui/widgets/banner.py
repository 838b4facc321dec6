"""One line that says what went wrong, above the work and not in its way."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QStyle

from lmdesk.display import printable
from lmdesk.gui.widgets.text import em, plain_label, tool_button


class Banner(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("banner")
        self.setStyleSheet(
            "#banner { background: rgba(230, 159, 0, 55); border: 1px solid rgb(230, 159, 0);"
            " border-radius: 4px; }"
        )
        icon = plain_label()
        warning = self.style().standardIcon(QStyle.StandardPixmap.SP_MessageBoxWarning)
        icon.setPixmap(warning.pixmap(em(self)))
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = tool_button("Dismiss", "Dismiss this message")
        dismiss.setAutoRaise(True)
        dismiss.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(em(self, 0.5), em(self, 0.15), em(self, 0.2), em(self, 0.15))
        layout.addWidget(icon)
        layout.addWidget(self.label, 1)
        layout.addWidget(dismiss)
        self.hide()

    def say(self, message: str) -> None:
        self.label.setText(printable(message))
        self.setVisible(bool(message))
