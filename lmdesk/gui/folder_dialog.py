"""The open folder's options, and the files that were skipped."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPlainTextEdit,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from lmdesk.display import byte_size, counted, printable
from lmdesk.gui.session import Session
from lmdesk.gui.widgets.text import em, heading, plain_label
from lmdesk.status import Status
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES


class FolderDialog(QDialog):
    def __init__(self, session: Session, status: Status, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Folder options")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._status = session, status
        self.stem = _language_combo(STEM_LANGUAGES, status.stem)
        self.stopwords = _language_combo(STOP_LANGUAGES, status.stopwords)
        self.exclude = QPlainTextEdit("\n".join(status.exclude), tabChangesFocus=True)
        self.exclude.setPlaceholderText("One pattern a line, such as *.log or drafts/")
        self.exclude.setMaximumHeight(em(self, 4.5))
        self.skipped = QTreeWidget()
        self.skipped.setRootIsDecorated(False)
        self.skipped.setUniformRowHeights(True)
        self.skipped.setAccessibleName("Skipped files")
        self.skipped.setHeaderLabels(["File", "Reason", "Detail"])
        self.skipped.setColumnWidth(0, em(self, 16))
        self.skipped.addTopLevelItems(
            [
                QTreeWidgetItem([printable(one.path), one.reason, one.detail])
                for one in status.skipped
            ]
        )
        form = QFormLayout()
        form.addRow("Folder", plain_label(printable(str(status.source)), wrap=True))
        form.addRow(
            "Index", plain_label(f"{counted(status.documents, 'file')}, {byte_size(status.size)}")
        )
        form.addRow("&Stemming", self.stem)
        form.addRow("Stop &words", self.stopwords)
        form.addRow("&Leave out", self.exclude)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(heading(f"{counted(len(status.skipped), 'file')} skipped"))
        layout.addWidget(self.skipped, 1)
        layout.addWidget(buttons)
        self.resize(em(self, 40), em(self, 30))

    def accept(self) -> None:
        options = {
            "stem": self.stem.currentData(),
            "stopwords": self.stopwords.currentData(),
            "exclude": tuple(filter(None, map(str.strip, self.exclude.toPlainText().splitlines()))),
        }
        if any(value != getattr(self._status, key) for key, value in options.items()):
            self._session.open_folder(str(self._status.source), **options)
        super().accept()


def _language_combo(languages: tuple[str, ...], chosen: str) -> QComboBox:
    combo = QComboBox()
    for language in languages:
        combo.addItem(language.replace("_", " ").title(), language)
    combo.setCurrentIndex(combo.findData(chosen))
    return combo
