"""Backing up and restoring the user's own data, and telling them when it had to be recovered."""

from contextlib import ExitStack
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from lmdesk.app import backups, user_data
from lmdesk.display import printable
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.message_box import confirm, tell
from lmdesk.gui.widgets.save_dialog import choose_save_path

# The window stands still while it waits for another program's lock.
_BUSY_SECONDS = 0.5


class BackupCommands(QObject):
    """The Folder menu's actions on the labels, marks and history of all folders."""

    _recovered = Signal(str)

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self._policy = ExitStack()
        self.all = [
            new_action(self, "Back up your &data…", self._back_up),
            new_action(self, "R&estore your data…", self._choose_backup),
        ]
        self._recovered.connect(self._tell_of_change, Qt.ConnectionType.QueuedConnection)

    def attend(self) -> None:
        """Until ``close``, wait only briefly for a lock, and show any fallback on a copy."""
        self._policy.enter_context(user_data.policy(self._recovered.emit, _BUSY_SECONDS))

    def close(self) -> None:
        self._policy.close()

    def _back_up(self) -> None:
        proposed = Path.home() / f"lmdesk {date.today()}.sqlite"
        title = "Back up your labels, marks and history"
        if file := choose_save_path(self._window, title, proposed):
            self._session.attempt(
                lambda: tell(self._window, printable(backups.back_up(file).as_written()))
            )

    def _choose_backup(self) -> None:
        title, kinds = "Choose a backup to restore", "Backups (*.sqlite);;All files (*)"
        if file := QFileDialog.getOpenFileName(self._window, title, str(Path.home()), kinds)[0]:
            question = (
                f"Restore {printable(Path(file).name)}?\n\nIt replaces the labels, marks, saved "
                "searches and history of all folders. A copy of the present ones is kept."
            )
            confirm(self._window, question, "Restore", partial(self._restore, file))

    def _restore(self, file: str) -> None:
        self._session.attempt(lambda: self._tell_of_change(backups.restore(file).as_restored()))

    def _tell_of_change(self, text: str) -> None:
        self._session.user_data_changed.emit()
        tell(self._window, printable(text))
