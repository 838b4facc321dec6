"""The Evaluate tab: which queries, which models, and how each model does on them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QVBoxLayout

from lmdesk.app.evaluate import (
    MEASURES,
    DatedEvaluation,
    Evaluation,
    Evidence,
    Origin,
    TopicFiles,
    measure_again,
    reports,
)
from lmdesk.app.evaluation_plan import Plan
from lmdesk.app.models import ModelSpec, model_title
from lmdesk.app.tune import Tuning, tune_model
from lmdesk.display import printable
from lmdesk.gui.evaluate.details import ResultPanes
from lmdesk.gui.evaluate.exchange import Exchange
from lmdesk.gui.evaluate.models_pane import ModelsPane
from lmdesk.gui.evaluate.origin_box import OriginBox
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action, separator
from lmdesk.gui.widgets.export_menu import ExportMenu
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.text import bold, hinted, named, plain_label, tooltip
from lmdesk.gui.widgets.view import View

_MOST_WARNINGS = 3
_STALE = "The files or the marks have changed since. Press Evaluate to measure again."
_MARKS_ARE_THERE = "To measure by your marks instead, choose “My marks” beside “Test on”."
_POSTPONED = "The folder is still being read. This starts when that is done."


class EvaluateTab(View):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.job, self.tuning_job = session.tasks.new_job(), session.tasks.new_job()
        self._watching = session.tasks.new_request()
        self._plan = Plan()
        self._evidence = Evidence("", {})
        self._chosen: Origin | None = None
        self._measured: DatedEvaluation | None = None
        self._news = ""
        self._postponed: Callable[[], None] | None = None
        self.evaluation: Evaluation | None = None

        self.origins = OriginBox()
        self.measures = _measure_box()
        self.start = hinted(QPushButton("Evaluate"), "Run every query under every model (Ctrl+E)")
        self.start.setFont(bold(self.font()))
        self.models = ModelsPane()
        self.details = ResultPanes(session)
        self.job_bar = JobBar(self.job)
        self.remarks = plain_label(wrap=True)
        self.export_menu = ExportMenu(self)
        self.exchange = Exchange(self, session, self.export_menu)
        self._offer_exports()
        self._lay_out()

        self.start.clicked.connect(lambda: self._evaluate(None))
        self.details.invitation.start.clicked.connect(self.start.click)
        self.details.judge.marked.connect(self._turn_to_marks)
        self.details.judge.import_button.clicked.connect(self.exchange.import_action.trigger)
        self.details.tune.wanted.connect(self._tune)
        self.origins.chosen.connect(self._choose_origin)
        self.measures.currentIndexChanged.connect(lambda: self._show())
        self.models.wanted.connect(self._set_models)
        self.models.table.row_changed.connect(self._show_details)
        self.exchange.imported.connect(self._turn_to_marks)
        self.exchange.exported.connect(self._tell)
        self.export_menu.failed.connect(session.problem)
        for signal in (self.job.started, self.job.ended):
            signal.connect(self._show_activity)
        session.folders.changed.connect(self._on_folder_changed)
        session.indexing.documents_changed.connect(self._ask_evidence)
        session.indexing.status_changed.connect(self._start_postponed)
        session.user_data_changed.connect(self._ask_evidence)
        self._on_folder_changed()

    def _lay_out(self) -> None:
        export_button = QPushButton("Export")
        export_button.setMenu(self.export_menu)
        top = QHBoxLayout()
        for text, box in (("Test on", self.origins), ("by", self.measures)):
            top.addWidget(label := plain_label(text))
            label.setBuddy(box)
            top.addWidget(box)
        top.addWidget(self.start)
        top.addStretch()
        top.addWidget(export_button)
        bottom = QHBoxLayout()
        bottom.addWidget(self.remarks, 1)
        for bar in (self.job_bar, JobBar(self.tuning_job), JobBar(self.exchange.job)):
            bottom.addWidget(bar)
        panes = (self.models, 2), (self.details, 3)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(
            remembered_splitter(
                self._session.preferences, "evaluate", Qt.Orientation.Vertical, *panes
            ),
            1,
        )
        layout.addLayout(bottom)

    def _offer_exports(self) -> None:
        menu, details = self.export_menu, self.details
        menu.offer_csv("Measures", lambda: self.evaluation, reports.summary_rows)
        menu.offer_csv("Queries", lambda: self.evaluation, reports.query_rows)
        menu.offer_csv("Precision", lambda: self.evaluation, reports.precision_rows)
        menu.offer_csv("Tuning", lambda: details.tune.tuning, reports.tuning_rows)
        menu.addSeparator()
        menu.offer_picture("Evaluation", self)
        menu.offer_picture("Precision", details.precision.plot)
        menu.addSeparator()
        menu.addAction(self.exchange.export_action)

    def menu_actions(self) -> list[QAction]:
        return [
            new_action(self, "&Evaluate", self.start.click, "Ctrl+E"),
            new_action(self, "Test on &topics and judgments…", self.origins.ask_for_files),
            separator(self),
            *self.models.table.actions(),
            separator(self),
            self.exchange.import_action,
            self.export_menu.menuAction(),
        ]

    def uses_query(self) -> bool:
        return self.details.currentWidget() is self.details.judge

    def focus_hits(self) -> None:
        """A query in the search box has one use in this tab."""
        self.details.setCurrentWidget(self.details.judge)
        self.details.judge.table.setFocus()

    @property
    def origin(self) -> Origin:
        """The user's choice, or else the best test that there is."""
        fallback: Origin = "marks" if self._evidence.has_relevant_marks else "synthetic"
        return self._chosen or self._plan.files or fallback

    @property
    def _measure(self) -> str:
        return str(self.measures.currentData())

    def _on_folder_changed(self) -> None:
        self._plan, self._evidence, self._chosen = Plan(), Evidence("", {}), None
        if (workspace := self._session.workspace) is not None:
            self._session.attempt(partial(self._plan.load, workspace))
        self.details.judge.follow_models(self._plan.specs)
        self._start_over("", 1)
        self._ask_evidence()

    def _ask_evidence(self) -> None:
        if (workspace := self._session.workspace) is not None:
            self._watching.ask(partial(Evidence.of, workspace), self._on_evidence)

    def _on_evidence(self, evidence: Evidence) -> None:
        self._evidence = evidence
        self.details.judge.follow_marks(evidence.marks)
        self.exchange.follow_marks(evidence.marks)
        self._show_setting()

    def _turn_to_marks(self, news: str = "") -> None:
        """New marks are what to test on, but never at the cost of figures or of work under way."""
        has_figures = self._measured is not None or self.details.tune.has_tunings
        is_working = self.job.is_busy or self.tuning_job.is_busy or self._postponed is not None
        if self.origin != "marks" and (has_figures or is_working):
            self._tell(f"{news} {_MARKS_ARE_THERE}".strip())
        else:
            self._choose_origin("marks", news)

    def _choose_origin(self, origin: Origin, news: str = "") -> None:
        is_new, self._chosen = origin != self.origin, origin
        if isinstance(origin, TopicFiles):
            self._plan.files = origin
            self._remember()
        if is_new:
            self.job.cancel()
            self.tuning_job.cancel()
            self._start_over(news, self.models.table.row)
        elif news:
            self._tell(news)

    def _set_models(self, specs: list[ModelSpec], row: int) -> None:
        """Figures that are on show, or on their way, are brought into line."""
        self._plan.specs, self.evaluation = specs, None
        self._remember()
        self.details.judge.follow_models(specs)
        self._show(row)
        if self._measured is not None or self.job.is_busy:
            self._evaluate(self._measured)

    def _remember(self) -> None:
        if (workspace := self._session.workspace) is not None:
            self._session.attempt(partial(self._plan.save, workspace))

    def _postpone(self, work: Callable[[], None]) -> None:
        """Figures on the part of a folder that happens to be read would mislead."""
        self._postponed = work
        self._tell(_POSTPONED)

    def _start_postponed(self) -> None:
        if self._postponed is not None and not self._session.indexing.is_first_reading:
            work, self._postponed = self._postponed, None
            self._tell("")
            work()

    def _evaluate(self, earlier: DatedEvaluation | None) -> None:
        if self._session.indexing.is_first_reading:
            self._postpone(partial(self._evaluate, earlier))
        elif (workspace := self._session.workspace) is not None:
            # The figures must stay under the name that they were measured by.
            self._chosen = self.origin
            measuring = partial(measure_again, workspace, self.origin, self._plan.specs, earlier)
            self.job.start(measuring, self._on_measured)

    def _on_measured(self, measured: DatedEvaluation) -> None:
        self._measured, self.evaluation, self._news = measured, measured.evaluation, ""
        self._show()
        self._ask_evidence()

    def _tune(self, spec: ModelSpec, keys: list[str]) -> None:
        if self._session.indexing.is_first_reading:
            self._postpone(partial(self._tune, spec, keys))
        elif (workspace := self._session.workspace) is not None:
            self._chosen = self.origin
            sweeping = partial(tune_model, workspace, self.origin, spec, keys, self._measure)
            self.tuning_job.start(sweeping, self._on_tuned)

    def _on_tuned(self, tuning: Tuning) -> None:
        self.details.tune.show_tuning(tuning)
        self._show_setting()
        if tuning.weights:
            self._session.user_data_changed.emit()

    def _start_over(self, news: str, row: int) -> None:
        self._measured = self.evaluation = self._postponed = None
        self._news = news
        self.details.tune.forget_tunings()
        self._show(row)

    def _tell(self, news: str) -> None:
        self._news = news
        self._show_setting()

    def _show(self, row: int | None = None) -> None:
        evaluation, measure = self.evaluation, self._measure
        row = self.models.table.row if row is None else row
        self.models.show_models(self._plan.specs, evaluation, measure, row)
        verdict = reports.verdict(evaluation, measure, model_title) if evaluation else ""
        self.models.verdict.setText(printable(verdict))
        self._show_details()
        self._show_setting()

    def _show_details(self) -> None:
        row = self.models.table.row
        self.details.show_evaluation(self.evaluation, row, self._measure)
        self.details.tune.follow_model(self._plan.specs[row])

    def _show_setting(self) -> None:
        self.origins.show_origins(self.origin, self._plan.files, len(self._evidence.marks))
        self.details.invitation.describe(self.origin, self._evidence.has_relevant_marks)
        remarks = [self._news]
        if self._measured and self.evaluation and not self._measured.holds_for(self._evidence):
            remarks.append(_STALE)
        if shown := self.evaluation or self.details.tune.tuning:
            remarks += shown.warnings[:_MOST_WARNINGS]
            if self.origin == "synthetic":
                remarks.append(reports.SYNTHETIC_CAVEAT)
        self.remarks.setText(printable(" ".join(filter(None, remarks))))
        self.remarks.setVisible(any(remarks))

    def _show_activity(self) -> None:
        self.details.invitation.show_activity(self.job.is_busy)


def _measure_box() -> QComboBox:
    box = named(QComboBox(), "Measure to compare and tune by")
    hinted(box, "What the wins, the losses, the charts and tuning go by")
    for at, measure in enumerate(MEASURES.values()):
        box.addItem(f"{measure.gist} ({measure.title})", measure.name)
        box.setItemData(at, tooltip(measure.help), Qt.ItemDataRole.ToolTipRole)
    return box
