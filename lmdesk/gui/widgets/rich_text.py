"""What the views of Markdown share."""

from collections.abc import Iterator

from PySide6.QtGui import QFont, QTextBlock, QTextCharFormat, QTextCursor, QTextDocument, QTextTable

# Left to itself, Qt takes the likes of <name> for markup and drops them.
_DIALECT = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)


def set_markdown(document: QTextDocument, source: str) -> None:
    document.setMarkdown(source, _DIALECT)
    editing = QTextCursor(document)
    editing.beginEditBlock()
    _wrap_code(document)
    for table in tables_of(document):
        _mend_header(table)
    editing.endEditBlock()


def tables_of(document: QTextDocument) -> list[QTextTable]:
    return [one for one in document.rootFrame().childFrames() if isinstance(one, QTextTable)]


def _wrap_code(document: QTextDocument) -> None:
    """Nothing must lie out of sight at the end of a long line."""
    for block in blocks_of(document):
        if (style := block.blockFormat()).nonBreakableLines():
            style.setNonBreakableLines(False)
            QTextCursor(block).setBlockFormat(style)


def _mend_header(table: QTextTable) -> None:
    """After code or a quotation, Qt sets a table's first words as a second paragraph.

    Those words are not bold, nor are any that follow code within a cell.
    """
    bold = QTextCharFormat()
    bold.setFontWeight(QFont.Weight.Bold)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        cursor = cell.firstCursorPosition()
        if cursor.block() != cell.lastCursorPosition().block():
            style = cursor.blockFormat()
            cursor.deleteChar()
            cursor.setBlockFormat(style)
        cursor.movePosition(QTextCursor.MoveOperation.EndOfBlock, QTextCursor.MoveMode.KeepAnchor)
        cursor.mergeCharFormat(bold)


def blocks_of(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def selecting(document: QTextDocument, start: int, end: int) -> QTextCursor:
    cursor = QTextCursor(document)
    cursor.setPosition(start)
    cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
    return cursor
