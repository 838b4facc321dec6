"""Chooses a model or a preset, with a control for each of its parameters."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.models import ModelSpec, Value, delete_preset, parse_spec, save_preset
from lmdesk.errors import LmdeskError
from lmdesk.gui.widgets.model_list import ModelList
from lmdesk.gui.widgets.text import em, heading, named, tool_button, tooltip, without_mnemonic

if TYPE_CHECKING:
    from lmdesk.gui.widgets.parameter_control import ParameterControl

_MOST_SHOWN = 3


class ModelPicker(QWidget):
    """A model list and its ``sliders``, with the secondary parameters behind a button.

    In a ``stacked`` one the sliders lie below the list. Otherwise they are a row for the owner to
    place. Without ``has_controls`` it starts sooner, and has none until ``make_controls``.
    """

    changed = Signal()
    refused = Signal(str)

    def __init__(
        self, label: str, spec: str, *, stacked: bool = False, has_controls: bool = True
    ) -> None:
        super().__init__()
        self.spec = parse_spec(spec)
        self.controls: dict[str, ParameterControl] = {}
        # Going back to a model finds its sliders where they were left.
        self._last_specs: dict[str, ModelSpec] = {}
        self._stacked, self._has_controls = stacked, has_controls
        self._estimates: Mapping[str, Value] = {}
        self.label = heading(label)
        self.models = ModelList()
        self.label.setBuddy(self.models)
        self.more = tool_button("…" if stacked else "More…", "More parameters, and presets")
        self.header = QHBoxLayout()
        self.header.addWidget(self.label)
        self.header.addWidget(self.models, stacked)
        self.preset_name = named(QLineEdit(placeholderText="Name of a new preset"), "Preset name")
        self.save_button = QPushButton("Save")
        self.delete_button = QPushButton()
        self._folded = QFrame(self, Qt.WindowType.Popup)
        self._folded_layout = QVBoxLayout()
        self._lay_out_folded()

        direction = (
            QBoxLayout.Direction.TopToBottom if stacked else QBoxLayout.Direction.LeftToRight
        )
        self.sliders = QWidget(self)
        self._shown_layout = QBoxLayout(direction)
        self._shown_layout.setSpacing(em(self, 0.2 if stacked else 1.2))
        row, layout = QHBoxLayout(self.sliders), QVBoxLayout(self)
        row.addLayout(self._shown_layout, 100)
        layout.addLayout(self.header)
        for part in (row, layout):
            part.setContentsMargins(0, 0, 0, 0)
        if stacked:
            self.header.addWidget(self.more)
            layout.setSpacing(em(self, 0.2))
            layout.addWidget(self.sliders)
            layout.addStretch(1)
        else:
            self._shown_layout.addStretch(1)
            row.addWidget(self.more)
        self.header.setSpacing(em(self, 0.3))
        self._show_spec()
        self.models.chosen.connect(self._choose_model)
        self.more.clicked.connect(self._unfold)
        self.preset_name.textChanged.connect(self._show_preset_actions)
        self.preset_name.returnPressed.connect(self.save_button.click)
        self.save_button.clicked.connect(self._save_preset)
        self.delete_button.clicked.connect(self._delete_preset)

    def select(self, name: str) -> None:
        """Choose a model or a preset, as the user would."""
        self.models.reload()
        if name != self.models.currentData():
            self.models.show_name(name)
            self._choose_model()

    def set_spec(self, spec: ModelSpec | str) -> None:
        """Show this spec, and emit ``changed`` if it is another."""
        before, self.spec = self.spec, parse_spec(str(spec))
        self.models.reload()
        self._show_spec()
        if self.spec != before:
            self.changed.emit()

    def make_controls(self) -> None:
        if not self._has_controls:
            self._has_controls = True
            self._build_controls()
            self.show_estimates(self._estimates)

    def show_estimates(self, values: Mapping[str, Value]) -> None:
        self._estimates = values
        for name, control in self.controls.items():
            if name in values:
                control.show_estimate(values[name])

    def _lay_out_folded(self) -> None:
        self._folded.setFrameShape(QFrame.Shape.StyledPanel)
        self._folded.setMinimumWidth(em(self, 25))
        saving = QHBoxLayout()
        saving.addWidget(self.preset_name, 1)
        saving.addWidget(self.save_button)
        layout = QVBoxLayout(self._folded)
        layout.addLayout(self._folded_layout)
        self._folded_layout.setSpacing(em(self, 0.15))
        layout.addWidget(heading("Keep these settings as a preset"))
        layout.addLayout(saving)
        layout.addWidget(self.delete_button)

    def _show_spec(self) -> None:
        named_so = [name for name, spec in self.models.presets.items() if spec == self.spec]
        self.models.show_name(named_so[0] if named_so and self.spec.given else self.spec.name)
        self._last_specs[self.spec.name] = self.spec
        self._build_controls()

    def _choose_model(self) -> None:
        name = self.models.currentData()
        self.spec = self.models.presets.get(name) or self._last_specs.get(name, ModelSpec(name))
        self._build_controls()
        self.changed.emit()

    def _set_value(self, name: str, value: Value) -> None:
        before = self.spec.parameters
        self._last_specs[self.spec.name] = self.spec = self.spec.with_value(name, value)
        # A preset that has been changed is that preset no longer.
        self.models.show_name(self.spec.name)
        self._show_preset_actions()
        if self.spec.parameters != before:
            self._build_controls(keeping=name)
        self.changed.emit()

    def _build_controls(self, keeping: str = "") -> None:
        """The control that is being used is kept, so that it keeps the focus."""
        old, self.controls = self.controls, {}
        for name, control in old.items():
            for layout in (self._shown_layout, self._folded_layout):
                layout.removeWidget(control)
            if name != keeping:
                control.hide()
                control.deleteLater()
        self.models.setToolTip(tooltip(self.spec.model.summary))
        if not self._has_controls:
            self._estimates = {}
            return
        from lmdesk.gui.widgets.parameter_control import control_for

        values = self.spec.values
        shown = [one for one in self.spec.parameters if not one.secondary][:_MOST_SHOWN]
        last_shown: QWidget = self.more if self._stacked else self.models
        for parameter in self.spec.parameters:
            if parameter.name == keeping:
                control = old[keeping]
            else:
                control = control_for(self.spec.name, parameter, values[parameter.name])
                control.changed.connect(self._set_value)
                control.refused.connect(self.refused)
            self.controls[parameter.name] = control
            if parameter in shown:
                self._place(control)
                last_shown = _follow_in_tab_order(last_shown, control)
            else:
                control.label.setMinimumWidth(em(self, 11))
                self._folded_layout.addWidget(control)
        last_folded: QWidget = self.delete_button
        for control in self.controls.values():
            if control.parameter not in shown:
                last_folded = _follow_in_tab_order(last_folded, control)
        self._show_preset_actions()

    def _place(self, control: "ParameterControl") -> None:
        parameter = control.parameter
        is_wide = parameter.scale is not None or parameter.text is not None
        if self._stacked:
            self._shown_layout.addWidget(control)
        else:
            control.setMaximumWidth(em(self, 24))
            # Before the stretch that ends the row.
            self._shown_layout.insertWidget(self._shown_layout.count() - 1, control, 100 * is_wide)

    def _show_preset_actions(self) -> None:
        typed, chosen = self.preset_name.text().strip(), self.models.currentData()
        is_taken = typed.casefold() in map(str.casefold, self.models.presets)
        self.save_button.setText("Replace" if is_taken else "Save")
        self.save_button.setEnabled(bool(typed))
        self.delete_button.setText(f"Delete the preset “{without_mnemonic(chosen)}”")
        self.delete_button.setVisible(chosen in self.models.presets)

    def _save_preset(self) -> None:
        self._folded.hide()
        try:
            name = save_preset(self.preset_name.text(), self.spec)
        except LmdeskError as error:
            self.refused.emit(str(error))
            return
        self.models.reload()
        self.models.show_name(name)
        self.preset_name.clear()

    def _delete_preset(self) -> None:
        """The settings stay in the picker, so a slip is mended by saving them again."""
        self._folded.hide()
        try:
            delete_preset(self.models.currentData())
        except LmdeskError as error:
            self.refused.emit(str(error))
        self.models.reload()
        self._show_preset_actions()

    def _unfold(self) -> None:
        self.models.reload()
        self._show_preset_actions()
        self._folded.adjustSize()
        corner = self.more.mapToGlobal(self.more.rect().bottomLeft())
        screen = self.screen().availableGeometry()
        x = min(corner.x(), screen.right() - self._folded.width())
        y = min(corner.y(), screen.bottom() - self._folded.height())
        self._folded.move(max(x, screen.left()), max(y, screen.top()))
        self._folded.show()
        self._folded.focusNextChild()


def _follow_in_tab_order(previous: QWidget, control: QWidget) -> QWidget:
    """Widgets made late would otherwise come last in the window's order."""
    for child in control.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
        if child.focusPolicy() != Qt.FocusPolicy.NoFocus:
            QWidget.setTabOrder(previous, child)
            previous = child
    return previous
