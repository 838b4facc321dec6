"""The progress of text recognition in the status bar, with its own pause."""

from lmdesk.gui.session.recognition import Recognition
from lmdesk.gui.widgets.job_bar import ProgressStrip
from lmdesk.gui.widgets.text import hinted


class RecognitionStrip(ProgressStrip):
    def __init__(self, recognition: Recognition) -> None:
        super().__init__()
        self._recognition = recognition
        self._gives_way = False
        self.pause = hinted(
            self.cancel, "Scans are read after all other files. No page is read twice."
        )
        self.pause.clicked.connect(lambda: recognition.set_paused(not recognition.is_halted))
        recognition.changed.connect(self._refresh)

    def give_way(self, gives_way: bool) -> None:
        """While files are being indexed, their progress needs the room."""
        self._gives_way = gives_way
        self._refresh()

    def _refresh(self) -> None:
        progress, is_paused = self._recognition.progress, self._recognition.is_paused
        self.pause.setText("Resume" if self._recognition.is_halted else "Pause")
        self.bar.setHidden(self._recognition.is_halted)
        if self._gives_way or not (progress or is_paused):
            self.hide()
        elif progress and not is_paused:
            self.show_progress(progress.activity, progress.fraction)
        else:
            self.show_progress("Text recognition paused", 0)
