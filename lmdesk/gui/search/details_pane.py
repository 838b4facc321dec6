"""Beside the hits: the selected one's explanation, above its preview."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lmdesk.app.browse import HitPage
from lmdesk.app.explain import Explanation
from lmdesk.app.preview import Preview
from lmdesk.gui.preview.pane import PreviewPane
from lmdesk.gui.search.explanation_pane import ExplanationPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.passage import Passage, with_passage
from lmdesk.gui.widgets.splitter import remembered_splitter


class HitDetails(NamedTuple):
    """One explanation, or two in the order of their ranks, and the text of the first."""

    explanations: list[Explanation]
    preview: Preview
    passage: Passage


def details_of(page: HitPage, ids: list[str]) -> HitDetails:
    explanations, preview = page.inspect(ids)
    return HitDetails(explanations, *with_passage(preview))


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

    def show_details(self, details: HitDetails | None) -> None:
        if details is None:
            self.explanation.show_explanations([])
            self.preview.show_preview(None, None)
        else:
            self.explanation.show_explanations(details.explanations)
            self.preview.show_preview(details.preview, details.passage)
