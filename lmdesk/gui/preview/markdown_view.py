"""Markdown as it is meant to look. HTML stays text, links do nothing, and nothing is loaded."""

from functools import partial
from typing import Any

from PySide6.QtCore import QByteArray, Signal
from PySide6.QtGui import QColor, QTextCharFormat, QTextCursor, QTextDocument, QTextFormat
from PySide6.QtWidgets import QTextEdit

from lmdesk.app.preview import Preview
from lmdesk.gui.background.latest_request import LatestRequest
from lmdesk.gui.preview.missing_fonts import showable
from lmdesk.gui.preview.scroll_bar import HitScrollBar
from lmdesk.gui.state.tagged_text import TAGGED, Tag, TaggedText, tagged_text
from lmdesk.gui.state.utf16 import utf16_units
from lmdesk.gui.widgets.colours import TermColours, faded
from lmdesk.gui.widgets.rich_text import blocks_of, selecting, set_markdown, tables_of
from lmdesk.gui.widgets.text import em

# It is parsed and laid out in the window's thread, so a longer one is shown as text.
LONGEST_BYTES, MOST_HITS = 100_000, 2000
_MOST_CELLS = 3000
_DESCRIPTION = QTextFormat.Property.ImageAltText


class _SealedDocument(QTextDocument):
    def loadResource(self, kind: int, name: Any) -> Any:
        # Given nothing at all, Qt would go on to look for a file of that name.
        return QByteArray(b" ")


class MarkdownView(QTextEdit):
    place_changed = Signal(str)
    failed = Signal()

    def __init__(self, request: LatestRequest) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self.setAccessibleName("Formatted preview")
        self._request = request
        self._colours = TermColours()
        self._hit: int | None = None
        self._spans: list[tuple[QTextCursor, Tag]] = []
        self._document = _SealedDocument(self)
        self.bar = HitScrollBar()
        self.setVerticalScrollBar(self.bar)

    def show_document(self, preview: Preview | None, hit: int | None) -> None:
        self._request.forget()
        self._hit, self._spans = hit, []
        self.clear()
        if preview is not None:
            self._colours = TermColours(preview.terms, preview.added_terms)
            self.bar.show_hits(preview.hit_map, self._colours)
            self.place_changed.emit("")
            self._request.ask(partial(tagged_text, preview, None, LONGEST_BYTES), self._render)

    def go_to_hit(self, hit: int) -> None:
        self._hit = hit
        self._show_hit()

    def _render(self, tagged: TaggedText) -> None:
        source = showable("".join(text for _, text in tagged.places))
        if source.count("|") > _MOST_CELLS:
            self.failed.emit()
            return
        document = _SealedDocument(self)
        document.setUndoRedoEnabled(False)
        document.setDefaultFont(self.font())
        document.setDocumentMargin(em(self, 0.7))
        document.setIndentWidth(em(self, 1.5))
        set_markdown(document, source)
        editing = QTextCursor(document)
        editing.beginEditBlock()
        _describe_pictures(document)
        _rule_tables(document, faded(self.palette(), 0.3))
        self._spans = _take_out_tags(document, tagged)
        for cursor, tag in self._spans:
            cursor.mergeCharFormat(self._colours.format(tag.term))
        editing.endEditBlock()
        self.setDocument(document)
        self._document.deleteLater()
        self._document = document
        self._show_hit()

    def _show_hit(self) -> None:
        selections = []
        for cursor, tag in self._spans:
            if tag.hit == self._hit:
                selections.append(selection := QTextEdit.ExtraSelection())
                selection.cursor = cursor
                selection.format = self._colours.format(tag.term, is_current=True)
        self.setExtraSelections(selections)
        if selections:
            top = self.cursorRect(selections[0].cursor).top()
            if not 0 <= top <= self.viewport().height() - em(self, 2):
                # Asking for the size finishes the layout, on which the bar's range depends.
                self.document().size()
                self.bar.setValue(self.bar.value() + top - self.viewport().height() // 2)


def _describe_pictures(document: QTextDocument) -> None:
    """Each picture gives way to its description."""
    pictures = [
        (block.position() + run.start, run.length, run.format.stringProperty(_DESCRIPTION))
        for block in blocks_of(document)
        for run in block.textFormats()
        if run.format.isImageFormat()
    ]
    slanted = QTextCharFormat()
    slanted.setFontItalic(True)
    for start, length, described in reversed(pictures):
        selecting(document, start, start + length).insertText(
            f"[{described or 'picture'}]", slanted
        )


def _rule_tables(document: QTextDocument, colour: QColor) -> None:
    for table in tables_of(document):
        style = table.format()
        style.setBorderBrush(colour)
        style.setBorderCollapse(True)
        style.setBorder(1)
        style.setCellPadding(4)
        table.setFormat(style)


def _take_out_tags(document: QTextDocument, tagged: TaggedText) -> list[tuple[QTextCursor, Tag]]:
    """Gives the highlights that they stood around. One in a link's address is lost."""
    spans, cuts, removed = [], [], 0
    for block in blocks_of(document):
        text, done, position = block.text(), 0, block.position()
        for found in TAGGED.finditer(text):
            position += utf16_units(text[done : found.start()])
            done, end = found.end(), position + utf16_units(found[0])
            opening = len(found[1] or "") + 1
            word = utf16_units(found[2] or "")
            if (tag := tagged.tag_of(found)) is not None:
                spans.append((position - removed, position - removed + word, tag))
            cuts += [(position, position + opening), (position + opening + word, end)]
            removed += end - position - word
            position = end
    for start, end in reversed(cuts):
        selecting(document, start, end).removeSelectedText()
    return [(selecting(document, start, end), tag) for start, end, tag in spans]
