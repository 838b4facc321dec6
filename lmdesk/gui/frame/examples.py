"""The Examples menu."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from lmdesk.gui.state.examples import EXAMPLES
from lmdesk.gui.widgets.actions import new_action


class ExamplesMenu(QMenu):
    """A menu of the examples. It opens nothing itself, but says which is ``wanted``."""

    wanted = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        super().__init__("Exa&mples", parent)
        for number, example in enumerate(EXAMPLES, start=1):
            label = f"&{number} {example.title}"
            self.addAction(new_action(self, label, partial(self.wanted.emit, example)))
