"""The look and the keys that every table of the window shares."""

from typing import TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from lmdesk.gui.widgets.text import em

AnyIndex: TypeAlias = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class PlainTable(QTableView):
    """Rows of one line, with no grid and no row numbers. Tab leaves it. It adopts the model."""

    def __init__(self, name: str, model: QAbstractTableModel) -> None:
        super().__init__()
        model.setParent(self)
        self.setModel(model)
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(em(self, 1.4))
        # To highlight a heading, Qt would ask of every row whether it is selected.
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionsClickable(False)

    def share_width(self, widths: list[int], last_share: int) -> int:
        """Widen the columns to fill the view, by a share each. Gives the room that was spare."""
        spare = self.viewport().width() - sum(widths)
        shares = [*[1] * (len(widths) - 1), last_share]
        for at, width in enumerate(widths):
            self.setColumnWidth(at, width + max(0, spare) * shares[at] // sum(shares))
        return spare


class FittedTable(PlainTable):
    """One that fills its width whenever it is resized, and is copied whole by the usual key."""

    def copy(self) -> None:
        raise NotImplementedError

    def _share_width(self) -> None:
        raise NotImplementedError

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()
