"""The Search tab: asks for hits and details as the query, the model or the index changes."""

from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout

from lmdesk.app.browse import HitPage, HitRequest
from lmdesk.app.document_names import all_documents
from lmdesk.app.models import DEFAULT_MODEL, FEEDBACK_MODEL, parse_spec
from lmdesk.errors import LmdeskError, UnknownDocumentError
from lmdesk.gui.query.suggestion_strip import SuggestionStrip
from lmdesk.gui.search.details_actions import details_actions
from lmdesk.gui.search.details_side import PAINTING_SECONDS, DetailsSide
from lmdesk.gui.search.hit_actions import HitActions
from lmdesk.gui.search.hit_export import HitExport
from lmdesk.gui.search.hits_pane import HitsPane
from lmdesk.gui.search.model_bar import ModelBar
from lmdesk.gui.search.notice import HitNotice
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, new_switch, separator
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.placeholder import Placeholder
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import ElidedLabel, bold
from lmdesk.gui.widgets.view import View

if TYPE_CHECKING:
    from lmdesk.gui.search.details_pane import DetailsPane

# The hits are painted before their details are worked out. While every core is indexing, the
# details wait for a pause in the typing.
_BETWEEN_KEYS_SECONDS = 0.2
_PAGE = 20
_INVITATION = "A few words of its name or its text will find a file."


@dataclass
class _QueryChoices:
    """What the user has asked for this query alone. The next one starts without them."""

    model: str = ""
    why_that_model: str = ""
    struck: list[str] = field(default_factory=list)
    corrects: bool = True


class SearchTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._search = session.tasks.new_request(reports=False)
        self._paths = session.tasks.new_request()
        self.page: HitPage | None = None
        self._choices = _QueryChoices()
        # What the user picked stays selected while the ranking moves; else the top hit is followed.
        self._picked: list[str] = []
        self._asked_about: str | None = None
        self._focus_on_arrival = False
        self._count_wanted = 0

        self.count = ElidedLabel()
        self.count.setFont(bold(self.font()))
        self.suggestions = SuggestionStrip(session)
        self.picker = ModelBar(session.preferences)
        self.notice = HitNotice()
        self.hits = HitsPane(session)
        self.hit_list, self.refinements = self.hits.list, self.hits.refinements
        self.hit_actions = HitActions(session, self.hit_list, lambda: self.page)
        self._export_job = session.tasks.new_job()
        self.export = HitExport(self, self._export_job, lambda: self.page)
        # One stands in for the hits, and the other for the details of the recent files.
        self.placeholder = Placeholder(session, _INVITATION)
        self.invitation = Placeholder(session, _INVITATION)
        self._right = DetailsSide(session, self.invitation, self._connect_details)
        self._pages = QStackedWidget()
        self._lay_out()
        self._connect()
        self._clear()

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        top.addWidget(self.count, 2)
        top.addWidget(self.suggestions, 3)
        top.addWidget(self.picker)
        panes = (self.hits, 1), (self._right, 1)
        self._pages.addWidget(self.placeholder)
        self._pages.addWidget(
            remembered_splitter(
                self._session.preferences, "search", Qt.Orientation.Horizontal, *panes
            )
        )
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self.picker.sliders)
        layout.addWidget(self.notice)
        layout.addWidget(self._pages, 1)
        layout.addWidget(JobBar(self._export_job))
        self.picker.follow_model()

    def _connect(self) -> None:
        session = self._session
        self.picker.changed.connect(partial(self._rank_once_by, "", ""))
        self.picker.refused.connect(session.problem)
        self.export.failed.connect(session.problem)
        self.refinements.changed.connect(self._start_at_the_top)
        self.notice.struck.connect(self._strike)
        self.notice.followed.connect(self._follow_link)
        self.hit_actions.model_wanted.connect(self._rank_once_by)
        self.hit_list.chosen.connect(self._on_chosen)
        self.hit_list.more_wanted.connect(self._load_more)
        self.hit_list.open_wanted.connect(self._open_unless_outdated)
        self.hits.as_table.toggled.connect(self._ask_again)
        self.placeholder.why_not_wanted.connect(self.choose_any_file)
        self._search.failed.connect(self._on_failed)
        self._right.failed.connect(self._on_details_failed)
        session.query_changed.connect(self._on_query_changed)
        session.folders.changed.connect(self._on_folder_changed)
        session.indexing.documents_changed.connect(self._ask_again)
        session.indexing.caches.built.connect(self._ask_again)
        session.user_data_changed.connect(self._ask_again)

    def _connect_details(self, pane: "DetailsPane") -> None:
        pane.explanation.working.clicked.connect(self.hit_list.viewport().update)
        pane.explanation.why_not.clicked.connect(self.choose_any_file)

    @property
    def details(self) -> "DetailsPane":
        return self._right.pane

    def menu_actions(self) -> list[QAction]:
        folds = self._session.preferences.folds_copies
        return [
            *self.hit_actions.all,
            separator(self),
            *self.suggestions.menu_actions(),
            separator(self),
            *(menu.menuAction() for menu in self.refinements.menus.values()),
            new_action(self, "C&lear the filters", self.refinements.clear_filters),
            new_switch(self, "Fold &identical files", folds, self._set_folding),
            new_action(self, "Hits as a table, or a list", self.hits.as_table.click, "Ctrl+T"),
            self.export.menuAction(),
            separator(self),
            new_action(self, "Wh&y not this file?", self.choose_any_file, "Ctrl+Y"),
            *details_actions(self, lambda: self.details),
        ]

    def resizeEvent(self, event: object) -> None:
        if len(self.hit_list.hits) < self.hit_list.screenful:
            self._load_more()

    def uses_query(self) -> bool:
        return True

    def focus_hits(self) -> None:
        self._focus_on_arrival = self._search.is_busy
        if self._focus_on_arrival:
            return
        if self.hit_list.isVisible():
            self.hit_list.take_focus()
        else:
            self.placeholder.focus_offer()

    def choose_any_file(self) -> None:
        workspace = self._session.workspace
        if workspace is not None and self.page is not None and not self.page.is_recent:
            self._paths.ask(partial(all_documents, workspace), self._offer_files)

    def explain_file(self, id_: str) -> None:
        self.hit_list.clearSelection()
        self.details.enlarge.setChecked(False)
        self._asked_about = id_
        self._pages.setCurrentIndex(1)
        self._ask_details()

    def _offer_files(self, ids: dict[str, str]) -> None:
        from lmdesk.gui.widgets.file_chooser import FileChooser

        chooser = FileChooser(ids, self)
        chooser.file_chosen.connect(self.explain_file)
        chooser.open()

    def _open_unless_outdated(self) -> None:
        """The hits of an earlier query are not what Enter is meant for."""
        if self.page is not None and self.page.request.typed == self._session.query:
            self.hit_list.open_current()

    def _on_folder_changed(self) -> None:
        self._choices = _QueryChoices()
        self._clear()
        self.refinements.clear_filters()

    def _on_query_changed(self) -> None:
        self._choices = _QueryChoices()
        self._start_at_the_top()

    def _start_at_the_top(self) -> None:
        self._picked, self._asked_about, self._focus_on_arrival = [], None, False
        self._ask_hits(self.hit_list.screenful)

    def _rank_once_by(self, model: str, why: str) -> None:
        self._choices.model, self._choices.why_that_model = model, why
        self._ask_again()

    def _follow_link(self, link: str) -> None:
        if link == "feedback":
            self._rank_once_by(FEEDBACK_MODEL, "Ranked with your marks")
        elif link == "usual":
            self._rank_once_by("", "")
        elif link == "default":
            self.picker.set_spec(DEFAULT_MODEL)
        elif link == "restore":
            self._choices.struck = []
            self._ask_again()
        elif link == "verbatim":
            self._choices.corrects = False
            self._ask_again()

    def _strike(self, term: str) -> None:
        self._choices.struck.append(term)
        self._ask_again()

    def _set_folding(self, folds: bool) -> None:
        self._session.preferences.folds_copies = folds
        self._ask_again()

    def _ask_again(self) -> None:
        is_same_query = self.page is not None and self.page.request.typed == self._session.query
        listed = self._count_wanted if is_same_query else 0
        self._ask_hits(max(self.hit_list.screenful, listed))

    def _load_more(self) -> None:
        page = self.page
        if page is None or not page.has_more or page.request.typed != self._session.query:
            return
        count = len(page.listed) + _PAGE
        if count > self._count_wanted or not self._search.is_busy:
            self._ask_hits(count)

    def _ask_hits(self, count: int) -> None:
        session, choices, preferences = self._session, self._choices, self._session.preferences
        if session.workspace is None:
            return
        spec = parse_spec(choices.model) if choices.model else self.picker.spec
        if choices.struck and "without" in spec.values:
            spec = spec.with_value("without", "+".join(choices.struck))
        refinement = replace(self.refinements.refinement, folds_copies=preferences.folds_copies)
        request = HitRequest(
            session.query, str(spec), preferences.all_words, refinement, count, choices.corrects
        )
        self._count_wanted = count
        self._right.forget_request()
        self._search.ask(partial(HitPage, session.workspace, request, self.page), self._show_hits)

    def _show_hits(self, page: HitPage) -> None:
        if page.is_recent and not page.results.total:
            self._clear()
            return
        self.page = page
        if not (page.is_recent or self._choices.model):
            self.picker.show_estimates(page.results.parameters)
        self.hits.show_page(page, self._picked)
        self.notice.show_page(page, self._choices.struck, self._choices.why_that_model)
        self.count.set_text(page.count_text())
        self.suggestions.setVisible(not page.is_corrected)
        if page.advice is not None:
            self.placeholder.report_no_hits(page.request.typed, page.advice, page.results.hints)
        self._pages.setCurrentIndex(bool(page.results.total or self._asked_about))
        if self._asked_about is not None:
            self.explain_file(self._asked_about)
        else:
            is_indexing = self._session.indexing.being_read is not None
            self._ask_details(after=_BETWEEN_KEYS_SECONDS if is_indexing else PAINTING_SECONDS)
        if self._focus_on_arrival:
            self.focus_hits()

    def _on_failed(self, error: LmdeskError) -> None:
        self._clear()
        self.placeholder.report_failure(error)

    def _on_details_failed(self, error: LmdeskError) -> None:
        self._clear_details()
        if isinstance(error, UnknownDocumentError) and self._asked_about is not None:
            self._right.show_absence(self._asked_about, str(error))
        else:
            self._session.report(error)

    def _on_chosen(self) -> None:
        if not self._picked:
            self._session.remember_query()
        self._picked, self._asked_about = [one.hit.id for one in self.hit_list.selected], None
        self._ask_details()

    def _ask_details(self, after: float = 0) -> None:
        self.hit_actions.follow_selection()
        ids = [one.hit.id for one in self.hit_list.selected[:2]]
        ids = [self._asked_about] if self._asked_about else ids
        if self.page is None or not ids:
            self._clear_details()
        else:
            self._right.ask(self.page, ids, after)

    def _clear(self) -> None:
        self.page, self._focus_on_arrival = None, False
        self.hits.show_page(None, [])
        self.notice.show_page(None, [], "")
        self.count.set_text("")
        self.suggestions.show()
        self.hit_actions.follow_selection()
        self.placeholder.invite()
        self._pages.setCurrentIndex(0)
        self._clear_details()

    def _clear_details(self) -> None:
        self._right.clear(invites=self.page is None or self.page.is_recent)
