"""The row of model pickers above the columns."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from lmdesk.app.compare import COLUMN_LETTERS
from lmdesk.gui.compare.columns import GUTTER_EMS
from lmdesk.gui.state.preferences import FEWEST_COLUMNS, MOST_COLUMNS
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.gui.widgets.text import em, tool_button


class PickerRow(QWidget):
    changed = Signal()
    refused = Signal(str)

    def __init__(self, specs: Sequence[str]) -> None:
        super().__init__()
        self.pickers: list[ModelPicker] = []
        self.remove_buttons: list[QToolButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(em(self, GUTTER_EMS / 2))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        for spec in specs:
            self._append(spec)

    @property
    def specs(self) -> list[str]:
        return [str(picker.spec) for picker in self.pickers]

    @property
    def has_room(self) -> bool:
        return len(self.pickers) < MOST_COLUMNS

    def add(self) -> None:
        """A column with a method that none has yet."""
        if self.has_room:
            used = {picker.spec.name for picker in self.pickers}
            self._append(
                next(name for name in ("bm25", "auto", "dirichlet", "jm") if name not in used)
            )
            self.changed.emit()

    def replace(self, specs: Sequence[str]) -> None:
        while self.pickers:
            self._drop(self.pickers[-1])
        for spec in specs[:MOST_COLUMNS]:
            self._append(spec)
        while len(self.pickers) < FEWEST_COLUMNS:
            self._append(specs[-1])
        self.changed.emit()

    def _append(self, spec: str) -> None:
        picker = ModelPicker("", spec, stacked=True)
        picker.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        picker.changed.connect(self.changed)
        picker.refused.connect(self.refused)
        remove = tool_button("×", "Remove this column")
        remove.clicked.connect(lambda: self._remove(picker))
        picker.header.addWidget(remove)
        self.pickers.append(picker)
        self.remove_buttons.append(remove)
        self._row.addWidget(picker, 1)
        self._reletter()

    def _remove(self, picker: ModelPicker) -> None:
        self._drop(picker)
        self._reletter()
        self.changed.emit()

    def _drop(self, picker: ModelPicker) -> None:
        del self.remove_buttons[self.pickers.index(picker)]
        self.pickers.remove(picker)
        picker.hide()
        picker.deleteLater()

    def _reletter(self) -> None:
        for letter, picker, remove in zip(
            COLUMN_LETTERS, self.pickers, self.remove_buttons, strict=False
        ):
            picker.label.setText(letter)
            picker.models.setAccessibleName(f"Ranking model of column {letter}")
            remove.setEnabled(len(self.pickers) > FEWEST_COLUMNS)
