"""The left of the Search tab: the filters, the hits, and what is said below them."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from lmdesk.app.browse import HitPage, ListedHit
from lmdesk.app.explain import narration
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.search.refinement_bar import RefinementBar
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.colours import TermColours
from lmdesk.gui.widgets.switch import remembered_switch
from lmdesk.gui.widgets.text import em, plain_label


class HitsPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._page: HitPage | None = None
        self.refinements = RefinementBar(session)
        self.list = HitList(session)
        self.hint = plain_label(wrap=True)
        self.as_table = remembered_switch(
            session.preferences, "table", "Table", "Show the hits as a table that can be sorted"
        )
        top = QHBoxLayout()
        top.setSpacing(em(self, 0.2))
        top.addWidget(self.refinements, 1)
        top.addWidget(self.as_table)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.list, 1)
        layout.addWidget(self.hint)
        self.list.delegate.score_of = self._score_of
        self.list.show_as_table(self.as_table.isChecked())
        self.as_table.toggled.connect(self.list.show_as_table)
        self.list.sort_wanted.connect(self.refinements.sort_by)
        session.log_base_changed.connect(self.list.viewport().update)

    def show_page(self, page: HitPage | None, picked: Sequence[str]) -> None:
        """Without ``picked`` hits the best is selected, but none of the recent files."""
        before, self._page = self._page, page
        if page is None:
            self.list.show_hits([], [], in_place=False)
            return
        request, results = page.request, page.results
        asked = request.typed, request.refinement
        in_place = before is not None and (before.request.typed, before.request.refinement) == asked
        ids = [one.hit.id for one in page.listed]
        selected = [id_ for id_ in picked if id_ in ids]
        if not selected and not page.is_recent:
            selected = ids[:1]
        added = [term.term for term in page.added_terms]
        self.list.delegate.colours = TermColours(results.terms, added)
        self.list.shows_ranks = not page.is_recent
        self.list.show_hits(page.listed, selected, in_place=in_place)
        self.list.show_order(page.refinement.order, page.refinement.is_reversed)
        self.refinements.show_page(page)
        hints = list(results.hints)
        if results.total and not page.listed:
            hints.append("The type, date or folder chosen above hides every hit.")
        self.hint.setText(" ".join(hints))
        self.hint.setVisible(bool(hints))

    def _score_of(self, listed: ListedHit) -> str:
        """Scores are for those who have chosen a model, or unfolded the working."""
        page, session = self._page, self._session
        if page is None or page.is_recent:
            return ""
        model = page.results.model
        if model == DEFAULT_MODEL and not session.preferences.is_on("working"):
            return ""
        return narration.score_text(listed.hit.score, model, session.log_base)
