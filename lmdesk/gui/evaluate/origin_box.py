"""Chooses where the queries and their right answers come from."""

from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox

from lmdesk.app.evaluate import Origin, TopicFiles
from lmdesk.app.judge import counted_queries
from lmdesk.display import printable
from lmdesk.gui.evaluate.dialogs import FilesDialog
from lmdesk.gui.widgets.text import tooltip

_HELP = {
    "marks": "Your own queries, and the hits that you have marked as relevant. The best test.",
    "synthetic": "Made of a few words of a file, which each model should then find. No work for "
    "you, but only a rough guide.",
}


class OriginBox(QComboBox):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Queries to test on")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(28)
        self._origins: list[Origin] = []
        self._origin: Origin = "synthetic"
        self._files: TopicFiles | None = None
        self.activated.connect(self._choose)

    def show_origins(self, origin: Origin, files: TopicFiles | None, marked: int) -> None:
        self._origin, self._files = origin, files
        titles: dict[Origin, str] = {
            "marks": f"My marks: {counted_queries(marked) if marked else 'none yet'}",
            "synthetic": "Synthetic queries, made from the files",
        }
        if files is not None:
            names = Path(files.topics).name, Path(files.judgments).name
            titles[files] = printable(" judged by ".join(names))
        self._origins = list(titles)
        self.clear()
        self.addItems([*titles.values(), "Topics and judgments from files…"])
        for at, one in enumerate(self._origins):
            lines = (one.topics, one.judgments) if isinstance(one, TopicFiles) else (_HELP[one],)
            self.setItemData(at, tooltip(*lines), Qt.ItemDataRole.ToolTipRole)
        self.setCurrentIndex(self._origins.index(origin))
        self.setToolTip(self.currentData(Qt.ItemDataRole.ToolTipRole))

    def ask_for_files(self) -> None:
        dialog = FilesDialog(self, "Test on topics and judgments", "Use them", self._files)
        dialog.accepted.connect(lambda: self.chosen.emit(dialog.files))
        dialog.open()

    def _choose(self, at: int) -> None:
        if at < len(self._origins):
            self.chosen.emit(self._origins[at])
        else:
            self.setCurrentIndex(self._origins.index(self._origin))
            self.ask_for_files()
