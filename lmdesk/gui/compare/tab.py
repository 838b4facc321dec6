"""The Compare tab: asks for the rankings, and for the selected document under each method."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QPushButton,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.compare import RBO_PERSISTENCE, Comparison, SideBySide, side_by_side
from lmdesk.app.document_names import documents_with_text
from lmdesk.app.explain import Explanation, explain_under, narration
from lmdesk.errors import LmdeskError
from lmdesk.gui.compare import exports
from lmdesk.gui.compare.columns import RankingColumns
from lmdesk.gui.compare.document_pane import DocumentPane
from lmdesk.gui.compare.pickers import PickerRow
from lmdesk.gui.compare.sweep_pane import SweepPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.examples import Example
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.gui.widgets.file_chooser import FileChooser
from lmdesk.gui.widgets.placeholder import Placeholder
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import elided, em, named, plain_label, tooltip, without_mnemonic
from lmdesk.gui.widgets.view import View

_DEPTHS = (5, 10, 20, 50)
_AGREEMENT_HELP = (
    "Overlap: the share of these hits that both columns have.",
    "RBO, rank-biased overlap: the same at every depth, with the top ranks counting most "
    f"(p = {RBO_PERSISTENCE}). It is 1 for the same order and 0 for nothing in common.",
)


class CompareTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._rankings = session.tasks.new_request(reports=False)
        self._document = session.tasks.new_request()
        self.compared: SideBySide | None = None
        self._picked: str | None = None
        self._is_stale = True
        self._is_example = False

        self.pickers = PickerRow(session.preferences.compared)
        self.placeholder = Placeholder(
            session, "Each column ranks the same query by its own method."
        )
        self.columns = RankingColumns(session.short_path)
        self.agreement = plain_label(wrap=True)
        self.agreement.setToolTip(tooltip(*_AGREEMENT_HELP))
        self.depths = named(QComboBox(), "Hits in each column")
        self.depths.addItems([f"Top {depth}" for depth in _DEPTHS])
        self.depths.setCurrentIndex(_DEPTHS.index(10))
        self.add_button = QPushButton("Add column")
        self.document = DocumentPane(session)
        self.sweep = SweepPane(session)
        self.details = QTabWidget()
        self.export_menu = self._export_menu()
        self._pages = QStackedWidget()
        self._lay_out()

        self.pickers.changed.connect(self._on_models_changed)
        self.pickers.refused.connect(session.problem)
        self.add_button.clicked.connect(self.pickers.add)
        self.depths.currentIndexChanged.connect(self._ask_rankings)
        self.columns.chosen.connect(self._on_chosen)
        self.columns.opened.connect(session.open_document)
        self.placeholder.why_not_wanted.connect(self._choose_any_file)
        self._rankings.failed.connect(self._on_failed)
        session.indexing.caches.built.connect(self._ask_rankings)
        session.indexing.caches.state_changed.connect(self._follow_caches)
        session.user_data_changed.connect(self._ask_rankings)
        session.query_changed.connect(self._on_query_changed)
        session.folders.changed.connect(self._clear)
        session.folders.changed.connect(self._leave_example)
        session.folders.changed.connect(self._on_query_changed)
        session.indexing.documents_changed.connect(self._ask_rankings)
        session.log_base_changed.connect(self._show_log_base)
        self.add_button.setEnabled(self.pickers.has_room)
        self._show_log_base()

    def _lay_out(self) -> None:
        export_button = QPushButton("Export")
        export_button.setMenu(self.export_menu)
        footer = QHBoxLayout()
        footer.addWidget(self.agreement, 1)
        for widget in (self.depths, self.add_button, export_button):
            footer.addWidget(widget)
        top = QWidget()
        column = QVBoxLayout(top)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.columns, 1)
        column.addLayout(footer)
        self.details.addTab(self.document, "")
        self.details.addTab(self.sweep, "Sweep a parameter")
        self.details.currentChanged.connect(self._make_room_below)
        self._make_room_below()
        self._pages.addWidget(self.placeholder)
        self._pages.addWidget(
            remembered_splitter(
                self._session.preferences,
                "compare",
                Qt.Orientation.Vertical,
                (top, 3),
                (self.details, 2),
            )
        )
        layout = QVBoxLayout(self)
        layout.addWidget(self.pickers)
        layout.addWidget(self._pages, 1)

    def _make_room_below(self) -> None:
        """The sweep writes a name between every two of its lines."""
        is_sweep = self.details.currentWidget() is self.sweep
        self.details.setMinimumHeight(em(self, 12 if is_sweep else 9))

    def _export_menu(self) -> ExportMenu:
        menu = ExportMenu(self)
        menu.failed.connect(self._session.problem)

        def comparison() -> Comparison | None:
            return self.compared.comparison if self.compared else None

        menu.offer_csv("Rankings", comparison, exports.ranking_rows)
        menu.offer_csv("Agreement", comparison, exports.agreement_rows)
        menu.offer_csv("Terms", lambda: self.document.explanations or None, exports.term_rows)
        menu.offer_csv("Sweep", lambda: self.sweep.sweep, exports.sweep_rows)
        menu.addSeparator()
        for name, view in (("Comparison", self), ("Terms", self.document), ("Sweep", self.sweep)):
            menu.offer_picture(name, view)
        return menu

    def menu_actions(self) -> list[QAction]:
        add = QAction("&Add a column", self)
        add.triggered.connect(self.add_button.click)
        return [add, self.export_menu.menuAction()]

    def show_models(self, specs: Sequence[str]) -> None:
        self.pickers.replace(specs)

    def show_example(self, example: Example) -> None:
        """Its models stand in for the user's own until another folder is opened."""
        self._is_example = True
        self.show_models(example.models)
        self._session.set_query(example.query)
        self._picked = example.picked

    def _leave_example(self) -> None:
        if self._is_example:
            self._is_example = False
            self.show_models(self._session.preferences.compared)

    def uses_query(self) -> bool:
        return True

    def focus_hits(self) -> None:
        if self.columns.isVisible():
            self.columns.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._clear()
            self._ask_rankings()

    def _on_query_changed(self) -> None:
        self._picked = None
        self._ask_rankings()

    def _follow_caches(self) -> None:
        if self.compared is not None and self.compared.pending:
            self._ask_rankings()

    def _on_models_changed(self) -> None:
        if not self._is_example:
            self._session.preferences.compared = self.pickers.specs
        self.add_button.setEnabled(self.pickers.has_room)
        self._ask_rankings()

    def _ask_rankings(self) -> None:
        workspace = self._session.workspace
        self._rankings.forget()
        self._document.forget()
        self._is_stale = not self.isVisible()
        if workspace is not None and not self._is_stale:
            depth = _DEPTHS[self.depths.currentIndex()]
            request = partial(
                side_by_side,
                workspace,
                self._session.query,
                self.pickers.specs,
                depth,
                self._session.preferences.all_words,
            )
            self._rankings.ask(request, self._show_rankings)

    def _show_rankings(self, compared: SideBySide) -> None:
        comparison = compared.comparison
        for column, ranking in compared.shown.items():
            self.pickers.pickers[column].show_estimates(ranking.parameters)
        if compared.advice is not None:
            self._clear()
            if compared.typed.strip():
                hints = comparison.rankings[0].hints
                self.placeholder.report_no_hits(compared.typed, compared.advice, hints)
            return
        if delay := self._session.indexing.caches.delay:
            delayed = dict.fromkeys(compared.pending, f"This model is not ready. {delay}")
            compared = replace(compared, waiting=compared.waiting | delayed)
        self.compared = compared
        selected = self._picked if self._picked in compared.titles else next(iter(compared.titles))
        self.columns.show_rankings(compared, selected)
        pairs = combinations(compared.letters, 2)
        figures = [
            # No-break spaces keep each pair on one line.
            f"{a} & {b}: overlap {one.overlap:.0%}, RBO {one.rbo:.2f}".replace(" ", "\u00a0")
            for (a, b), one in zip(pairs, comparison.agreement, strict=True)
        ]
        finished = f"For “{comparison.query}”. " if comparison.query != compared.typed else ""
        self.agreement.setText(finished + "  ·  ".join(figures))
        self._pages.setCurrentIndex(1)
        self.sweep.follow(compared.shown)
        self._ask_document()

    def _on_chosen(self) -> None:
        self._picked = self.columns.selected_id
        self._ask_document()

    def _ask_document(self) -> None:
        workspace, id_ = self._session.workspace, self.columns.selected_id
        if workspace is None or id_ is None or self.compared is None:
            return
        comparison = self.compared.comparison
        title = self.fontMetrics().elidedText(
            self.compared.titles[id_], Qt.TextElideMode.ElideRight, em(self, 18)
        )
        self.details.setTabText(0, f"Terms of “{without_mnemonic(title)}”")
        self.sweep.highlight(id_)
        models = [ranking.model for ranking in comparison.rankings]
        request = partial(
            explain_under,
            workspace,
            comparison.query,
            models,
            id_,
            self._session.preferences.all_words,
        )
        self._document.ask(request, partial(self.document.show_explanations, self.compared.letters))

    def _choose_any_file(self) -> None:
        if (workspace := self._session.workspace) is not None:
            self._document.ask(partial(documents_with_text, workspace), self._offer_files)

    def _offer_files(self, ids: dict[str, str]) -> None:
        chooser = FileChooser(ids, self)
        chooser.file_chosen.connect(self._ask_why_not)
        chooser.open()

    def _ask_why_not(self, id_: str) -> None:
        session = self._session
        if session.workspace is not None:
            asked = session.query, self.pickers.specs, id_, session.preferences.all_words
            request = partial(explain_under, session.workspace, *asked)
            self._document.ask(request, self._say_why_not)

    def _say_why_not(self, explanations: list[Explanation]) -> None:
        reasons = dict.fromkeys(map(narration.summary, explanations))
        self.placeholder.say(
            f"Why not “{elided(self, explanations[0].title, 24)}”", " ".join(reasons)
        )

    def _on_failed(self, error: LmdeskError) -> None:
        self._clear()
        self.placeholder.report_failure(error)

    def _clear(self) -> None:
        self.compared = None
        self.columns.show_rankings(None, None)
        self.document.show_explanations([], [])
        self.sweep.follow({})
        self.placeholder.invite()
        self._pages.setCurrentIndex(0)

    def _show_log_base(self) -> None:
        self.columns.base = self._session.log_base
        self.columns.viewport().update()
