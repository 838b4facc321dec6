"""The drop-down list of models and presets, each with a line on when to use it."""

from collections.abc import Mapping
from contextlib import suppress

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QPainter, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from lmdesk.app.models import ModelSpec, families, presets
from lmdesk.errors import StoreError
from lmdesk.gui.widgets.colours import faded
from lmdesk.gui.widgets.plain_table import AnyIndex
from lmdesk.gui.widgets.text import bold, em, tooltip

_NAME = Qt.ItemDataRole.UserRole
_LINE = Qt.ItemDataRole.AccessibleDescriptionRole
_TITLE_EMS = 11
_LIST_EMS = 46


class ModelList(QComboBox):
    """An item's data is the name of its model or preset."""

    def __init__(self) -> None:
        super().__init__(maxVisibleItems=18)
        self.setAccessibleName("Ranking model")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(12)
        # As a menu, the list would ignore its limit and fill the screen's height.
        self.setStyleSheet("QComboBox { combobox-popup: 0; }")
        self._items = QStandardItemModel(self)
        self.setModel(self._items)
        self.setItemDelegate(_TitleAndLine(self))
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.presets: Mapping[str, ModelSpec] = {}
        self.reload()

    def reload(self) -> None:
        """Presets are also saved in other pickers, and by the command line."""
        known, chosen = self.presets, self.currentData()
        # The models must stay usable when the user's data cannot be read.
        with suppress(StoreError):
            self.presets = presets()
        if self.count() and self.presets == known:
            return
        groups = [
            (family, [(m.name, m.title, f"{m.summary} {m.needs or ''}".strip()) for m in models])
            for family, models in families().items()
        ]
        if self.presets:
            groups.insert(1, ("your presets", [(n, n, str(s)) for n, s in self.presets.items()]))
        with QSignalBlocker(self):
            self._items.clear()
            for family, rows in groups:
                self._add_group(family, rows)
            if chosen in known and chosen not in self.presets:
                chosen = known[chosen].name
            self.show_name(chosen)

    def show_name(self, name: str) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(self.findData(name))

    def showPopup(self) -> None:
        self.reload()
        room = self.screen().availableGeometry().width()
        self.view().setMinimumWidth(min(em(self, _LIST_EMS), room - em(self, 2)))
        super().showPopup()

    def _add_group(self, family: str, rows: list[tuple[str, str, str]]) -> None:
        heading = QStandardItem(family.capitalize())
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        heading.setFont(bold(self.font()))
        self._items.appendRow(heading)
        for name, title, line in rows:
            item = QStandardItem(title)
            item.setData(name, _NAME)
            item.setData(line, _LINE)
            item.setToolTip(tooltip(f"{name}: {line}"))
            self._items.appendRow(item)


class _TitleAndLine(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: AnyIndex) -> QSize:
        return QSize(super().sizeHint(option, index).width(), option.fontMetrics.height() * 7 // 5)

    def initStyleOption(self, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        super().initStyleOption(option, index)
        if index.data(_NAME):
            room = option.fontMetrics.height() * (_TITLE_EMS - 1)
            elide = Qt.TextElideMode.ElideRight
            option.text = option.fontMetrics.elidedText(f"   {option.text}", elide, room)
        else:
            # A heading cannot be chosen, but must not look switched off.
            option.state |= QStyle.StateFlag.State_Enabled

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        super().paint(painter, option, index)
        metrics, palette = option.fontMetrics, option.palette
        area = option.rect.adjusted(metrics.height() * _TITLE_EMS, 0, 0, 0)
        line = metrics.elidedText(
            index.data(_LINE) or "", Qt.TextElideMode.ElideRight, area.width()
        )
        is_selected = option.state & QStyle.StateFlag.State_Selected
        painter.save()
        painter.setPen(palette.highlightedText().color() if is_selected else faded(palette))
        painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, line)
        painter.restore()
