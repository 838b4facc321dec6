"""Chooses a model from the table, with a control for each of its parameters."""

from collections.abc import Mapping
from itertools import groupby

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QVBoxLayout,
    QWidget,
)

from lmdesk.gui.widgets.parameter_control import ParameterControl, control_for
from lmdesk.gui.widgets.text import bold, em, heading, named, tool_button, tooltip
from lmdesk.ranking.models import MODELS
from lmdesk.ranking.parameters import Value
from lmdesk.ranking.spec import ModelSpec, parse_spec

_NAME = Qt.ItemDataRole.UserRole


class ModelPicker(QWidget):
    """In one row, or ``stacked`` for a narrow column, with the secondary parameters folded away."""

    changed = Signal()
    refused = Signal(str)

    def __init__(self, label: str, spec: str, *, stacked: bool = False) -> None:
        super().__init__()
        self.spec = parse_spec(spec)
        self.controls: dict[str, ParameterControl] = {}
        # Going back to a model finds its sliders where they were left.
        self._last_specs = {self.spec.name: self.spec}
        self._stacked = stacked
        self.label = heading(label)
        self.models = _model_combo(self.spec.name)
        self.label.setBuddy(self.models)
        self.header = QHBoxLayout()
        self.header.addWidget(self.label)
        self.header.addWidget(self.models, stacked)
        self._folded = QFrame(self, Qt.WindowType.Popup)
        self._folded.setFrameShape(QFrame.Shape.StyledPanel)
        self._folded.setMinimumWidth(em(self, 15))
        self._folded_layout = QVBoxLayout(self._folded)
        self.more = tool_button("…", "More parameters")
        self.header.addWidget(self.more)

        direction = (
            QBoxLayout.Direction.TopToBottom if stacked else QBoxLayout.Direction.LeftToRight
        )
        self._shown_layout = QBoxLayout(direction)
        layout = QBoxLayout(direction, self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self.header)
        layout.addLayout(self._shown_layout, 0 if stacked else 100)
        layout.addStretch(1)
        for part in (layout, self._shown_layout):
            part.setSpacing(em(self, 0.2 if stacked else 1.2))
        self.header.setSpacing(em(self, 0.3))
        self._build_controls()
        self.models.currentIndexChanged.connect(self._choose_model)
        self.more.clicked.connect(self._unfold)

    def select(self, name: str) -> None:
        self.models.setCurrentIndex(self.models.findData(name))

    def show_estimates(self, values: Mapping[str, Value]) -> None:
        for name, control in self.controls.items():
            if name in values:
                control.show_estimate(values[name])

    def _choose_model(self) -> None:
        name = self.models.currentData()
        self.spec = self._last_specs.get(name, ModelSpec(name))
        self._build_controls()
        self.changed.emit()

    def _set_value(self, name: str, value: Value) -> None:
        self._last_specs[self.spec.name] = self.spec = self.spec.with_value(name, value)
        self.changed.emit()

    def _build_controls(self) -> None:
        for control in self.controls.values():
            control.hide()
            control.deleteLater()
        model, values = self.spec.model, self.spec.values
        self.models.setToolTip(tooltip(model.summary))
        self.controls = {one.name: control_for(one, values[one.name]) for one in model.parameters}
        previous: QWidget = self.more
        for control in self.controls.values():
            control.changed.connect(self._set_value)
            control.refused.connect(self.refused)
            if self._stacked and control.parameter.secondary:
                self._folded_layout.addWidget(control)
                continue
            if self._stacked:
                control.label.setMinimumWidth(em(self, 0.8))
            else:
                control.setMaximumWidth(em(self, 20 if control.parameter.scale else 10))
            stretch = 0 if self._stacked or control.parameter.scale is None else 1
            self._shown_layout.addWidget(
                control, stretch + stretch * bool(control.parameter.choices)
            )
            previous = _follow_in_tab_order(previous, control)
        self.more.setVisible(self._stacked and any(one.secondary for one in model.parameters))

    def _unfold(self) -> None:
        self._folded.adjustSize()
        corner = self.more.mapToGlobal(self.more.rect().bottomRight())
        self._folded.move(corner.x() - self._folded.width(), corner.y())
        self._folded.show()


def _follow_in_tab_order(previous: QWidget, control: QWidget) -> QWidget:
    """Widgets made late would otherwise come last in the window's order."""
    for child in control.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if child.focusPolicy() != Qt.FocusPolicy.NoFocus:
            QWidget.setTabOrder(previous, child)
            previous = child
    return previous


def _model_combo(selected: str) -> QComboBox:
    combo = named(QComboBox(maxVisibleItems=40), "Ranking model")
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(12)
    items = QStandardItemModel(combo)
    ordered = sorted(MODELS.values(), key=lambda model: not model.recommended)
    for group, models in groupby(
        ordered, lambda one: "recommended" if one.recommended else one.family
    ):
        title = QStandardItem(group.capitalize())
        title.setFlags(Qt.ItemFlag.NoItemFlags)
        title.setFont(bold(combo.font()))
        items.appendRow(title)
        for model in models:
            item = QStandardItem(model.title)
            item.setData(model.name, _NAME)
            item.setToolTip(tooltip(model.summary))
            items.appendRow(item)
    combo.setModel(items)
    combo.view().setMinimumWidth(combo.view().sizeHintForColumn(0) + em(combo, 2))
    combo.setCurrentIndex(combo.findData(selected))
    return combo
