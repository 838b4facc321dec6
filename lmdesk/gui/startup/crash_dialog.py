"""Logs an error that nothing expected, and tells the user where."""

import sys
import threading

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from lmdesk.display import printable
from lmdesk.logs import log_unexpected


class CrashDialog(QMessageBox):
    # Errors come from any thread, and only the window's may show one.
    _logged = Signal(str)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Something went wrong")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._logged.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def catch_unexpected_errors(self) -> None:
        sys.excepthook = lambda kind, error, traceback: self._report(error)
        threading.excepthook = lambda failure: self._report(failure.exc_value)

    def _report(self, error: BaseException | None) -> None:
        if error is not None:
            self._logged.emit(printable(log_unexpected(error)))

    def _show(self, message: str) -> None:
        # Only now, since the start would wait while the desktop's theme is searched for it.
        self.setIcon(QMessageBox.Icon.Critical)
        self.setText(f"{message}\n\nYour files are untouched, and you can go on working.")
        self.open()
