"""The Search tab: asks for hits and details as the query, the model or the index changes."""

from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from lmdesk.app.browse import HitPage, HitRequest
from lmdesk.app.folders import ids_and_skipped
from lmdesk.errors import LmdeskError, UnknownDocumentError, UsageError
from lmdesk.gui.query.suggestion_strip import SuggestionStrip
from lmdesk.gui.search.feedback_strip import FEEDBACK_MODEL, FeedbackStrip
from lmdesk.gui.search.hit_actions import HitActions
from lmdesk.gui.search.hit_delegate import ROW_LINES
from lmdesk.gui.search.hit_export import HitExport
from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.search.refinement_bar import RefinementBar
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, new_switch, separator
from lmdesk.gui.widgets.file_chooser import FileChooser
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.gui.widgets.placeholder import Placeholder
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import ElidedLabel, bold, em, hinted, plain_label
from lmdesk.gui.widgets.view import View

if TYPE_CHECKING:
    from lmdesk.gui.search.details_pane import DetailsPane

_PAGE = 20


class SearchTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._search = session.tasks.new_request(reports=False)
        self._details = session.tasks.new_request(reports=False)
        self._paths = session.tasks.new_request()
        self.page: HitPage | None = None
        # What the user picked stays selected while the ranking moves; else the top hit is followed.
        self._picked: list[str] = []
        self._struck: list[str] = []
        self._asked_about: str | None = None
        self._focus_on_arrival = False

        self.suggestions = SuggestionStrip(session)
        self.picker = ModelPicker("&Model", session.preferences.ranking_model)
        self.placeholder = Placeholder(session, "Each hit comes with the reasons for its score.")
        self.count = ElidedLabel()
        self.count.setFont(bold(self.font()))
        self.why_not = hinted(QPushButton("Why not this file?"), "Explain the score of any file")
        self.refinements = RefinementBar()
        self.hint = plain_label(wrap=True)
        self.feedback = FeedbackStrip()
        self.hit_list = HitList(session)
        self.hit_actions = HitActions(session, self.hit_list, self._answered_query)
        self._export_job = session.tasks.new_job()
        self.export = HitExport(self, self._export_job, lambda: self.page)
        self._details_area = QStackedWidget()
        self._pages = QStackedWidget()
        self._lay_out()
        self._connect()
        self._clear()
        self._show_log_base()

    def _lay_out(self) -> None:
        preferences = self._session.preferences
        left = QWidget()
        header = QHBoxLayout()
        header.addWidget(self.count, 1)
        header.addWidget(self.suggestions, 2)
        header.addWidget(self.why_not)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.refinements, self.feedback):
            column.addWidget(widget)
        column.addWidget(self.hit_list, 1)
        for below in (self.hint, JobBar(self._export_job)):
            column.addWidget(below)
        self._details_area.setMinimumWidth(em(self, 20))
        self._pages.addWidget(self.placeholder)
        self._pages.addWidget(
            remembered_splitter(
                preferences,
                "search",
                Qt.Orientation.Horizontal,
                (left, 9),
                (self._details_area, 11),
            )
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.picker)
        layout.addLayout(header)
        layout.addWidget(self._pages, 1)

    def _connect(self) -> None:
        session = self._session
        self.picker.changed.connect(self._on_model_changed)
        self.picker.refused.connect(session.problem)
        self.export.failed.connect(session.problem)
        self.refinements.changed.connect(self._start_at_the_top)
        self.feedback.struck.connect(lambda term: self._strike([*self._struck, term]))
        self.feedback.restore_wanted.connect(lambda: self._strike([]))
        self.feedback.feedback_wanted.connect(lambda: self.picker.select(FEEDBACK_MODEL))
        self.hit_list.chosen.connect(self._on_chosen)
        self.hit_list.more_wanted.connect(self._load_more)
        self.why_not.clicked.connect(self.choose_any_file)
        self.placeholder.why_not_wanted.connect(self.choose_any_file)
        self._search.failed.connect(self._on_failed)
        self._details.failed.connect(self._on_details_failed)
        session.query_changed.connect(self._on_query_changed)
        session.folders.changed.connect(self._clear)
        session.folders.changed.connect(self.refinements.clear_filters)
        for changed in (
            session.indexing.documents_changed,
            session.indexing.caches.built,
            session.user_data_changed,
        ):
            changed.connect(self._ask_again)
        session.log_base_changed.connect(self._show_log_base)

    @cached_property
    def details(self) -> "DetailsPane":
        """Made for the first hit, so that the window starts without it."""
        from lmdesk.gui.search.details_pane import DetailsPane

        self._details_area.addWidget(pane := DetailsPane(self._session))
        return pane

    def menu_actions(self) -> list[QAction]:
        keys = QKeySequence.StandardKey
        return [
            *self.hit_actions.all,
            separator(self),
            *self.suggestions.menu_actions(),
            separator(self),
            *(menu.menuAction() for menu in self.refinements.menus.values()),
            new_action(self, "C&lear the filters", self.refinements.clear_filters),
            new_switch(
                self,
                "Fold &identical files",
                self._session.preferences.folds_copies,
                self.set_folding,
            ),
            self.export.menuAction(),
            separator(self),
            new_action(self, "&Why not this file?", self.choose_any_file, "Ctrl+Y"),
            new_action(
                self,
                "&Copy the explanation",
                lambda: self.details.explanation.copy_button.click(),
                "Ctrl+Shift+C",
            ),
            new_action(
                self,
                "Next &hit in the preview",
                lambda: self.details.preview.step(1),
                keys.FindNext,
            ),
            new_action(
                self,
                "Pre&vious hit in the preview",
                lambda: self.details.preview.step(-1),
                keys.FindPrevious,
            ),
            new_action(
                self, "PDF as p&ages or as text", lambda: self.details.preview.as_text.toggle()
            ),
            new_action(
                self,
                "&Enlarge the preview, or shrink it",
                lambda: self.details.preview.enlarge.toggle(),
                "Ctrl+Shift+P",
            ),
        ]

    def resizeEvent(self, event: object) -> None:
        if len(self.hit_list.hits) < self._screenful():
            self._load_more()

    def uses_query(self) -> bool:
        return True

    def focus_hits(self) -> None:
        self._focus_on_arrival = self._search.is_busy
        if self.hit_list.isVisible():
            self.hit_list.setFocus()
        else:
            self.placeholder.focus_offer()

    def choose_any_file(self) -> None:
        workspace = self._session.workspace
        if workspace is not None and self.page is not None:
            self._paths.ask(partial(ids_and_skipped, workspace), self._offer_files)

    def explain_file(self, id_: str) -> None:
        self.hit_list.clearSelection()
        self.details.preview.enlarge.setChecked(False)
        self._asked_about = id_
        self._show_page(has_hits=True)
        self._ask_details()

    def _answered_query(self) -> str:
        return self.page.results.query if self.page else ""

    def _offer_files(self, paths: list[str]) -> None:
        chooser = FileChooser(paths, self)
        chooser.file_chosen.connect(self.explain_file)
        chooser.open()

    def _on_query_changed(self) -> None:
        self._struck = []
        self._start_at_the_top()

    def _start_at_the_top(self) -> None:
        self._picked, self._asked_about, self._focus_on_arrival = [], None, False
        self._ask_hits(self._screenful())

    def _on_model_changed(self) -> None:
        self._session.preferences.choose_model(str(self.picker.spec))
        self._ask_again()

    def set_folding(self, folds: bool) -> None:
        self._session.preferences.folds_copies = folds
        self._ask_again()

    def _strike(self, terms: list[str]) -> None:
        self._struck = terms
        self._ask_again()

    def _ask_again(self) -> None:
        is_same_query = self.page is not None and self.page.request.typed == self._session.query
        self._ask_hits(max(self._screenful(), len(self.hit_list.hits) if is_same_query else 0))

    def _screenful(self) -> int:
        """More hits than the window could show, so that there is something to scroll to."""
        return self.window().height() // em(self, ROW_LINES) + 2

    def _load_more(self) -> None:
        page = self.page
        if page and not self._search.is_busy and page.has_more:
            self._ask_hits(len(page.listed) + _PAGE)

    def _ask_hits(self, count: int) -> None:
        session, spec = self._session, self.picker.spec
        if session.workspace is None:
            return
        if self._struck and "without" in spec.values:
            spec = spec.with_value("without", "+".join(self._struck))
        preferences = session.preferences
        refinement = replace(self.refinements.refinement, folds_copies=preferences.folds_copies)
        request = HitRequest(session.query, str(spec), preferences.all_words, refinement, count)
        self._details.forget()
        self._search.ask(partial(HitPage, session.workspace, request, self.page), self._show_hits)

    def _show_hits(self, page: HitPage) -> None:
        results, request = page.results, page.request
        self.picker.show_estimates(results.parameters)
        if not request.typed.strip():
            self._clear()
            return
        before = self.page.request if self.page else None
        in_place = before is not None and (before.typed, before.refinement) == (
            request.typed,
            request.refinement,
        )
        self.page = page
        self.hit_list.delegate.terms, self.hit_list.delegate.model = results.terms, results.model
        self.hit_list.show_hits(page.listed, self._picked, in_place=in_place)
        self.refinements.show_facets(page.facets)
        self.feedback.show_feedback(page, self._struck if "without" in results.parameters else ())
        self.count.set_text(page.count_text())
        hints = list(results.hints)
        if results.total and not page.listed:
            hints.append("The type, date or folder chosen above hides every hit.")
        self.hint.setText(" ".join(hints))
        self.hint.setVisible(bool(hints))
        if page.advice is not None:
            self.placeholder.report_no_hits(request.typed, page.advice, results.hints)
        self._show_page(has_hits=bool(results.total or self._asked_about))
        if self._asked_about is not None:
            self.explain_file(self._asked_about)
        else:
            self._ask_details()
        if self._focus_on_arrival:
            self.focus_hits()

    def _on_failed(self, error: LmdeskError) -> None:
        self._clear()
        if self._session.query.strip() or not isinstance(error, UsageError):
            self.placeholder.report_failure(error)

    def _on_details_failed(self, error: LmdeskError) -> None:
        self._clear_details()
        if isinstance(error, UnknownDocumentError) and self._asked_about is not None:
            self.details.explanation.show_absence(self._asked_about, str(error))
        else:
            self._session.report(error)

    def _on_chosen(self) -> None:
        if not self._picked:
            self._session.remember_query()
        self._picked, self._asked_about = [one.hit.id for one in self.hit_list.selected], None
        self._ask_details()

    def _ask_details(self) -> None:
        self.hit_actions.follow_selection()
        page = self.page
        ids = [one.hit.id for one in self.hit_list.selected[:2]]
        ids = [self._asked_about] if self._asked_about else ids
        if page is None or not ids:
            self._clear_details()
        else:
            from lmdesk.gui.search.details_pane import details_of

            self._details.ask(partial(details_of, page, ids), self.details.show_details)

    def _clear(self) -> None:
        self.page, self._focus_on_arrival = None, False
        self.hit_list.show_hits([], [], in_place=False)
        self.hit_actions.follow_selection()
        self.placeholder.invite()
        self._show_page(has_hits=False)
        self._clear_details()

    def _show_page(self, *, has_hits: bool) -> None:
        self._pages.setCurrentIndex(has_hits)
        for widget in (self.count, self.why_not):
            widget.setVisible(has_hits)

    def _clear_details(self) -> None:
        self._details.forget()
        if self._details_area.count():
            self.details.show_details(None)

    def _show_log_base(self) -> None:
        self.hit_list.delegate.base = self._session.log_base
        self.hit_list.viewport().update()
