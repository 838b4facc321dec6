"""A job's progress and its Cancel button, shown only while it runs."""

from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from lmdesk.gui.background.job import Job
from lmdesk.gui.widgets.text import em, named, plain_label

_STEPS = 1000


class ProgressStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.activity = plain_label()
        self.bar = named(QProgressBar(), "Progress")
        # Several of these side by side give way, rather than widen the window.
        self.activity.setMinimumWidth(1)
        self.bar.setFixedWidth(em(self, 6))
        self.cancel = QPushButton("Cancel")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addStretch()
        for widget in (self.activity, self.bar, self.cancel):
            layout.addWidget(widget)
        self.hide()

    def show_progress(self, activity: str, fraction: float | None) -> None:
        self.activity.setText(activity)
        self.bar.setMaximum(0 if fraction is None else _STEPS)
        self.bar.setValue(round(min(1, fraction or 0) * _STEPS))
        self.show()


class JobBar(ProgressStrip):
    def __init__(self, job: Job) -> None:
        super().__init__()
        job.progressed.connect(self.show_progress)
        job.ended.connect(self.hide)
        self.cancel.clicked.connect(job.cancel)
