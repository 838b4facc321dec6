"""Saves what a view shows, as CSV or as a picture."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QBuffer, QSaveFile, Signal
from PySide6.QtGui import QStatusTipEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from lmdesk.csv_text import Rows, as_csv
from lmdesk.display import printable
from lmdesk.gui.widgets.save_dialog import choose_save_path

Shown = TypeVar("Shown")


class ExportMenu(QMenu):
    failed = Signal(str)

    def __init__(self, view: QWidget) -> None:
        super().__init__("Export", view)
        self._view = view
        self._directory = Path.home()

    def offer_csv(
        self, name: str, shown: Callable[[], Shown | None], rows: Callable[[Shown], Rows]
    ) -> None:
        """``shown`` gives ``None`` while there is nothing to export."""

        def save() -> None:
            if (content := shown()) is not None:
                self._save(f"{name.lower()}.csv", as_csv(rows(content)))

        action = self.addAction(f"{name} as CSV…")
        action.triggered.connect(save)
        self.aboutToShow.connect(lambda: action.setEnabled(shown() is not None))

    def offer_picture(self, name: str, widget: QWidget) -> None:
        action = self.addAction(f"{name} as PNG…")
        action.triggered.connect(lambda: self._save_picture(f"{name.lower()}.png", widget))
        self.aboutToShow.connect(lambda: action.setEnabled(widget.isVisible()))

    def _save_picture(self, name: str, widget: QWidget) -> None:
        buffer = QBuffer()
        widget.grab().save(buffer, "PNG")
        self._save(name, bytes(buffer.data().data()))

    def _save(self, name: str, content: bytes) -> None:
        if chosen := self.choose_path(name):
            self.write(chosen, content)

    def choose_path(self, name: str) -> str:
        """Empty if the user declines."""
        if chosen := choose_save_path(self._view, "Export", self._directory / name):
            self._directory = Path(chosen).parent
        return chosen

    def write(self, chosen: str, content: bytes) -> bool:
        # An existing file is replaced only once the new one is whole.
        file = QSaveFile(chosen)
        is_open = file.open(QSaveFile.OpenModeFlag.WriteOnly)
        if not (is_open and file.write(content) >= 0 and file.commit()):
            self.failed.emit(f"Cannot save {chosen}: {file.errorString()}. Choose another place.")
            return False
        # The window shows it in its status bar.
        saved = QStatusTipEvent(printable(f"Saved {Path(chosen)}"))
        QApplication.sendEvent(self._view.window(), saved)
        return True
