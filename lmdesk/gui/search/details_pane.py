"""Beside the hits: the selected one's preview, above the reasons for its rank."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from lmdesk.gui.preview.pane import PreviewPane
from lmdesk.gui.search.explanation_pane import ExplanationPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.hit_details import HitDetails
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.switch import remembered_switch
from lmdesk.gui.widgets.text import em

_SPLITTER = "preview and reasons"
# The room of the explanation: in lines while its working is folded, and else as a share.
_FOLDED_EMS, _UNFOLDED_SHARE = 12, 0.58
# Those lines hold the rows of so many words. For more it grows, up to a share.
_FOLDED_WORDS, _MOST_FOLDED_SHARE = 2, 0.5


class DetailsPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._has_reasons = True
        self._preferences = session.preferences
        self.preview = PreviewPane(session)
        self.explanation = ExplanationPane(session)
        self.enlarge = remembered_switch(
            session.preferences,
            "enlarged",
            "Enlarge",
            "Give the preview the explanation's room too",
        )
        self.preview.header.addWidget(self.enlarge)
        panes = (self.preview, 2), (self.explanation, 1)
        self._splitter = remembered_splitter(
            session.preferences, _SPLITTER, Qt.Orientation.Vertical, *panes
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._splitter)
        self.enlarge.toggled.connect(self._show_parts)
        self.explanation.working.toggled.connect(self._on_folded)
        self._show_parts()

    def show_details(self, details: HitDetails | None) -> None:
        """A recent file is there for no reason that needs explaining."""
        self._has_reasons = details is None or bool(details.explanations)
        if details is None:
            self.explanation.show_explanations([], "")
            self.preview.show_preview(None, None)
        else:
            self.explanation.show_explanations(details.explanations, details.name)
            self.preview.show_preview(details.preview, details.passage)
            self._keep_room()
        self._show_parts()

    def resizeEvent(self, event: object) -> None:
        self._keep_room()

    def _keep_room(self) -> None:
        if _SPLITTER not in self._preferences.layout:
            self._make_room()

    def _on_folded(self) -> None:
        """A height that the user has dragged it to holds only until then."""
        self._preferences.layout.pop(_SPLITTER, None)
        self._make_room()

    def _show_parts(self) -> None:
        self.explanation.setHidden(self.enlarge.isChecked() or not self._has_reasons)
        self.enlarge.setHidden(not self._has_reasons)

    def _make_room(self) -> None:
        height, is_unfolded = self.height(), self.explanation.working.isChecked()
        own = round(_UNFOLDED_SHARE * height) if is_unfolded else self._folded_height()
        self._splitter.setSizes([height - own, own])

    def _folded_height(self) -> int:
        """It goes by the query and not by the hit, so that the preview keeps its size."""
        pane, least = self.explanation, em(self, _FOLDED_EMS)
        words = sum(not term.is_added for one in pane.explanations[:1] for term in one.terms)
        more = (words - _FOLDED_WORDS) * pane.table.verticalHeader().defaultSectionSize()
        return max(least, min(least + more, round(_MOST_FOLDED_SHARE * self.height())))
