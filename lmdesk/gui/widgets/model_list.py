"""The drop-down list of models and presets, each with a line on when to use it."""

from collections.abc import Mapping
from contextlib import suppress

from PySide6.QtCore import QRect, QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFontMetrics, QPainter, QPalette, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox, QStyledItemDelegate, QStyleOptionViewItem

from lmdesk.app.models import MODELS, Model, ModelSpec, families, presets
from lmdesk.display import printable
from lmdesk.errors import StoreError
from lmdesk.gui.widgets.colours import faded
from lmdesk.gui.widgets.plain_table import AnyIndex
from lmdesk.gui.widgets.text import bold, em, tooltip

_NAME = Qt.ItemDataRole.UserRole
_LINE = Qt.ItemDataRole.AccessibleDescriptionRole
# No model or preset can have this name.
_ALL_MODELS = "*"
_LIST_EMS = 30


class ModelList(QComboBox):
    """The recommended models, the presets and the one in use, until “All models” is chosen.

    An item's data is the name of its model or preset. ``chosen`` follows the user's choice.
    """

    chosen = Signal()

    def __init__(self) -> None:
        super().__init__(maxVisibleItems=11)
        self.setAccessibleName("Ranking model")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(14)
        # As a menu, the list would ignore its limit and fill the screen's height.
        self.setStyleSheet("QComboBox { combobox-popup: 0; }")
        self._items = QStandardItemModel(self)
        self.setModel(self._items)
        self.setItemDelegate(_TitleAndLine(self))
        self.view().setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.presets: Mapping[str, ModelSpec] = {}
        self._name = ""
        self._lists_all = False
        self.reload()
        self.currentIndexChanged.connect(self._on_changed)

    def reload(self) -> None:
        """Presets are also saved in other pickers, and by the command line."""
        known = self.presets
        # The models must stay usable when the user's data cannot be read.
        with suppress(StoreError):
            self.presets = presets()
        if self._name in known and self._name not in self.presets:
            self._name = known[self._name].name
        if not self.count() or self.presets != known:
            self._fill()

    def show_name(self, name: str) -> None:
        self._name = name
        if self.findData(name) < 0:
            self._fill()
        with QSignalBlocker(self):
            self.setCurrentIndex(self.findData(name))

    def showPopup(self) -> None:
        self.reload()
        self.view().setMinimumWidth(em(self, _LIST_EMS))
        super().showPopup()

    def _on_changed(self) -> None:
        if self.currentData() == _ALL_MODELS:
            self._lists_all = True
            self._fill()
            QTimer.singleShot(0, self, self.showPopup)
        else:
            self._name = self.currentData()
            self.chosen.emit()

    def _fill(self) -> None:
        recommended, *others = families().items()
        with QSignalBlocker(self):
            self._items.clear()
            for model in recommended[1]:
                self._add_model(model)
            if self._name in MODELS and not (self._lists_all or MODELS[self._name].recommended):
                self._add_model(MODELS[self._name])
            if self.presets:
                self._add_heading("Your presets")
            for name, spec in self.presets.items():
                self._add(name, name, str(spec))
            for family, models in others if self._lists_all else ():
                self._add_heading(family.capitalize())
                for model in models:
                    self._add_model(model)
            if not self._lists_all:
                self._add(_ALL_MODELS, "All models…", "")
            self.setCurrentIndex(self.findData(self._name))

    def _add_heading(self, text: str) -> None:
        heading = QStandardItem(text)
        heading.setFlags(Qt.ItemFlag.NoItemFlags)
        self._items.appendRow(heading)

    def _add_model(self, model: Model) -> None:
        self._add(model.name, model.title, f"{model.summary} {model.needs or ''}".strip())

    def _add(self, name: str, title: str, line: str) -> None:
        item = QStandardItem(title)
        item.setData(name, _NAME)
        item.setData(printable(line), _LINE)
        if line:
            item.setToolTip(tooltip(f"On the command line: {name}"))
        self._items.appendRow(item)


class _TitleAndLine(QStyledItemDelegate):
    """A title in bold, above as many lines as its description needs."""

    def sizeHint(self, option: QStyleOptionViewItem, index: AnyIndex) -> QSize:
        line = option.fontMetrics.height()
        below = _description_box(option.fontMetrics, index).height()
        return QSize(line * (_LIST_EMS - 2), line * 3 // 2 + below)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: AnyIndex) -> None:
        from PySide6.QtWidgets import QStyle

        palette, line = option.palette, option.fontMetrics.height()
        # A heading cannot be chosen, but must not look switched off.
        palette.setCurrentColorGroup(QPalette.ColorGroup.Active)
        ink, faint = palette.text().color(), faded(palette)
        painter.save()
        if index.data(_NAME) is None:
            painter.fillRect(option.rect, faded(palette, 0.1))
        elif option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, palette.highlight())
            ink = faint = palette.highlightedText().color()
        painter.translate(option.rect.left() + line // 2, option.rect.top() + line // 4)
        painter.setPen(faint)
        box = _description_box(option.fontMetrics, index)
        painter.drawText(box.translated(0, line), Qt.TextFlag.TextWordWrap, index.data(_LINE) or "")
        painter.setPen(ink)
        painter.setFont(bold(option.font) if index.data(_LINE) else option.font)
        painter.drawText(0, option.fontMetrics.ascent(), index.data())
        painter.restore()


def _description_box(metrics: QFontMetrics, index: AnyIndex) -> QRect:
    room = QRect(0, 0, metrics.height() * (_LIST_EMS - 2), 0)
    if text := index.data(_LINE):
        room.setHeight(metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, text).height())
    return room
