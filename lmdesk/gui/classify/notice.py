"""What a page of the tab says in place of its content."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from lmdesk.display import printable
from lmdesk.gui.widgets.text import heading, plain_label


class Notice(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.advice = heading(scale=1.3), plain_label(wrap=True)
        self.button = QPushButton()
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        for label in (self.title, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        layout.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addStretch(3)

    def say(self, title: str, advice: str = "", button: str = "") -> None:
        self.title.setText(title)
        self.advice.setText(printable(advice))
        self.button.setText(button)
        self.button.setVisible(bool(button))
