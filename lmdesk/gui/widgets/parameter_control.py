"""The controls of one model parameter."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLineEdit,
    QSlider,
    QWidget,
)

from lmdesk.app.models import AUTO, Parameter, Scale, Value
from lmdesk.app.parameter_names import choice_name, parameter_name
from lmdesk.display import significant
from lmdesk.errors import UsageError
from lmdesk.gui.widgets.text import em, named, plain_label, tooltip

_STEPS = 100


class ParameterControl(QWidget):
    changed = Signal(str, object)
    refused = Signal(str)

    def __init__(self, title: str, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.setToolTip(tooltip(parameter.help, f"On the command line: {parameter.name}"))
        self.label = plain_label(title)
        self._row = QHBoxLayout()
        self._row.setSpacing(em(self, 0.4))
        self._parts = QBoxLayout(QBoxLayout.Direction.LeftToRight, self)
        self._parts.setContentsMargins(0, 0, 0, 0)
        self._parts.addWidget(self.label)
        self._parts.addLayout(self._row, 1)

    def resizeEvent(self, event: object) -> None:
        # A layout that is being applied takes no notice of a change in height.
        QTimer.singleShot(0, self, self._place_label)

    def _place_label(self) -> None:
        """In a narrow column the name goes above the controls, so that neither is cut."""
        needed = self.label.sizeHint().width() + self._row.minimumSize().width() + em(self, 0.5)
        is_narrow = self.width() < needed
        directions = QBoxLayout.Direction
        self._parts.setDirection(directions.TopToBottom if is_narrow else directions.LeftToRight)
        self._parts.setSpacing(0 if is_narrow else em(self, 0.4))

    def minimumSizeHint(self) -> QSize:
        return QSize(self._row.minimumSize().width(), super().minimumSizeHint().height())

    def show_estimate(self, estimate: Value) -> None:
        """Show what ``auto`` came to, if this control can be on ``auto``."""


class ChoiceControl(ParameterControl):
    def __init__(self, title: str, parameter: Parameter, value: Value) -> None:
        super().__init__(title, parameter)
        self.choices = named(QComboBox(), title)
        for choice in parameter.choices:
            self.choices.addItem(choice_name(choice), choice)
        self.choices.setCurrentIndex(self.choices.findData(value))
        self.choices.currentIndexChanged.connect(
            lambda: self.changed.emit(parameter.name, self.choices.currentData())
        )
        self._row.addWidget(self.choices, 1)


class TextControl(ParameterControl):
    def __init__(self, title: str, parameter: Parameter, value: Value) -> None:
        super().__init__(title, parameter)
        self._value = str(value)
        self.field = named(QLineEdit(self._value), title)
        self.field.setPlaceholderText(parameter.accepted)
        self.field.editingFinished.connect(self._take_typed)
        self._row.addWidget(self.field, 1)

    def _take_typed(self) -> None:
        try:
            value = str(self.parameter.parse(self.field.text().strip()))
        except UsageError as error:
            self.field.setText(self._value)
            self.refused.emit(str(error))
            return
        self.field.setText(value)
        if value != self._value:
            self._value = value
            self.changed.emit(self.parameter.name, value)


class NumberControl(ParameterControl):
    """A slider over the useful range, and a field for any allowed value."""

    def __init__(self, title: str, parameter: Parameter, scale: Scale, value: Value) -> None:
        super().__init__(title, parameter)
        self._scale = scale
        self._number = scale.value_at(0.5)
        self.slider = named(QSlider(Qt.Orientation.Horizontal), title)
        self.slider.setMaximum(_STEPS)
        self.slider.setMinimumWidth(em(self, 2.5))
        self.field = named(QLineEdit(), f"{title}, value")
        self.field.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("0.0000") + em(self, 0.7))
        self.automatic = named(QCheckBox("Auto", self), f"{title}, estimated from the folder")
        self.automatic.setVisible(AUTO in parameter.choices)
        self._row.addWidget(self.slider, 1)
        self._row.addWidget(self.field)
        self._row.addWidget(self.automatic)
        self._show(value)
        self.slider.valueChanged.connect(lambda step: self._choose(scale.value_at(step / _STEPS)))
        self.field.editingFinished.connect(self._take_typed)
        self.automatic.clicked.connect(lambda on: self._choose(AUTO if on else self._number))

    def show_estimate(self, estimate: Value) -> None:
        is_wanted = self.automatic.isChecked() and not self.field.isModified()
        if is_wanted and not isinstance(estimate, str):
            self._show_number(float(significant(estimate)))

    def _take_typed(self) -> None:
        if not self.field.isModified():
            return
        try:
            self._choose(self.parameter.parse(self.field.text().strip()))
        except UsageError as error:
            self._show_number(self._number)
            self.refused.emit(str(error))

    def _choose(self, value: Value) -> None:
        self._show(value)
        self.changed.emit(self.parameter.name, value)

    def _show(self, value: Value) -> None:
        self.automatic.setChecked(value == AUTO)
        if isinstance(value, str):
            self.field.setText("")
        else:
            self._show_number(value)

    def _show_number(self, number: float) -> None:
        self._number = number
        self.field.setText(significant(number, 6))
        self.field.setCursorPosition(0)
        # Rounding must not pull the handle back from where the user has just put it.
        if self._scale.value_at(self.slider.value() / _STEPS) != number:
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(self._scale.fraction_of(number) * _STEPS))


def control_for(model: str, parameter: Parameter, value: Value) -> ParameterControl:
    title = parameter_name(model, parameter)
    if parameter.text is not None:
        return TextControl(title, parameter, value)
    if parameter.scale is None:
        return ChoiceControl(title, parameter, value)
    return NumberControl(title, parameter, parameter.scale, value)
