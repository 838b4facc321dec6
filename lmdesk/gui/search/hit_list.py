"""The hits, as a list of cards or as a table."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from lmdesk.app.browse import ListedHit, Order
from lmdesk.app.document_names import readable_id
from lmdesk.app.search import Hit
from lmdesk.display import printable
from lmdesk.gui.search.hit_delegate import CARD_LINES, HitColumn, HitDelegate, cell_text, remarks
from lmdesk.gui.search.hit_drag import HitDrag
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.plain_table import LEFT, NO_PARENT, AnyIndex, PlainTable, Role
from lmdesk.gui.widgets.text import em, tooltip

_COPIES_NAMED = 10
_ROW_LINES = 1.6
# By column: the order that it sorts by, and whether that usually runs from high to low.
_ORDERS: tuple[tuple[Order, bool], ...] = (
    ("name", False),
    ("folder", False),
    ("date", True),
    ("size", True),
    ("score", False),
)
_Select = QItemSelectionModel.SelectionFlag


class _HitModel(QAbstractTableModel):
    listed: Sequence[ListedHit] = ()

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.listed)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(HitColumn)

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsDragEnabled

    def data(self, index: AnyIndex, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        listed = self.listed[index.row()]
        if role == Role.AccessibleTextRole and index.column():
            return cell_text(listed, HitColumn(index.column()))
        if role == Role.AccessibleTextRole:
            facts = [cell_text(listed, column) for column in list(HitColumn)[: HitColumn.RANK]]
            said = ", ".join([*facts, *remarks(listed)])
            return printable(f"{said}. {listed.snippet.text}")
        if role == Role.ToolTipRole:
            lines = [listed.hit.title, readable_id(listed.hit)]
            if listed.copies:
                lines += ["", "The same as:", *list(listed.named_copies())[:_COPIES_NAMED]]
            if len(listed.copies) > _COPIES_NAMED:
                lines.append("…")
            return tooltip(*lines)
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        if role == Role.TextAlignmentRole:
            return LEFT if section <= HitColumn.FOLDER else Qt.AlignmentFlag.AlignCenter
        return HitColumn(section).name.capitalize() if role == Role.DisplayRole else None


class HitList(PlainTable):
    """One table serves both looks: a card is its first column, made tall, with the rest hidden."""

    chosen = Signal()
    more_wanted = Signal()
    open_wanted = Signal()
    left_upwards = Signal()
    sort_wanted = Signal(str)

    def __init__(self, session: Session) -> None:
        model = _HitModel()
        super().__init__("Results", model)
        self.setViewport(_new_viewport())
        self._session, self._model = session, model
        self._replacing = False
        self._drag = HitDrag(session, self)
        self.shows_ranks = True
        self.delegate = HitDelegate(lambda row: model.listed[row], self)
        self.setItemDelegate(self.delegate)
        self.setDragEnabled(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(em(self, 18))
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSectionsClickable(True)
        header.setSortIndicatorShown(True)
        header.sectionClicked.connect(lambda column: self.sort_wanted.emit(_ORDERS[column][0]))
        self.selectionModel().selectionChanged.connect(self._on_selection)
        self.doubleClicked.connect(self.open_current)
        self.verticalScrollBar().valueChanged.connect(self._ask_near_the_end)
        self.show_as_table(False)

    @property
    def hits(self) -> list[Hit]:
        return [one.hit for one in self._model.listed]

    @property
    def current_hit(self) -> Hit | None:
        row = self.currentIndex().row()
        return self._model.listed[row].hit if row >= 0 else None

    @property
    def selected(self) -> list[ListedHit]:
        return [self._model.listed[one.row()] for one in self.selectionModel().selectedRows()]

    @property
    def screenful(self) -> int:
        """More hits than the window could show, so that there is something to scroll to."""
        return self.window().height() // self.verticalHeader().defaultSectionSize() + 2

    def show_as_table(self, is_table: bool) -> None:
        self.delegate.draws_cards = not is_table
        self.horizontalHeader().setVisible(is_table)
        height = em(self, _ROW_LINES if is_table else CARD_LINES)
        self.verticalHeader().setDefaultSectionSize(height)
        for column in list(HitColumn)[1:]:
            self.setColumnHidden(column, not is_table)
        self.setColumnHidden(HitColumn.RANK, not (is_table and self.shows_ranks))
        self._share_width()

    def show_order(self, order: Order, is_reversed: bool) -> None:
        column = next(at for at, (one, _) in enumerate(_ORDERS) if one == order)
        is_falling = _ORDERS[column][1] != is_reversed
        self.horizontalHeader().setSortIndicator(
            column, Qt.SortOrder.DescendingOrder if is_falling else Qt.SortOrder.AscendingOrder
        )

    def show_hits(
        self, listed: Sequence[ListedHit], selected: Sequence[str], *, in_place: bool
    ) -> None:
        """Select the hits with these ids. ``in_place`` keeps the scrolling."""
        self._replacing = True
        scrolled = self.verticalScrollBar().value() if in_place else 0
        self._model.beginResetModel()
        self._model.listed = listed
        self._model.endResetModel()
        self.show_as_table(not self.delegate.draws_cards)
        rows = {one.hit.id: row for row, one in enumerate(listed)}
        for row in (rows[id_] for id_ in selected if id_ in rows):
            self._select(row)
        self.updateGeometries()
        self.verticalScrollBar().setSingleStep(em(self))
        self.verticalScrollBar().setValue(scrolled)
        self._replacing = False

    def take_focus(self) -> None:
        self.setFocus()
        if self._model.listed and not self.selected:
            self._select(0)

    def open_current(self) -> None:
        if (hit := self.current_hit) is not None:
            self._session.open_document(hit.id)

    def startDrag(self, actions: Qt.DropAction) -> None:
        self._drag.start([one.hit for one in self.selected])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        # Qt takes the drag to be over, and would select whatever the pointer passes.
        if not self._drag.is_waiting:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drag.let_go()
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            # The Enter that led here from the search box may still be held down.
            if not event.isAutoRepeat():
                self.open_wanted.emit()
        elif key == Qt.Key.Key_Escape or (key == Qt.Key.Key_Up and self.currentIndex().row() <= 0):
            self.left_upwards.emit()
        elif key in (Qt.Key.Key_Home, Qt.Key.Key_End) and not event.modifiers():
            self.selectRow(0 if key == Qt.Key.Key_Home else self._model.rowCount() - 1)
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.viewport().update()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _select(self, row: int) -> None:
        index = self._model.index(row, 0)
        self.selectionModel().setCurrentIndex(index, _Select.Select | _Select.Rows)

    def _share_width(self) -> None:
        """The name and the folder share what the others leave."""
        room = self.viewport().width()
        if self.delegate.draws_cards:
            self.setColumnWidth(HitColumn.NAME, room)
            return
        samples = "28 May 2026", "888 bytes", "Rank"
        facts = [self.fontMetrics().horizontalAdvance(one) + em(self, 0.9) for one in samples]
        facts[-1] = facts[-1] + em(self) if self.shows_ranks else 0
        room -= sum(facts)
        for column, width in enumerate([room - room // 3, room // 3, *facts]):
            self.setColumnWidth(column, width)

    def _on_selection(self) -> None:
        if not self._replacing:
            self.chosen.emit()

    def _ask_near_the_end(self, position: int) -> None:
        bar = self.verticalScrollBar()
        if not self._replacing and position >= bar.maximum() - bar.pageStep():
            self.more_wanted.emit()


def _new_viewport() -> QWidget:
    """Like Qt's own. To tell the class of that one, PySide would load every kind of widget."""
    viewport = QWidget(autoFillBackground=True)
    viewport.setBackgroundRole(QPalette.ColorRole.Base)
    return viewport
