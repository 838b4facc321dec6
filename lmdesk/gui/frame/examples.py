"""The Examples menu, and the strip that says what to see in the example that is open."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QWidget

from lmdesk.gui.state.examples import EXAMPLES, Example
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import em, plain_label, tool_button


class ExamplesMenu(QMenu):
    """A menu of the examples. It opens nothing itself, but says which is ``wanted``."""

    wanted = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__("Exa&mples", parent)
        for number, example in enumerate(EXAMPLES, start=1):
            label = f"&{number} {example.title}"
            self.addAction(new_action(self, label, partial(self.wanted.emit, example)))


class LessonStrip(QFrame):
    """A few sentences above the work, until they are dismissed or another folder is opened."""

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("lesson")
        self.setStyleSheet(
            "#lesson { background: rgba(86, 180, 233, 45); border: 1px solid rgb(86, 180, 233);"
            " border-radius: 4px; }"
        )
        self.label = plain_label(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        dismiss = tool_button("Dismiss", "Dismiss this lesson")
        dismiss.setAutoRaise(True)
        dismiss.clicked.connect(self.hide)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(em(self, 0.5), em(self, 0.3), em(self, 0.2), em(self, 0.3))
        layout.addWidget(self.label, 1)
        layout.addWidget(dismiss)
        self.hide()

    def teach(self, example: Example) -> None:
        self.label.setText(f"{example.title}. {example.lesson}")
        self.show()
