"""What the pages share: work in the background while seen, and a place for what goes wrong."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeAlias, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from lmdesk.app.ngrams import Corpus, Report, sample_note
from lmdesk.errors import LmdeskError, StoreError
from lmdesk.gui.language.subject import Choice, Subject
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.job_bar import JobBar
from lmdesk.gui.widgets.text import ElidedLabel, em, plain_label
from lmdesk.reporting import Reporter

Result = TypeVar("Result")
Work: TypeAlias = Callable[[Corpus, Reporter], Result]


class LanguagePage(QWidget, Generic[Result]):
    """A page adds its own widgets to ``controls``, and says how to work out and show a result."""

    uses_unit = uses_order = True

    def __init__(self, session: Session, subject: Subject, content: QWidget) -> None:
        super().__init__()
        self.session, self.subject, self.content = session, subject, content
        self.table: Report | None = None
        self.controls = QHBoxLayout()
        self.summary = plain_label(wrap=True)
        self.summary.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.notice = plain_label(wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.sample = ElidedLabel()
        self.again = QPushButton("Start again")
        self.progress = JobBar(job := session.tasks.new_job())
        self._job = job
        self._stack = QStackedWidget()
        self._is_stale = True
        self._lay_out()
        subject.changed.connect(self.refresh)
        session.log_base_changed.connect(self.refresh)
        self.again.clicked.connect(self.refresh)
        for stopped in (self.progress.cancel.clicked, job.failed):
            stopped.connect(self._on_stopped)

    def _lay_out(self) -> None:
        self._stack.addWidget(self.notice)
        self._stack.addWidget(self.content)
        footer = QWidget()
        # The page must not jump when the progress bar comes and goes.
        footer.setFixedHeight(self.progress.sizeHint().height())
        row = QHBoxLayout(footer)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.sample, 1)
        row.addWidget(self.progress)
        row.addWidget(self.again)
        self.again.hide()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(em(self, 0.5), em(self, 0.5), em(self, 0.5), em(self, 0.2))
        layout.addLayout(self.controls)
        layout.addWidget(self.summary)
        layout.addWidget(self._stack, 1)
        layout.addWidget(footer)

    def work(self, choice: Choice) -> Work[Result] | str:
        """What to do off the window's thread, or what the user must do first."""
        raise NotImplementedError

    def present(self, result: Result, choice: Choice) -> Report:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.refresh()

    def refresh(self) -> None:
        self._job.cancel()
        self.again.hide()
        self._is_stale = not self.isVisible()
        opener, choice = self.subject.opener(), self.subject.choice
        work = self.work(choice)
        if opener is None or self._is_stale:
            self._say("There is no text to count yet.")
        elif isinstance(work, str):
            self._say(work)
        else:
            if self.table is None:
                self._say("Counting…")
            # What is shown is about to be replaced, and looks it.
            self.summary.setEnabled(False)
            run = partial(_outcome, opener, work, choice, self.uses_unit)
            self._job.start(run, partial(self._show, choice))

    def _show(self, choice: Choice, outcome: tuple[Result, float] | str) -> None:
        if isinstance(outcome, str):
            self._say(outcome)
            return
        result, share = outcome
        self.summary.setEnabled(True)
        self._stack.setCurrentWidget(self.content)
        self.table = self.present(result, choice)
        self.summary.setText(self.table.summary)
        self.summary.show()
        self.sample.set_text(sample_note(share))

    def _say(self, message: str) -> None:
        self.table = None
        self.summary.hide()
        self.sample.set_text("")
        self.notice.setText(message)
        self._stack.setCurrentWidget(self.notice)

    def _on_stopped(self) -> None:
        self._say("Stopped before it was done.")
        self.again.show()


def _outcome(
    opener: Callable[[], Corpus], work: Work[Result], choice: Choice, counts: bool, report: Reporter
) -> tuple[Result, float] | str:
    """The result and the share of the text behind it, or why this text gives none."""
    try:
        corpus = opener()
        return work(corpus, report), corpus.text(choice.unit, report).share if counts else 1
    except StoreError:
        raise
    except LmdeskError as error:
        return str(error)
