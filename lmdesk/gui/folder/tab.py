"""The Folder tab."""

from datetime import datetime
from functools import partial
from typing import Any

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from lmdesk.app.folders import Status
from lmdesk.display import byte_size, counted, file_type, printable
from lmdesk.gui.folder.commands import FolderCommands
from lmdesk.gui.folder.folder_list import FolderList
from lmdesk.gui.folder.options import OptionsForm
from lmdesk.gui.folder.rows_view import RowsView
from lmdesk.gui.folder.skipped import SkippedPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.message_box import confirm
from lmdesk.gui.widgets.text import ElidedLabel, bold, em, heading, hinted, named, plain_label
from lmdesk.gui.widgets.view import View


class FolderTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.path = ElidedLabel()
        self.path.setFont(bold(self.font()))
        self.summary = plain_label(wrap=True)
        self.folders = FolderList(session)
        self.commands = FolderCommands(session, self, lambda: self.folders.selected)
        self.options = OptionsForm()
        self.types = RowsView("What is searched, by type", ("Type", "Count"))
        self.types.setColumnWidth(0, em(self, 9))
        self.skipped = SkippedPane(session)
        self._lay_out()
        self.options.applied.connect(self._apply)
        self.skipped.retry_wanted.connect(
            lambda paths: session.indexing.update(self.folders.selected, retry=paths)
        )
        self.folders.chosen.connect(self._show_status)
        self.folders.chosen.connect(self.commands.follow_status)
        session.indexing.status_changed.connect(self._show_status)

    def _lay_out(self) -> None:
        about = QVBoxLayout()
        about.addWidget(self.path)
        about.addWidget(self.summary)
        top = QHBoxLayout()
        top.addLayout(about, 1)
        for action in self.commands.all:
            top.addWidget(_button_for(action))
        scroller = named(QScrollArea(widgetResizable=True), "Options")
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(self.options)
        scroller.setMinimumWidth(self.options.minimumSizeHint().width() + em(self))
        for backdrop in (self.options, scroller.viewport()):
            backdrop.setAutoFillBackground(False)
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(heading("Options"))
        left.addWidget(scroller)
        left.addLayout(self.options.buttons)
        right.addWidget(heading("What is searched"))
        right.addWidget(self.types, 2)
        right.addWidget(self.skipped, 4)
        columns = QHBoxLayout()
        columns.setSpacing(em(self, 1.2))
        columns.addLayout(left, 2)
        columns.addLayout(right, 3)
        for column in (left, right):
            column.setSpacing(em(self, 0.35))
        layout = QVBoxLayout(self)
        layout.addWidget(self.folders)
        layout.addLayout(top)
        layout.addSpacing(em(self, 0.5))
        layout.addLayout(columns, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_status()

    @property
    def _status(self) -> Status | None:
        statuses = self._session.indexing.statuses
        return next((statuses.get(one.source) for one in self.folders.selected), None)

    def _apply(self, options: dict[str, Any]) -> None:
        if (status := self._status) is None:
            return
        apply = partial(self._session.folders.set_options, [status.source], options)
        changed = {key for key, value in options.items() if value != getattr(status, key)}
        if "stem" in changed:
            reason = (
                "Another language for word forms needs a new index, and a search finds only what "
                "has been read so far."
            )
        elif changed & {"ocr", "ocr_languages"}:
            reason = "Any file may hold a scan or a picture, so all are read. This can take long."
        else:
            apply()
            return
        question = (
            f"Read every file in “{printable(status.source.name)}” again?\n\n{reason} "
            "Your labels and marks are kept."
        )
        confirm(self, question, "Read them again", apply)

    def _show_status(self) -> None:
        status = self._status
        if status is None or not self.isVisible():
            return
        self.path.set_text(str(status.source))
        contents = self._session.indexing.contents[status.source]
        parts = [contents.summary()]
        if not contents.has_only_media:
            parts.append(counted(status.words, "word"))
        parts.append(f"index {byte_size(status.size)}")
        if when := status.updated_at:
            # No-break spaces keep the time with its date.
            parts.append(
                f"updated {datetime.fromtimestamp(when):%Y-%m-%d %H:%M}".replace(" ", "\u00a0")
            )
        else:
            parts.append("not finished")
        if not status.available:
            parts.append("the folder is missing")
        self.summary.setText(" · ".join(parts))
        self.options.show_status(status)
        types = [(file_type(kind), count) for kind, count in status.types.items()]
        types += [(f"{file_type(kind)}, by name", n) for kind, n in contents.media.most_common()]
        types.sort(key=lambda row: -row[1])
        self.types.show_rows([(kind, f"{count:,}") for kind, count in types])
        names = self._session.indexing.part_names[status.source]
        self.skipped.show_skipped(self.folders.selected[0], contents.skipped, names)


def _button_for(action: QAction) -> QWidget:
    button = hinted(QPushButton(), action.toolTip())
    button.clicked.connect(action.trigger)

    def follow() -> None:
        button.setText(action.text().replace("&", ""))

    action.changed.connect(follow)
    follow()
    return button
