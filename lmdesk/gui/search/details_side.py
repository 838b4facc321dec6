"""The right side of the Search tab: a hit's details, which are loaded only when they are needed."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QWidget

from lmdesk.app.browse import HitPage
from lmdesk.gui.background.turns import in_turns
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import em

if TYPE_CHECKING:
    from lmdesk.gui.search.details_pane import DetailsPane
    from lmdesk.gui.state.hit_details import HitDetails

PAINTING_SECONDS = 0.03
# Loaded one by one, since together with making the pane they would hold up the typing.
_MODULES = (
    *("preview.scroll_bar", "preview.text_view", "preview.markdown_view"),
    *("preview.sheet_view", "preview.selectable_pages", "search.details_pane"),
)


class DetailsSide(QStackedWidget):
    """The pane of details, or an ``invitation`` in its place. ``on_made`` is given the pane."""

    failed = Signal(object)

    def __init__(
        self, session: Session, invitation: QWidget, on_made: Callable[["DetailsPane"], None]
    ) -> None:
        super().__init__()
        self._session, self._invitation, self._on_made = session, invitation, on_made
        self._request = session.tasks.new_request(reports=False)
        self._request.failed.connect(self.failed)
        self._pane: DetailsPane | None = None
        self._blank = QWidget()
        self.addWidget(invitation)
        self.addWidget(self._blank)
        self.setMinimumWidth(em(self, 22))

    @property
    def pane(self) -> "DetailsPane":
        """Made for the first hit's details, so that neither the start nor the hits wait for it."""
        if self._pane is None:
            from lmdesk.gui.search.details_pane import DetailsPane

            self._pane = DetailsPane(self._session)
            self.addWidget(self._pane)
            self._on_made(self._pane)
        return self._pane

    def ask(self, page: HitPage, ids: list[str], after: float) -> None:
        if self._pane is None:
            loading = [partial(import_module, f"lmdesk.gui.{name}") for name in _MODULES]
            in_turns(self, [*loading, lambda: self.pane], after=PAINTING_SECONDS)
        self.setCurrentWidget(self._pane or self._blank)
        self._request.ask(partial(_details_of, page, ids), self._show, after=after)

    def forget_request(self) -> None:
        self._request.forget()

    def clear(self, *, invites: bool) -> None:
        self._request.forget()
        if self._pane is not None:
            self._pane.show_details(None)
        if invites:
            self.setCurrentWidget(self._invitation)

    def show_absence(self, id_: str, why: str) -> None:
        self.setCurrentWidget(self.pane)
        self.pane.explanation.show_absence(id_, why)

    def _show(self, details: "HitDetails") -> None:
        self.setCurrentWidget(self.pane)
        self.pane.show_details(details)


def _details_of(page: HitPage, ids: list[str]) -> "HitDetails":
    # Loaded in the request's thread, and only once the hits have been painted.
    from lmdesk.gui.state.hit_details import details_of

    return details_of(page, ids)
