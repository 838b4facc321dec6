"""How many files are searchable, and how indexing is going."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QPushButton, QStatusBar, QToolButton

from lmdesk.display import counted, duration
from lmdesk.gui.session import Freshness, Session
from lmdesk.gui.widgets.text import em, hinted, named, plain_label
from lmdesk.indexing.progress import Progress

_BAR_STEPS = 1000


class StatusBar(QStatusBar):
    details_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.summary = plain_label()
        self.summary.setIndent(em(self, 0.4))
        self.skipped = hinted(QToolButton(), "See which files were skipped, and why")
        self.activity = plain_label()
        self.bar = named(QProgressBar(), "Indexing progress")
        self.bar.setFixedWidth(em(self, 11))
        self.cancel = hinted(QPushButton("Cancel"), "Stop indexing. What is done stays searchable.")
        self.resume = QPushButton("Resume")
        self.addWidget(self.summary)
        self.addWidget(self.skipped)
        for widget in (self.activity, self.bar, self.cancel, self.resume):
            self.addPermanentWidget(widget)
        # The window must not jump when the buttons come and go.
        self.setMinimumHeight(self.cancel.sizeHint().height() + em(self, 0.35))
        self.skipped.clicked.connect(self.details_wanted)
        self.cancel.clicked.connect(session.cancel_indexing)
        self.resume.clicked.connect(lambda: session.update_index())
        session.status_changed.connect(self._show_status)
        session.progressed.connect(self._show_progress)
        self._show_status()

    def _show_status(self) -> None:
        status, freshness = self._session.status, self._session.freshness
        parts = [counted(status.documents, "file")] if status else []
        self.summary.setText(" · ".join([*parts, freshness.value]) if self._session.index else "")
        self.skipped.setText(f"{len(status.skipped) if status else 0:,} skipped")
        self.skipped.setVisible(bool(status and status.skipped))
        self.resume.setVisible(freshness in (Freshness.STOPPED, Freshness.FAILED))
        self.resume.setText("Resume" if freshness is Freshness.STOPPED else "Try again")
        if freshness is not Freshness.INDEXING:
            for widget in (self.activity, self.bar, self.cancel):
                widget.hide()

    def _show_progress(self, progress: Progress) -> None:
        if progress.phase == "indexing":
            left = (
                ""
                if progress.seconds_left is None
                else f" · about {duration(progress.seconds_left)} left"
            )
            self.activity.setText(f"{progress.done:,} of {progress.total:,} files{left}")
        elif progress.phase == "scanning":
            self.activity.setText(f"Looking for files: {progress.done:,}")
        else:
            self.activity.setText("Finishing")
        self.bar.setMaximum(0 if progress.fraction is None else _BAR_STEPS)
        self.bar.setValue(round((progress.fraction or 0) * _BAR_STEPS))
        for widget in (self.activity, self.bar, self.cancel):
            widget.show()
