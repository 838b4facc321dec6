"""Beside the hits: the selected one's explanation, above its preview."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lmdesk.gui.preview.pane import PreviewPane
from lmdesk.gui.search.explanation_pane import ExplanationPane
from lmdesk.gui.session import Session
from lmdesk.gui.state.searching import Details
from lmdesk.gui.widgets.splitter import remembered_splitter


class DetailsPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.explanation = ExplanationPane(session)
        self.preview = PreviewPane(session)
        panes = (self.explanation, 11), (self.preview, 9)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            remembered_splitter(session.preferences, "details", Qt.Orientation.Vertical, *panes)
        )
        self.preview.enlarge.show()
        self.preview.enlarge.toggled.connect(self.explanation.setHidden)

    def show_details(self, details: Details | None) -> None:
        if details is None:
            self.explanation.show_explanations([])
            self.preview.show_preview(None, None)
        else:
            self.explanation.show_explanations(details.explanations)
            self.preview.show_preview(details.preview, details.passage)
