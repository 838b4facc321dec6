"""The Help menu's ways into the manual."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from lmdesk.gui.widgets.actions import new_action

if TYPE_CHECKING:
    from lmdesk.gui.help.manual_window import ManualWindow


class ManualActions(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self.manual: ManualWindow | None = None
        self.all = [
            new_action(self, "&Manual", partial(self._open, "finding.md"), "Shift+F1"),
            new_action(self, "A five-minute &tour", partial(self._open, "tour.md")),
            new_action(self, "&Keys", partial(self._open, "window.md", "keys")),
            new_action(self, "&What is new", partial(self._open, "whats-new.md")),
        ]

    def _open(self, page: str, anchor: str = "") -> None:
        from lmdesk.gui.help.manual_window import ManualWindow

        self.manual = self.manual or ManualWindow(self._window)
        self.manual.open_at(page, anchor)
