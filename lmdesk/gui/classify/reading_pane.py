"""The selected file's text, and the reasons for its suggestion."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lmdesk.app.classify import Labelling, Reasons, narration, read
from lmdesk.app.preview import Preview
from lmdesk.app.workspace import Workspace
from lmdesk.display import printable
from lmdesk.gui.preview.pane import PreviewPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.passage import Passage, with_passage
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.term_table import TermTable
from lmdesk.gui.widgets.text import plain_label


class ShownFile(NamedTuple):
    preview: Preview
    passage: Passage | None
    reasons: Reasons | None


def reading_of(workspace: Workspace, labelling: Labelling, document: int) -> ShownFile:
    preview, reasons = read(workspace, labelling, document)
    return ShownFile(*with_passage(preview), reasons)


class ReadingPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: ShownFile | None = None
        self.preview = PreviewPane(session)
        # Nothing was searched for, so there are no hits to step through.
        for widget in (self.preview.previous, self.preview.position, self.preview.next):
            widget.hide()
        self.summary = plain_label(wrap=True)
        self.table = TermTable("Reasons for the suggestion", fits_rows=False)
        self._why = QWidget()
        column = QVBoxLayout(self._why)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(self.table, 1)
        panes = (self.preview, 11), (self._why, 9)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            remembered_splitter(session.preferences, "reasons", Qt.Orientation.Vertical, *panes)
        )
        self._why.hide()
        session.log_base_changed.connect(self._show_reasons)

    def show_reading(self, reading: ShownFile | None) -> None:
        self._shown = reading
        self.preview.show_preview(*(reading[:2] if reading else (None, None)))
        self._show_reasons()

    def _show_reasons(self) -> None:
        reasons = self._shown.reasons if self._shown else None
        self._why.setVisible(reasons is not None)
        if reasons is not None:
            self.summary.setText(printable(narration.reasons_summary(reasons)))
            self.table.show_table(narration.reasons_table(reasons, self._session.log_base))
