"""The question about the selected files, and the ways to answer it."""

from collections.abc import Sequence

from PySide6.QtCore import QStringListModel, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCompleter,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.classify import Labelling, Spellings, narration
from lmdesk.display import counted, printable
from lmdesk.gui.widgets.text import (
    ElidedLabel,
    bold,
    em,
    hinted,
    named,
    plain_label,
    tooltip,
    without_mnemonic,
)

_KEYS = 9
_KEYS_IN_A_ROW = 5
_LONGEST_LABEL = 200


class LabelPad(QWidget):
    """The buttons that label the selected files.

    ``keyed`` are the labels under the keys 1 to 9. A label keeps its key while there are keys for
    all; with more, the file's likeliest get them.
    """

    accepted = Signal()
    removed = Signal()
    labelled = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.keyed: list[str] = []
        self._labels: list[str] = []
        self.question = ElidedLabel()
        self.question.setFont(bold(self.font(), 1.2))
        self.advice = plain_label(wrap=True)
        self.accept = hinted(QPushButton("Accept (Enter)"), "Make the suggestion the file's label")
        self.remove = hinted(QPushButton("Remove label (Del)"), "The file itself is not touched")
        self.field = named(QLineEdit(maxLength=_LONGEST_LABEL), "Label")
        hinted(self.field, "Type a label and press Enter. In the list, just begin to type.")
        self._completions = QStringListModel(self)
        completer = QCompleter(self._completions, self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.field.setCompleter(completer)
        self.buttons = [QPushButton() for _ in range(_KEYS)]
        self._keys = QGridLayout()
        self._lay_out()
        self.accept.clicked.connect(self.accepted)
        self.remove.clicked.connect(self.removed)
        # Queued, because the completer writes into the field once more after Enter.
        self.field.returnPressed.connect(self._on_entered, Qt.ConnectionType.QueuedConnection)

    def _lay_out(self) -> None:
        top, keys = QHBoxLayout(), self._keys
        top.addWidget(self.question, 1)
        top.addWidget(self.accept)
        top.addWidget(self.remove)
        for at, button in enumerate(self.buttons):
            button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            button.clicked.connect(lambda _, at=at: self.labelled.emit(self.keyed[at]))
            keys.addWidget(button, *divmod(at, _KEYS_IN_A_ROW))
            keys.setColumnStretch(at % _KEYS_IN_A_ROW, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.advice)
        layout.addLayout(keys)
        keys.addWidget(self.field)
        self.field.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def ask(self, labelling: Labelling, current: int, selected: int) -> None:
        label, suggestion = labelling.label(current), labelling.suggestion(current)
        if selected > 1:
            question = f"{counted(selected, 'file')} selected"
        elif suggestion is not None and suggestion.probability is None:
            question = "Every label has probability 0"
        elif suggestion is not None:
            question = (
                f"Looks like “{suggestion.label}” ({narration.certainty(suggestion.probability)})"
            )
        else:
            question = "What kind of file is this?" if label is None else f"Labelled “{label}”"
        self.question.set_text(question)
        self.accept.setVisible(suggestion is not None)
        self.remove.setVisible(label is not None)
        advice = _advice(labelling) if label is None else ""
        self.advice.setText(printable(advice))
        self.advice.setVisible(bool(advice))
        self._learn(labelling.examples.labels)
        self.keyed = self._labels
        if len(self._labels) > _KEYS and labelling.classifier is not None:
            self.keyed = labelling.classifier.likeliest_labels(current)
        self.keyed = self.keyed[:_KEYS]
        self.field.setPlaceholderText(
            "Another label…"
            if self.keyed
            else "Type a label, such as Taxes or Recipes, and press Enter"
        )
        row, column = divmod(len(self.keyed), _KEYS_IN_A_ROW)
        self._keys.removeWidget(self.field)
        self._keys.addWidget(self.field, row, column, 1, _KEYS_IN_A_ROW - column)
        self._show_keys()

    def press(self, key: str) -> None:
        """A digit gives its label, and anything else begins to type one."""
        keys = [str(at + 1) for at in range(len(self.keyed))]
        if key in keys:
            self.labelled.emit(self.keyed[keys.index(key)])
        else:
            self.field.setFocus()
            self.field.setText(key)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_keys()

    def _learn(self, labels: Sequence[str]) -> None:
        if set(labels) != set(self._labels):
            kept = [label for label in self._labels if label in labels]
            self._labels = list(dict.fromkeys([*kept, *labels]))
            self._completions.setStringList(labels)

    def _show_keys(self) -> None:
        room = self.width() // _KEYS_IN_A_ROW - em(self, 1)
        for key, (button, label) in enumerate(zip(self.buttons, self.keyed, strict=False), start=1):
            text = self.fontMetrics().elidedText(
                f"{key}  {label}", Qt.TextElideMode.ElideRight, room
            )
            button.setText(without_mnemonic(text))
            button.setAccessibleName(f"Label it {label}")
            button.setToolTip(tooltip(f"Label it “{label}”. In the list, press {key}."))
        for at, button in enumerate(self.buttons):
            button.setVisible(at < len(self.keyed))

    def _on_entered(self) -> None:
        if label := Spellings(self._labels).of(self.field.text()):
            self.labelled.emit(label)
        else:
            self.accepted.emit()


def _advice(labelling: Labelling) -> str:
    if not labelling.examples.labels:
        return (
            "Label a few files, and lmdesk suggests labels for the rest. "
            "Your files are never moved or changed."
        )
    return labelling.obstacle or labelling.examples.caution
