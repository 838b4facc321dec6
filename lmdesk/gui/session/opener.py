"""Hands documents to the desktop. This is made before the engine is loaded."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from lmdesk.errors import LmdeskError
from lmdesk.gui import desktop
from lmdesk.gui.background.tasks import Tasks

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


class Opener(QObject):
    """The opener of documents. Its ``job`` first unpacks one that is a part of a file."""

    opened = Signal(str)
    failed = Signal(object)

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self.job = tasks.new_job()

    def open(self, workspace: Workspace, id_: str) -> None:
        from lmdesk.app.opening import locate, private_copy

        try:
            location = locate(workspace, id_)
        except LmdeskError as error:
            self.failed.emit(error)
            return
        # If the file is gone, the desktop's message says what to do.
        if location.is_packed and location.file.exists():
            self.job.start(partial(private_copy, workspace, location), partial(self._show, id_))
        else:
            self._show(id_, location.file)

    def _show(self, id_: str, path: Path) -> None:
        try:
            desktop.open_file(path)
        except LmdeskError as error:
            self.failed.emit(error)
        else:
            self.opened.emit(id_)
