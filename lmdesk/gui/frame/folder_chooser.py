"""The dialogs that ask for a folder or a test collection."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from lmdesk.display import printable
from lmdesk.errors import LmdeskError
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.sample import sample_folder
from lmdesk.gui.widgets.message_box import confirm, tell
from lmdesk.locations import data_home, resource

if TYPE_CHECKING:
    from lmdesk.app.workspace import Workspace


class FolderChooser(QObject):
    """The dialogs behind the Folder menu. It says what is wanted, and the window opens that."""

    open_wanted = Signal(str)
    join_wanted = Signal(str)

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        session.another_folder_wanted.connect(self.choose_folder_to_join)

    def choose_sample(self) -> None:
        self.open_wanted.emit(str(sample_folder()))

    def choose_folder(self) -> None:
        if folder := self._ask("Choose a folder to search"):
            self.open_wanted.emit(folder)

    def choose_folder_to_join(self) -> None:
        if folder := self._ask("Choose a folder to search too"):
            self.join_wanted.emit(folder)

    def choose_collection(self) -> None:
        title = "Choose the document file of a BEIR, TREC or SMART collection"
        if file := QFileDialog.getOpenFileName(self._window, title, self._near())[0]:
            self.open_wanted.emit(file)

    def choose_new_place(self, missing: Workspace) -> None:
        from lmdesk.app.folders import has_index

        name = printable(missing.source.name)
        folder = self._ask(f"Where is “{name}” now?")
        if not folder or missing not in self._session.folders.members:
            return
        if has_index(folder):
            question = (
                f"{printable(folder)} has an index of its own. Replace it by that of “{name}”?"
                "\n\nThe labels and marks of both are kept."
            )
            confirm(self._window, question, "Replace", partial(self._move, missing, folder))
        else:
            self._move(missing, folder)

    def _move(self, missing: Workspace, folder: str) -> None:
        try:
            self._session.folders.move(missing, folder)
        except LmdeskError as error:
            # The banner is about to ask again.
            tell(self._window, printable(str(error)))

    def _ask(self, title: str) -> str:
        return QFileDialog.getExistingDirectory(self._window, title, self._near())

    def _near(self) -> str:
        """Beside the open folder, unless that is one of lmdesk's own, such as the sample."""
        if (workspace := self._session.workspace) is not None:
            source, own = workspace.source, (resource("").resolve(), data_home())
            if source.parent.is_dir() and not any(map(source.is_relative_to, own)):
                return str(source.parent)
        return str(Path.home())
