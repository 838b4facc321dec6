"""The Search tab: asks for hits and details as the query, the model or the index changes."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from lmdesk.display import counted
from lmdesk.gui.search.explanation_pane import ExplanationPane
from lmdesk.gui.search.file_chooser import FileChooser
from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.search.preview_pane import PreviewPane
from lmdesk.gui.session import Session
from lmdesk.gui.state import requests
from lmdesk.gui.view import View
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.gui.widgets.placeholder import Placeholder
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import ElidedLabel, bold, em, hinted

_PAGE = 30


class SearchTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._search, self._details, self._paths = (session.new_request() for _ in range(3))
        self.found: requests.Found | None = None
        # What the user picked stays selected while the ranking moves; else the top hit is followed.
        self._picked: list[str] = []
        self._asked_about: str | None = None
        self._open_on_arrival = False
        self._snippets_hold = False

        self.picker = ModelPicker("&Model", session.preferences.model)
        self.placeholder = Placeholder(session, "Each hit comes with the reasons for its score.")
        self.count = ElidedLabel()
        self.count.setFont(bold(self.font()))
        self.why_not = hinted(QPushButton("Why not this file?"), "Explain the score of any file")
        self.hit_list = HitList()
        self.explanation = ExplanationPane(session)
        self.preview = PreviewPane()
        self._pages = QStackedWidget()
        self._lay_out()

        self.picker.changed.connect(self._on_model_changed)
        self.picker.refused.connect(session.problem)
        self.hit_list.chosen.connect(self._on_chosen)
        self.hit_list.opened.connect(session.open_file)
        self.hit_list.more_wanted.connect(self._load_more)
        self.why_not.clicked.connect(self.choose_any_file)
        self._search.failed.connect(self._clear)
        self._details.failed.connect(self._clear_details)
        session.query_changed.connect(self._on_query_changed)
        session.folder_changed.connect(self._clear)
        session.folder_changed.connect(self._on_query_changed)
        session.documents_changed.connect(self._on_documents_changed)
        session.cache_built.connect(self._ask_again)
        session.user_data_changed.connect(self._ask_again)
        session.log_base_changed.connect(self._show_log_base)
        self._show_log_base()

    def _lay_out(self) -> None:
        preferences = self._session.preferences
        left = QWidget()
        header = QHBoxLayout()
        header.addWidget(self.count, 1)
        header.addWidget(self.why_not)
        column = QVBoxLayout(left)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(header)
        column.addWidget(self.hit_list)
        right = remembered_splitter(
            preferences,
            "details",
            Qt.Orientation.Vertical,
            (self.explanation, 13),
            (self.preview, 7),
        )
        right.setMinimumWidth(em(self, 20))
        self._pages.addWidget(self.placeholder)
        self._pages.addWidget(
            remembered_splitter(
                preferences, "search", Qt.Orientation.Horizontal, (left, 9), (right, 11)
            )
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.picker)
        layout.addWidget(self._pages, 1)

    def focus_hits(self) -> None:
        if self.hit_list.isVisible():
            self.hit_list.setFocus()

    def open_current(self) -> None:
        """Enter may come before the hits for what was just typed."""
        if self._search.is_busy:
            self._open_on_arrival = True
        elif self._asked_about is not None:
            self._session.open_file(self._asked_about)
        else:
            self.hit_list.open_current()

    def choose_any_file(self) -> None:
        index = self._session.index
        if index is not None and self.found is not None:
            self._paths.ask(partial(requests.every_path, index), self._offer_files)

    def explain_file(self, id_: str) -> None:
        self.hit_list.clearSelection()
        self._asked_about = id_
        self._pages.setCurrentIndex(1)
        self._ask_details()

    def _offer_files(self, paths: list[str]) -> None:
        chooser = FileChooser(paths, self)
        chooser.file_chosen.connect(self.explain_file)
        chooser.open()

    def _on_query_changed(self) -> None:
        self._picked, self._asked_about, self._open_on_arrival = [], None, False
        self._snippets_hold = False
        self._ask_hits(_PAGE)

    def _on_documents_changed(self) -> None:
        self._snippets_hold = False
        self._ask_again()

    def _on_model_changed(self) -> None:
        self._session.preferences.model = str(self.picker.spec)
        self._ask_again()

    def _ask_again(self) -> None:
        is_same_query = self.found is not None and self.found.typed == self._session.query
        self._ask_hits(max(_PAGE, len(self.hit_list.hits) if is_same_query else 0))

    def _load_more(self) -> None:
        found = self.found
        if found and not self._search.is_busy and len(found.listed) < found.results.total:
            self._ask_hits(len(found.listed) + _PAGE)

    def _ask_hits(self, count: int) -> None:
        index = self._session.index
        if index is not None:
            self._details.forget()
            known = self.found.listed if self.found and self._snippets_hold else []
            model = str(self.picker.spec)
            request = partial(requests.find, index, self._session.query, model, count, known)
            self._search.ask(request, self._show_hits)

    def _show_hits(self, found: requests.Found) -> None:
        results = found.results
        self.picker.show_estimates(results.parameters)
        if not found.typed.strip():
            self._clear()
            return
        in_place = self.found is not None and self.found.typed == found.typed
        self.found, self._snippets_hold = found, True
        self.hit_list.delegate.terms = results.terms
        self.hit_list.show_hits(found.listed, self._picked, in_place=in_place)
        finished = f" for “{results.query}”" if results.query != found.typed else ""
        self.count.set_text(counted(results.total, "hit") + finished)
        self.placeholder.report_no_hits(found.typed, results.terms)
        self._pages.setCurrentIndex(1 if found.listed or self._asked_about else 0)
        if self._asked_about is not None:
            self.explain_file(self._asked_about)
        else:
            self._ask_details()
        if self._open_on_arrival:
            self._open_on_arrival = False
            self.hit_list.open_current()

    def _on_chosen(self) -> None:
        self._picked, self._asked_about = self.hit_list.selected_ids, None
        self._ask_details()

    def _ask_details(self) -> None:
        index, found = self._session.index, self.found
        ids = [self._asked_about] if self._asked_about else self.hit_list.selected_ids[:2]
        if index is None or found is None or not ids:
            self._clear_details()
            return
        request = partial(requests.detail, index, found.results.query, found.results.model, ids)
        self._details.ask(request, self._show_details)

    def _show_details(self, details: requests.Details) -> None:
        self.explanation.show_explanations(details.explanations)
        terms = [term.term for term in details.explanations[0].terms]
        preview = details.preview
        self.preview.show_preview(
            preview.block(preview.block_of_hit(preview.best_hit) if preview.best_hit else 0), terms
        )

    def _clear(self) -> None:
        self.found = None
        self.hit_list.show_hits([], [], in_place=False)
        self.placeholder.invite()
        self._pages.setCurrentIndex(0)
        self._clear_details()

    def _clear_details(self) -> None:
        self._details.forget()
        self.explanation.show_explanations([])
        self.preview.show_preview(None, ())

    def _show_log_base(self) -> None:
        self.hit_list.delegate.base = self._session.log_base
        self.hit_list.viewport().update()
