"""Hands hits to other programs as files. A member or a message goes alone, as a copy."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QMimeData, Qt, QUrl
from PySide6.QtGui import QDrag, QStatusTipEvent
from PySide6.QtWidgets import QApplication, QWidget

from lmdesk.app.search import Hit
from lmdesk.gui.session.session import Session


class HitDrag:
    """A drag out of a view. It ``is_waiting`` while the button is held and the files are not there.

    If the button is let go sooner, they are kept, and the next drag of those hits starts at once.
    """

    def __init__(self, session: Session, view: QWidget) -> None:
        self._session, self._view = session, view
        self.is_waiting = False
        self._kept_ids: list[str] = []
        self._kept_files: list[Path] = []
        # Copies go when their folder is closed, and may be out of date once it has changed.
        for signal in (session.folders.closing, session.indexing.documents_changed):
            signal.connect(self._forget)

    def start(self, hits: Sequence[Hit]) -> None:
        ids, workspace = [hit.id for hit in hits], self._session.workspace
        if workspace is None or not ids:
            return
        self.is_waiting = True
        if ids == self._kept_ids:
            self._take(ids, self._kept_files)
        else:
            self._session.opener.fetch(workspace, ids, partial(self._take, ids))

    def let_go(self) -> None:
        self.is_waiting = False

    def _forget(self) -> None:
        self._kept_ids, self._kept_files = [], []

    def _take(self, ids: list[str], files: list[Path]) -> None:
        if self.is_waiting:
            self.is_waiting = False
            self._forget()
            drag = QDrag(self._view)
            drag.setMimeData(as_mime_data(files))
            # Never a move: lmdesk changes no file.
            drag.exec(Qt.DropAction.CopyAction)
        else:
            self._kept_ids, self._kept_files = ids, files
            ready = QStatusTipEvent("It is unpacked now. Drag it again.")
            QApplication.sendEvent(self._view.window(), ready)


def as_mime_data(files: Sequence[Path]) -> QMimeData:
    """As a file manager or a mail program takes them, and as paths."""
    data, urls = QMimeData(), [QUrl.fromLocalFile(file) for file in files]
    data.setUrls(urls)
    data.setText("\n".join(map(str, files)))
    # GNOME's file manager pastes only this.
    lines = [b"copy", *(bytes(url.toEncoded().data()) for url in urls)]
    data.setData("x-special/gnome-copied-files", b"\n".join(lines))
    return data
