"""The ranked list."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListView

from lmdesk.display import fixed, printable
from lmdesk.gui.search.hit_delegate import HitDelegate
from lmdesk.gui.state.requests import ListedHit
from lmdesk.gui.widgets.term_table import NO_PARENT, AnyIndex, Role
from lmdesk.gui.widgets.text import em, tooltip
from lmdesk.ranking.search import Hit


class _HitModel(QAbstractListModel):
    listed: Sequence[ListedHit] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.listed)

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        hit, snippet = self.listed[index.row()]
        if role == Role.AccessibleTextRole:
            return printable(
                f"{hit.rank}. {hit.title}, {hit.path}, {fixed(hit.score)}. {snippet.text}"
            )
        if role == Role.ToolTipRole:
            return tooltip(hit.title, hit.path)
        return None


class HitList(QListView):
    chosen = Signal()
    opened = Signal(str)
    more_wanted = Signal()
    left_upwards = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._model = _HitModel(self)
        self._replacing = False
        self.delegate = HitDelegate(lambda row: self._model.listed[row], self)
        self.setModel(self._model)
        self.setItemDelegate(self.delegate)
        self.setAccessibleName("Results")
        self.setUniformItemSizes(True)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(em(self, 15))
        self.selectionModel().selectionChanged.connect(self._on_selection)
        self.doubleClicked.connect(self.open_current)
        self.verticalScrollBar().valueChanged.connect(self._ask_near_the_end)

    @property
    def hits(self) -> list[Hit]:
        return [one.hit for one in self._model.listed]

    @property
    def current_hit(self) -> Hit | None:
        row = self.currentIndex().row()
        return self._model.listed[row].hit if row >= 0 else None

    @property
    def selected_ids(self) -> list[str]:
        return [
            self._model.listed[one.row()].hit.id for one in self.selectionModel().selectedIndexes()
        ]

    def show_hits(
        self, listed: Sequence[ListedHit], selected: Sequence[str], *, in_place: bool
    ) -> None:
        """Select the hits with these ids, or else the first. ``in_place`` keeps the scrolling."""
        self._replacing = True
        scrolled = self.verticalScrollBar().value() if in_place else 0
        self._model.beginResetModel()
        self._model.listed = listed
        self._model.endResetModel()
        rows = {one.hit.id: row for row, one in enumerate(listed)}
        for row in [rows[id_] for id_ in selected if id_ in rows] or [0][: len(listed)]:
            self.selectionModel().setCurrentIndex(
                self._model.index(row), QItemSelectionModel.SelectionFlag.Select
            )
        self.doItemsLayout()
        self.verticalScrollBar().setSingleStep(em(self))
        self.verticalScrollBar().setValue(scrolled)
        self._replacing = False

    def open_current(self) -> None:
        if (hit := self.current_hit) is not None:
            self.opened.emit(hit.path)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.open_current()
        elif event.key() == Qt.Key.Key_Up and self.currentIndex().row() <= 0:
            self.left_upwards.emit()
        else:
            super().keyPressEvent(event)

    def _on_selection(self) -> None:
        if not self._replacing:
            self.chosen.emit()

    def _ask_near_the_end(self, position: int) -> None:
        bar = self.verticalScrollBar()
        if not self._replacing and position >= bar.maximum() - bar.pageStep():
            self.more_wanted.emit()
