"""Imports judgments into the user's marks, and exports the marks."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from lmdesk.app.evaluate import TopicFiles
from lmdesk.app.judge import Judgments, as_files, import_marks
from lmdesk.gui.evaluate.dialogs import FilesDialog
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.export_menu import ExportMenu


class Exchange(QObject):
    # Each with a sentence on what was done.
    imported = Signal(str)
    exported = Signal(str)

    def __init__(self, view: QWidget, session: Session, saver: ExportMenu) -> None:
        super().__init__(view)
        self._view, self._session, self._saver = view, session, saver
        self.job = session.tasks.new_job()
        self._marks: Judgments = {}
        self.import_action = new_action(self, "&Import judgments as marks…", self._ask_for_files)
        self.export_action = new_action(self, "My &marks as topics and judgments…", self._export)

    def follow_marks(self, marks: Judgments) -> None:
        self._marks = marks
        self.export_action.setEnabled(bool(marks))

    def _ask_for_files(self) -> None:
        dialog = FilesDialog(self._view, "Import judgments as marks", "Import", None)
        dialog.accepted.connect(lambda: self._import(dialog.files))
        dialog.open()

    def _import(self, files: TopicFiles) -> None:
        if (workspace := self._session.workspace) is not None:
            self.job.start(partial(import_marks, workspace, files), self._on_imported)

    def _on_imported(self, message: str) -> None:
        self._session.user_data_changed.emit()
        self.imported.emit(message)

    def _export(self) -> None:
        if not (chosen := self._saver.choose_path("marks.qrels")):
            return
        judgments = Path(chosen)
        topics = judgments.with_name(f"{judgments.stem}.topics.jsonl")
        if topics.exists() and not judgments.exists():
            self._session.problem.emit(f"The queries would replace {topics}; choose another name.")
            return
        for path, text in zip((topics, judgments), as_files(self._marks), strict=True):
            if not self._saver.write(str(path), text.encode()):
                return
        self.exported.emit(f"Saved the marks in {judgments}, and their queries in {topics.name}.")
