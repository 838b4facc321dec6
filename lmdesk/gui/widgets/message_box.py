"""Small dialogs that tell or ask one thing, as plain text, without stopping the event loop."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget


def tell(parent: QWidget, text: str) -> None:
    _box(parent, text, QMessageBox.Icon.Information).open()


def confirm(parent: QWidget, question: str, verb: str, act: Callable[[], object]) -> None:
    """``act`` is called if the button named ``verb`` is pressed. Cancel is the default."""
    box = _box(parent, question, QMessageBox.Icon.Question)
    agree = box.addButton(verb, QMessageBox.ButtonRole.DestructiveRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    agree.clicked.connect(lambda: act())
    box.open()


def _box(parent: QWidget, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "lmdesk", text, parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box
