"""Hands documents to the desktop. This is made before the engine is loaded."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import QObject, Signal

from lmdesk.errors import LmdeskError
from lmdesk.gui import desktop
from lmdesk.gui.background.tasks import Tasks

if TYPE_CHECKING:
    from concurrent.futures import Future

    from lmdesk.app.workspace import Workspace

Launcher: TypeAlias = Callable[[Path], "Future[bool] | None"]


class Opener(QObject):
    """The opener of documents. Its ``job`` first unpacks one that is a part of a file."""

    failed = Signal(object)
    # A sentence, and the file whose folder to offer.
    no_viewer = Signal(str, object)

    def __init__(self, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self.job = tasks.new_job()

    def open(
        self,
        workspace: Workspace,
        id_: str,
        launcher: Launcher | None = None,
        then: Callable[[], object] = lambda: None,
    ) -> None:
        """With the desktop's usual program or a ``launcher``. ``then`` follows if that worked."""
        from lmdesk.app.opening import locate, private_copy

        try:
            location = locate(workspace, id_)
        except LmdeskError as error:
            self.failed.emit(error)
            return

        def show(path: Path) -> None:
            if self._launch(path, location.file, launcher):
                then()

        # If the file is gone, the desktop's message says what to do.
        if location.is_packed and location.file.exists():
            self.job.start(partial(private_copy, workspace, location), show)
        else:
            show(location.file)

    def fetch(
        self, workspace: Workspace, ids: list[str], take: Callable[[list[Path]], None]
    ) -> None:
        """Hands over each document as a file: its own, or a copy of a member or a message."""
        from lmdesk.app.opening import as_files, locate

        try:
            locations = [locate(workspace, id_) for id_ in ids]
        except LmdeskError as error:
            self.failed.emit(error)
            return
        if any(one.key for one in locations):
            self.job.start(partial(as_files, workspace, locations), take)
        else:
            take(list(dict.fromkeys(one.file for one in locations)))

    def _launch(self, path: Path, original: Path, launcher: Launcher | None) -> bool:
        """``path`` may be a private copy of a part of the ``original``."""

        def say_so(has_started: bool) -> None:
            # The answer comes in another thread, and perhaps after the window has gone.
            with suppress(RuntimeError):
                if not has_started:
                    self.no_viewer.emit(str(desktop.NoViewerError(path)), original)

        try:
            started = (launcher or desktop.open_file)(path)
        except desktop.NoViewerError:
            say_so(False)
            return False
        except LmdeskError as error:
            self.failed.emit(error)
            return False
        if started is not None:
            started.add_done_callback(lambda future: say_so(future.result()))
        return True
