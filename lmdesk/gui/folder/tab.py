"""The Folder tab."""

from datetime import datetime
from typing import Any

from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QScrollArea, QVBoxLayout, QWidget

from lmdesk.display import byte_size, counted, file_type
from lmdesk.gui.folder.commands import FolderCommands
from lmdesk.gui.folder.options import OptionsForm
from lmdesk.gui.folder.rows_view import RowsView
from lmdesk.gui.folder.skipped import SkippedPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import ElidedLabel, bold, em, heading, hinted, named, plain_label
from lmdesk.gui.widgets.view import View


class FolderTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.path = ElidedLabel()
        self.path.setFont(bold(self.font()))
        self.summary = plain_label(wrap=True)
        self.joined = ElidedLabel()
        self.joined.hide()
        self.commands = FolderCommands(session, self)
        self.options = OptionsForm()
        self.types = RowsView("Documents by type", ("Type", "Documents"))
        self.skipped = SkippedPane()
        self._lay_out()
        self.options.applied.connect(self._apply)
        self.skipped.retry_wanted.connect(lambda paths: session.indexing.update(retry=paths))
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
        right.addWidget(heading("Documents by type"))
        right.addWidget(self.types, 2)
        right.addWidget(self.skipped, 4)
        columns = QHBoxLayout()
        columns.setSpacing(em(self, 1.2))
        columns.addLayout(left, 2)
        columns.addLayout(right, 3)
        for column in (left, right):
            column.setSpacing(em(self, 0.35))
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.joined)
        layout.addSpacing(em(self, 0.5))
        layout.addLayout(columns, 1)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_status()

    def _apply(self, options: dict[str, Any]) -> None:
        if (workspace := self._session.workspace) is not None:
            self._session.folders.open(str(workspace.source), **options)

    def _show_status(self) -> None:
        status = self._session.indexing.status
        if status is None or not self.isVisible():
            return
        self.path.set_text(str(status.source))
        when = status.updated_at
        parts = [
            counted(status.documents, "document"),
            counted(status.words, "word"),
            f"index {byte_size(status.size)}",
            f"updated {datetime.fromtimestamp(when):%Y-%m-%d %H:%M}" if when else "not finished",
        ]
        parts += ["the folder is missing"] * (not status.available)
        self.summary.setText(" · ".join(parts))
        workspace = self._session.workspace
        others = [str(one.source) for one in workspace.joined] if workspace else []
        self.joined.set_text(
            f"Also searched, with options and skipped files of their own: {', '.join(others)}"
        )
        self.joined.setVisible(bool(others))
        self.options.show_status(status)
        self.types.show_rows([(file_type(kind), f"{n:,}") for kind, n in status.types.items()])
        self.skipped.show_skipped(status.skipped)


def _button_for(action: QAction) -> QWidget:
    button = hinted(QPushButton(), action.toolTip())
    button.clicked.connect(action.trigger)

    def follow() -> None:
        button.setText(action.text().replace("&", ""))

    action.changed.connect(follow)
    follow()
    return button
