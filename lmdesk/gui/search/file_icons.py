"""An icon for each type of file: a sheet of paper with its extension on a coloured band.

They are drawn here, because a desktop's own icons may be missing, or be read from the file itself.
"""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from lmdesk.app.browse import kind_of

_COLOURS = {
    "pdf": "#c62828",
    "spreadsheet": "#1e7b45",
    "presentation": "#c8501a",
    "picture": "#8e44ad",
    **dict.fromkeys(("mail", "mbox", "pst", "ost"), "#0b7f8c"),
    "archive": "#8a6a12",
    "video": "#b0306f",
    "recording": "#b0306f",
    "document": "#1f5fbf",
}
_PLAIN = "#5f6b76"
_LONGEST_LABEL = 4


def paint_icon(painter: QPainter, box: QRectF, extension: str, font: QFont) -> None:
    """In a square box. One that is too small for letters shows the colour alone."""
    side = box.height()
    paper = box.adjusted(0.14 * side, 0.03 * side, -0.1 * side, -0.03 * side)
    fold = 0.24 * side
    crease = paper.topRight() + QPointF(-fold, 0), paper.topRight() + QPointF(0, fold)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor("#8b949e"), 1))
    painter.setBrush(QColor("#fbfbfc"))
    painter.drawPolygon([paper.topLeft(), *crease, paper.bottomRight(), paper.bottomLeft()])
    painter.drawPolyline([crease[0], paper.topRight() + QPointF(-fold, fold), crease[1]])
    band = QRectF(box.left(), box.top() + 0.44 * side, side, 0.38 * side)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(_COLOURS.get(kind_of(extension), _PLAIN)))
    painter.drawRoundedRect(band, 0.06 * side, 0.06 * side)
    if side > 1.5 * QFontMetricsF(font).height() and len(extension) <= _LONGEST_LABEL:
        letters = QFont(font)
        letters.setBold(True)
        letters.setPixelSize(round((0.27 if len(extension) > 3 else 0.3) * side))
        painter.setFont(letters)
        painter.setPen(Qt.GlobalColor.white)
        painter.drawText(band, Qt.AlignmentFlag.AlignCenter, extension.upper())
    painter.restore()
