"""Menu entries."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence


def new_action(
    parent: QObject,
    label: str,
    act: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey | None = None,
) -> QAction:
    action = QAction(label, parent)
    action.triggered.connect(lambda: act())
    if isinstance(shortcut, str):
        action.setShortcut(QKeySequence(shortcut))
    elif shortcut is not None:
        action.setShortcuts(shortcut)
    return action


def new_switch(
    parent: QObject, label: str, is_on: bool, act: Callable[[bool], object], shortcut: str = ""
) -> QAction:
    action = QAction(label, parent, checkable=True, checked=is_on)
    action.triggered.connect(lambda: act(action.isChecked()))
    action.setShortcut(QKeySequence(shortcut))
    return action


def separator(parent: QObject) -> QAction:
    action = QAction(parent)
    action.setSeparator(True)
    return action
