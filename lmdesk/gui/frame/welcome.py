"""The first screen: choose a folder, drop one, or try the sample."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lmdesk.gui.widgets.text import em, heading, plain_label
from lmdesk.locations import resource


class Welcome(QWidget):
    folder_wanted = Signal()
    sample_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        icon = plain_label()
        icon.setPixmap(QIcon(str(resource("icons/lmdesk.svg"))).pixmap(em(self, 5)))
        self.choose = QPushButton("&Choose a folder…", default=True, autoDefault=True)
        self.sample = QPushButton("&Try the sample", autoDefault=True)
        self.choose.clicked.connect(self.folder_wanted)
        self.sample.clicked.connect(self.sample_wanted)
        buttons = QHBoxLayout()
        for button in (self.choose, self.sample):
            button.setMinimumSize(em(self, 10), em(self, 2.2))
            buttons.addWidget(button)

        target = QFrame()
        target.setObjectName("target")
        target.setStyleSheet(
            "#target { border: 2px dashed rgba(128, 128, 128, 140); border-radius: 10px; }"
        )
        inside = QVBoxLayout(target)
        inside.setContentsMargins(em(self, 3), em(self, 2), em(self, 3), em(self, 2))
        inside.setSpacing(em(self))
        inside.addWidget(
            plain_label("Drop a folder here, or"), alignment=Qt.AlignmentFlag.AlignCenter
        )
        inside.addLayout(buttons)

        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.8))
        layout.addStretch(2)
        for widget in (
            icon,
            heading("lmdesk", 2.2),
            plain_label("Search your own files, and see why each one ranks where it does."),
            target,
            plain_label("lmdesk only reads your files. Nothing leaves this computer."),
        ):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addStretch(3)
