"""The selected file's text, with a step from hit to hit."""

import re
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QTextCharFormat, QTextCursor
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPlainTextEdit,
    QTextEdit,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lmdesk.excerpts.highlights import MarkedBlock as Preview
from lmdesk.excerpts.marks import Mark
from lmdesk.gui.state.utf16 import utf16_marks
from lmdesk.gui.widgets.colours import mark_format, term_colour
from lmdesk.gui.widgets.text import ElidedLabel, bold, named, plain_label

_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f]")
# Marking costs the window's own thread, so only the marks around the current one are drawn.
_MARKS_DRAWN = 400


class PreviewPane(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._shown: Preview | None = None
        self._marks: list[Mark] = []
        self._terms: Sequence[str] = ()
        self._current = 0
        self.title = ElidedLabel()
        self.title.setFont(bold(self.font()))
        self.position = plain_label()
        self.previous = named(QToolButton(arrowType=Qt.ArrowType.LeftArrow), "Previous hit")
        self.next = named(QToolButton(arrowType=Qt.ArrowType.RightArrow), "Next hit")
        self.text = named(QPlainTextEdit(readOnly=True, tabChangesFocus=True), "Preview")
        self.text.setUndoRedoEnabled(False)
        header = QHBoxLayout()
        header.addWidget(self.title, 1)
        for widget in (self.previous, self.position, self.next):
            header.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(header)
        layout.addWidget(self.text)
        for button, step in ((self.previous, -1), (self.next, 1)):
            button.setToolTip(button.accessibleName())
            button.clicked.connect(lambda _, step=step: self.step(step))
        self.show_preview(None, ())

    def show_preview(self, preview: Preview | None, terms: Sequence[str]) -> None:
        # Moving a slider must not lose the reader's place.
        if preview is not None and preview == self._shown and terms == self._terms:
            return
        self._shown, self._terms = preview, terms
        self._marks = list(utf16_marks(preview)) if preview else []
        title = "Preview"
        self.title.set_text(title)
        self.text.setExtraSelections([])
        self.text.setPlainText(_CONTROL_CODES.sub(" ", preview.text) if preview else "")
        self._current = 0
        self.step(0)

    def step(self, by: int) -> None:
        for button in (self.previous, self.next):
            button.setEnabled(len(self._marks) > 1)
        if not self._marks:
            self.position.setText("no hits")
            return
        self._current = (self._current + by) % len(self._marks)
        self.position.setText(f"{self._current + 1:,} of {len(self._marks):,}")
        first = max(0, self._current - _MARKS_DRAWN // 4)
        current = self._marks[self._current]
        drawn = self._marks[first : first + _MARKS_DRAWN]
        self.text.setExtraSelections([self._selection(mark, mark is current) for mark in drawn])
        cursor = self.text.textCursor()
        cursor.setPosition(current.start)
        self.text.setTextCursor(cursor)
        self.text.centerCursor()

    def _selection(self, mark: Mark, is_current: bool) -> QTextEdit.ExtraSelection:
        cursor = QTextCursor(self.text.document())
        cursor.setPosition(mark.start)
        cursor.setPosition(mark.end, QTextCursor.MoveMode.KeepAnchor)
        style = mark_format(mark.term, self._terms)
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.SingleUnderline)
        if is_current:
            style.setBackground(term_colour(mark.term, self._terms))
            style.setForeground(Qt.GlobalColor.black)
        selection = QTextEdit.ExtraSelection()
        selection.cursor, selection.format = cursor, style
        return selection
