"""Shows the labels that subfolders or a file would bring, before any is stored."""

from collections import Counter

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.classify import LabelOffer
from lmdesk.display import counted, printable
from lmdesk.gui.widgets.text import em, named, plain_label


class OfferDialog(QDialog):
    """The user's own labels are kept unless ``replace`` is ticked."""

    agreed = Signal(object)

    def __init__(self, offer: LabelOffer, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(offer.title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._merge = offer.merge
        self._added, self._differing = (Counter(part.values()) for part in offer.merge)
        sizes = self._added + self._differing
        self._names = sorted(sizes, key=str.casefold)
        self.labels = named(QListWidget(), "Labels to use")
        for name in self._names:
            item = QListWidgetItem(f"{printable(name)}  ({counted(sizes[name], 'file')})")
            item.setCheckState(Qt.CheckState.Checked)
            self.labels.addItem(item)
        self.replace = QCheckBox()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.agree = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        advice = (
            "Untick any that is no real label, such as an inbox; its files get suggestions "
            "instead. You can undo this afterwards."
            if sizes
            else "These files have these labels already."
        )
        self.advice = plain_label("\n\n".join([advice, *map(printable, offer.warnings)]), wrap=True)
        layout = QVBoxLayout(self)
        for widget in (self.advice, self.labels, self.replace, buttons):
            layout.addWidget(widget)
        self.agree.setDefault(True)
        self.resize(em(self, 28), em(self, 22))
        self.labels.itemChanged.connect(self._count)
        self.replace.toggled.connect(self._count)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._count()

    def accept(self) -> None:
        added, differing = self._merge
        ticked, offered = self._ticked(), added | differing if self.replace.isChecked() else added
        self.agreed.emit({id_: label for id_, label in offered.items() if label in ticked})
        super().accept()

    def _ticked(self) -> set[str]:
        states = (self.labels.item(at).checkState() for at in range(len(self._names)))
        pairs = zip(self._names, states, strict=True)
        return {name for name, state in pairs if state == Qt.CheckState.Checked}

    def _count(self) -> None:
        ticked = self._ticked()
        added, differing = (
            sum(one[name] for name in ticked) for one in (self._added, self._differing)
        )
        self.replace.setText(
            f"Also replace my own, different label on {counted(differing, 'file')}"
        )
        self.replace.setVisible(differing > 0)
        total = added + differing if self.replace.isChecked() else added
        self.agree.setText(f"Label {counted(total, 'file')}")
        self.agree.setEnabled(total > 0)
