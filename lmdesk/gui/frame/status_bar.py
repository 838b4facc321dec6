"""How many files are searchable, and how indexing is going."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QPushButton, QStatusBar, QToolButton

from lmdesk.app.indexing import Progress, progress_text
from lmdesk.gui.frame.recognition_strip import RecognitionStrip
from lmdesk.gui.session.indexer import Freshness
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.job_bar import JobBar, ProgressStrip
from lmdesk.gui.widgets.text import elided, em, hinted, plain_label

_MESSAGE_MS = 8000


class StatusBar(QStatusBar):
    details_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.summary = plain_label()
        self.summary.setIndent(em(self, 0.4))
        self.skipped = hinted(QToolButton(), "See which files were skipped, and why")
        self.indexing = ProgressStrip()
        hinted(self.indexing.cancel, "Stop indexing. What is done stays searchable.")
        self.unpacking = JobBar(session.opener.job)
        self.building = JobBar(session.indexing.caches.job)
        self.recognition = RecognitionStrip(session.indexing.recognition)
        self.resume = QPushButton()
        self.addWidget(self.summary)
        self.addWidget(self.skipped)
        for widget in (self.unpacking, self.building, self.recognition, self.indexing, self.resume):
            self.addPermanentWidget(widget)
            widget.hide()
        # The window must not jump when the buttons come and go.
        self.setMinimumHeight(self.resume.sizeHint().height() + em(self, 0.35))
        self.skipped.clicked.connect(self.details_wanted)
        self.indexing.cancel.clicked.connect(session.indexing.cancel)
        for told in (self.building.cancel.clicked, session.indexing.caches.job.failed):
            told.connect(session.indexing.caches.pause)
        session.indexing.caches.state_changed.connect(self._show_status)
        self.resume.clicked.connect(self._resume)
        self._expiry = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._expiry.timeout.connect(self.clearMessage)
        self.messageChanged.connect(self._on_message)
        session.indexing.status_changed.connect(self._show_status)
        session.indexing.progressed.connect(self._show_progress)
        self._show_status()

    def _on_message(self, message: str) -> None:
        """A message, such as where a file was saved, covers the summary for a while."""
        if message:
            self._expiry.start()
        else:
            self._show_status()

    def _resume(self) -> None:
        self._session.indexing.caches.resume()
        if self._session.indexing.freshness is not Freshness.CURRENT:
            self._session.indexing.update()
        self._show_status()

    def _show_status(self) -> None:
        session = self._session
        status, freshness = session.indexing.status, session.indexing.freshness
        parts = [session.indexing.total.summary()] if status else []
        if session.workspace and session.workspace.joined and parts:
            parts[0] += f" in {1 + len(session.workspace.joined)} folders"
        parts += filter(None, [freshness.value, session.indexing.caches.halt])
        self.summary.setText(" · ".join(parts) if session.workspace else "")
        skipped = len(session.indexing.total.skipped)
        self.skipped.setText(f"{skipped:,} skipped")
        self.skipped.setVisible(bool(skipped) and not self.currentMessage())
        is_halted = freshness in (Freshness.PAUSED, Freshness.FAILED)
        self.resume.setVisible(is_halted or bool(session.indexing.caches.halt))
        self.resume.setText("Try again" if freshness is Freshness.FAILED else "Resume")
        self.recognition.give_way(freshness is Freshness.INDEXING or not session.workspace)
        if freshness is not Freshness.INDEXING:
            self.indexing.hide()

    def _show_progress(self, progress: Progress) -> None:
        folders, text = self._session.folders, progress_text(progress)
        for member, name in zip(folders.members, folders.names, strict=True):
            if len(folders.members) > 1 and member is self._session.indexing.being_read:
                text = f"{elided(self, name, 8)}: {text}"
        self.indexing.show_progress(text, progress.fraction)
