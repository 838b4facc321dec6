"""Marks the pooled top hits of the models for the query in the search box, a key press each."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QPushButton, QWidget

from lmdesk.app import user_data
from lmdesk.app.document_names import name_and_title, readable_id
from lmdesk.app.judge import POOLED_HITS, Judgments, Pooled, pooled_hits, preview_of
from lmdesk.app.models import ModelSpec
from lmdesk.errors import LmdeskError
from lmdesk.gui.evaluate.table import Cell, Column, TextTable
from lmdesk.gui.preview.pane import PreviewPane
from lmdesk.gui.session.session import Session
from lmdesk.gui.state.passage import with_passage
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.text import ElidedLabel, elided, hinted, without_mnemonic

_COLUMNS = (Column("Document", "", False, True), Column("Your mark", "", False))
_MOST_QUERIES_OFFERED = 25
_INVITATION = (
    "Type a query of your own in the search box above. The models' top hits appear here, mixed, "
    "for you to mark."
)


class JudgePane(QWidget):
    """Which model found a hit is not shown, so that it cannot sway the judge."""

    marked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._job, self._previewing = session.tasks.new_job(), session.tasks.new_request()
        self._specs: Sequence[ModelSpec] = ()
        self._query = ""
        self._marks: dict[str, int] = {}
        self._all_marks: Judgments = {}
        self._is_stale = True
        self.hits: list[Pooled] = []
        self.caption = ElidedLabel()
        self.queries = hinted(QPushButton("Earlier queries"), "Those that you marked, or searched")
        self.queries.setMenu(menu := QMenu(self))
        self.import_button = hinted(
            QPushButton("Import…"), "Add judgments from files to your marks"
        )
        self.table = TextTable("Hits to judge")
        self.path = ElidedLabel()
        self.preview = PreviewPane(session)
        buttons = QHBoxLayout()
        for label, relevance, key in (
            ("Relevant", 1, "R"),
            ("Not relevant", 0, "N"),
            ("Unmark", None, "U"),
        ):
            action = new_action(self, label, partial(self._mark, relevance), key)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.table.addAction(action)
            buttons.addWidget(button := QPushButton(f"{label} ({key})"))
            button.clicked.connect(action.trigger)
            action.enabledChanged.connect(button.setEnabled)
        header = QHBoxLayout()
        header.addWidget(self.caption, 1)
        header.addWidget(JobBar(self._job))
        header.addWidget(self.queries)
        header.addWidget(self.import_button)
        layout = QGridLayout(self)
        layout.addLayout(header, 0, 0, 1, 2)
        layout.addWidget(self.table, 1, 0)
        layout.addLayout(buttons, 2, 0)
        layout.addWidget(self.preview, 1, 1)
        layout.addWidget(self.path, 2, 1)
        layout.setColumnStretch(0, 2)
        layout.setColumnStretch(1, 3)
        menu.aboutToShow.connect(partial(self._offer_queries, menu))
        self.table.row_changed.connect(self._ask_preview)
        self.table.entered_row.connect(self.open_current)
        # A half-typed query is no matter for the banner.
        self._job.failed.disconnect()
        self._job.failed.connect(self._on_failed)
        for signal in (
            session.query_changed,
            session.folders.changed,
            session.indexing.documents_changed,
        ):
            signal.connect(self._ask_pool)
        self._show_pool("", [])

    def follow_models(self, specs: Sequence[ModelSpec]) -> None:
        self._specs = specs
        self._ask_pool()

    def follow_marks(self, marks: Judgments) -> None:
        self._all_marks = marks
        self._marks = dict(marks.get(self._query, {}))
        self._fill(self.table.row)

    def open_current(self) -> None:
        if self.hits:
            self._session.view_document(self.hits[self.table.row].id)

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._ask_pool()

    def _ask_pool(self) -> None:
        workspace, query = self._session.workspace, " ".join(self._session.query.split())
        self._job.cancel()
        self._is_stale = not self.isVisible()
        if workspace is None or self._is_stale or not query:
            self._show_pool("", [])
        else:
            pooling = partial(pooled_hits, workspace, query, self._specs)
            self._job.start(pooling, partial(self._show_pool, query))

    def _show_pool(self, query: str, hits: list[Pooled]) -> None:
        self._query, self.hits = query, hits
        self._marks = dict(self._all_marks.get(query, {}))
        for action in self.table.actions():
            action.setEnabled(bool(hits))
        self._fill(self._next_unmarked(0))
        self._ask_preview()

    def _on_failed(self, error: LmdeskError) -> None:
        self._show_pool("", [])
        self.caption.set_text(str(error))

    def _fill(self, row: int) -> None:
        rows = []
        for hit in self.hits:
            mark = self._marks.get(hit.id)
            text = "" if mark is None else "✓ relevant" if mark > 0 else "✗ not relevant"
            name = " · ".join(filter(None, name_and_title(hit)))
            rows.append((Cell(name, self._where(hit)), Cell(text, is_bold=(mark or 0) > 0)))
        self.table.fill(_COLUMNS, rows, row)
        done = sum(hit.id in self._marks for hit in self.hits)
        if not self.hits:
            self.caption.set_text(
                "No model finds anything for this." if self._query else _INVITATION
            )
        elif done == len(self.hits):
            self.caption.set_text(f"All {done} are marked. Type another query, or press Evaluate.")
        else:
            self.caption.set_text(
                f"Is this what “{elided(self, self._query, 14)}” is looking for? {done} of "
                f"{len(self.hits)} marked, from each model's top {POOLED_HITS}."
            )

    def _where(self, hit: Pooled) -> str:
        return self._session.short_path(readable_id(hit))

    def _next_unmarked(self, start: int) -> int:
        rows = [*range(start, len(self.hits)), *range(start)]
        return next((row for row in rows if self.hits[row].id not in self._marks), start)

    def _mark(self, relevance: int | None) -> None:
        if (workspace := self._session.workspace) is None:
            return
        row = self.table.row
        id_ = self.hits[row].id
        if self._session.attempt(partial(user_data.mark, workspace, self._query, [id_], relevance)):
            self._marks.pop(id_, None)
            self._marks |= {} if relevance is None else {id_: relevance}
            self._fill(self._next_unmarked(row))
            self._ask_preview()
            self._session.user_data_changed.emit()
            self.marked.emit()

    def _ask_preview(self) -> None:
        self.path.set_text(self._where(self.hits[self.table.row]) if self.hits else "")
        if self.hits:
            hit = self.hits[self.table.row]
            self._previewing.ask(
                lambda: with_passage(preview_of(hit)),
                lambda shown: self.preview.show_preview(*shown),
            )
        else:
            self._previewing.forget()
            self.preview.show_preview(None, None)

    def _offer_queries(self, menu: QMenu) -> None:
        menu.clear()
        used: list[str] = []
        if (workspace := self._session.workspace) is not None:
            self._session.attempt(lambda: used.extend(user_data.history(workspace)))
        for query in list(dict.fromkeys([*used, *self._all_marks]))[:_MOST_QUERIES_OFFERED]:
            count = len(self._all_marks.get(query, ()))
            label = without_mnemonic(elided(menu, query, 28))
            if count:
                label += f"\t{count} marked"
            menu.addAction(new_action(menu, label, partial(self._session.set_query, query)))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)
