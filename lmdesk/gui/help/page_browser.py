"""Shows one page of the manual."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QResizeEvent,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
)
from PySide6.QtWidgets import QTextBrowser

from lmdesk.gui.state.manual import anchor_of, manual_folder
from lmdesk.gui.widgets.colours import faded
from lmdesk.gui.widgets.rich_text import blocks_of, selecting, set_markdown, tables_of
from lmdesk.gui.widgets.text import em


class PageBrowser(QTextBrowser):
    """Markdown with room around its parts, and pictures as wide as the view. It follows no link."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Page of the manual")
        self.setOpenLinks(False)
        self.document().setDocumentMargin(em(self))

    def show_page(self, markdown: str, anchor: str) -> None:
        set_markdown(self.document(), markdown)
        self._space_out()
        self._fit_pictures()
        headings = (one for one in blocks_of(self.document()) if one.blockFormat().headingLevel())
        top = self.document().begin()
        start = next((one for one in headings if anchor_of(one.text()) == anchor), top)
        # From the end, so that the heading comes to the top of the view and not to its foot.
        self.moveCursor(QTextCursor.MoveOperation.End)
        self.setTextCursor(QTextCursor(start))
        if start == top:
            self.verticalScrollBar().setValue(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_pictures()

    def _pieces(self) -> list[tuple[QTextCursor, QTextCharFormat]]:
        """Each stretch of one format, selected."""
        pieces = []
        for block in blocks_of(self.document()):
            for span in block.textFormats():
                start = block.position() + span.start
                cursor = selecting(self.document(), start, start + span.length)
                pieces.append((cursor, QTextCharFormat(span.format)))
        return pieces

    def _space_out(self) -> None:
        for block in blocks_of(self.document()):
            if block.blockFormat().headingLevel() > 1:
                spaced = QTextBlockFormat()
                spaced.setTopMargin(em(self))
                spaced.setBottomMargin(em(self, 0.4))
                QTextCursor(block).mergeBlockFormat(spaced)
        for table in tables_of(self.document()):
            style = table.format()
            style.setBorderCollapse(True)
            style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            style.setBorderBrush(faded(self.palette(), 0.25))
            style.setCellPadding(em(self, 0.25))
            style.setTopMargin(em(self, 0.4))
            style.setBottomMargin(em(self, 0.4))
            table.setFormat(style)

    def _fit_pictures(self) -> None:
        """Scaled here, since Qt's own scaling leaves the text in a screenshot ragged."""
        room, ratio = max(self.viewport().width() - em(self, 5), em(self)), self.devicePixelRatio()
        for cursor, style in self._pieces():
            if style.isImageFormat():
                picture = style.toImageFormat()
                image = QImage(manual_folder() / picture.name())
                if image.isNull():
                    continue
                width = min(room, image.width())
                smoothly = Qt.TransformationMode.SmoothTransformation
                scaled = image.scaledToWidth(round(width * ratio), smoothly)
                kind = QTextDocument.ResourceType.ImageResource
                self.document().addResource(kind, QUrl(picture.name()), scaled)
                picture.setWidth(width)
                cursor.setCharFormat(picture)
