"""The selected file's text, and the reasons for its suggestion."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QVBoxLayout, QWidget

from lmdesk.classify.narration import reasons_summary, reasons_table
from lmdesk.display import printable
from lmdesk.excerpts.marks import Mark
from lmdesk.gui.classify.requests import Reading
from lmdesk.gui.session import Session
from lmdesk.gui.state.utf16 import utf16_marks
from lmdesk.gui.widgets.colours import mark_format
from lmdesk.gui.widgets.splitter import remembered_splitter
from lmdesk.gui.widgets.term_table import TermTable
from lmdesk.gui.widgets.text import named, plain_label

_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")
_MARKS_DRAWN = 400


class ReadingPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: Reading | None = None
        self.text = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Text of the file")
        self.summary = plain_label(wrap=True)
        self.table = TermTable("Reasons for the suggestion", fits_rows=False)
        self._why = QWidget()
        column = QVBoxLayout(self._why)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(self.table, 1)
        panes = (self.text, 1), (self._why, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(
            remembered_splitter(session.preferences, "reasons", Qt.Orientation.Vertical, *panes)
        )
        self._why.hide()
        session.log_base_changed.connect(self._show_reasons)

    def show_reading(self, reading: Reading | None) -> None:
        # New reasons for the same file must not lose the reader's place.
        if not (reading and self._shown and reading.text.text == self._shown.text.text):
            self.text.setPlainText(_CONTROL_CODES.sub(" ", reading.text.text) if reading else "")
        self._shown = reading
        terms = [one.term for one in reading.reasons.terms] if reading and reading.reasons else []
        marks = list(utf16_marks(reading.text))[:_MARKS_DRAWN] if reading else []
        self.text.setExtraSelections([self._selection(mark, terms) for mark in marks])
        self._show_reasons()

    def _show_reasons(self) -> None:
        reasons = self._shown.reasons if self._shown else None
        self._why.setVisible(reasons is not None)
        if reasons is not None:
            self.summary.setText(printable(reasons_summary(reasons)))
            self.table.show_table(reasons_table(reasons, self._session.log_base))

    def _selection(self, mark: Mark, terms: list[str]) -> QTextEdit.ExtraSelection:
        selection, cursor = QTextEdit.ExtraSelection(), QTextCursor(self.text.document())
        cursor.setPosition(mark.start)
        cursor.setPosition(mark.end, QTextCursor.MoveMode.KeepAnchor)
        style = mark_format(mark.term, terms)
        style.setFontUnderline(True)
        selection.cursor, selection.format = cursor, style
        return selection
