"""The ranked list."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QItemSelectionModel, QMimeData, Qt, QUrl, Signal
from PySide6.QtGui import QDrag, QKeyEvent
from PySide6.QtWidgets import QListView

from lmdesk.app.browse import ListedHit
from lmdesk.app.search import Hit
from lmdesk.display import fixed, printable
from lmdesk.gui.search.hit_delegate import HitDelegate, remarks
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.plain_table import NO_PARENT, AnyIndex, Role
from lmdesk.gui.widgets.text import em, tooltip

_COPIES_NAMED = 10


class _HitModel(QAbstractListModel):
    listed: Sequence[ListedHit] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.listed)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        listed = self.listed[index.row()]
        hit, snippet, copies, _ = listed
        if role == Role.AccessibleTextRole:
            facts = ", ".join([hit.title, hit.id, *remarks(listed), fixed(hit.score)])
            return printable(f"{hit.rank}. {facts}. {snippet.text}")
        if role == Role.ToolTipRole:
            same = ["", "The same as:", *copies[:_COPIES_NAMED]] if copies else []
            return tooltip(hit.title, hit.id, *same, *["…"] * (len(copies) > _COPIES_NAMED))
        return None


class HitList(QListView):
    chosen = Signal()
    more_wanted = Signal()
    left_upwards = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._model = _HitModel(self)
        self._replacing = False
        self.delegate = HitDelegate(lambda row: self._model.listed[row], self)
        self.setModel(self._model)
        self.setItemDelegate(self.delegate)
        self.setAccessibleName("Results")
        self.setUniformItemSizes(True)
        self.setDragEnabled(True)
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
    def selected(self) -> list[ListedHit]:
        return [self._model.listed[one.row()] for one in self.selectionModel().selectedIndexes()]

    def dragged(self) -> QMimeData:
        """The selected files, as a file manager takes them."""
        data, workspace = QMimeData(), self._session.workspace
        paths = dict.fromkeys(one.hit.path for one in self.selected)
        data.setUrls(
            [QUrl.fromLocalFile(workspace.folder / path) for path in paths] if workspace else []
        )
        return data

    def startDrag(self, actions: Qt.DropAction) -> None:
        drag = QDrag(self)
        drag.setMimeData(self.dragged())
        # Never a move: lmdesk changes no file.
        drag.exec(Qt.DropAction.CopyAction)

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
            self._session.open_document(hit.id)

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
