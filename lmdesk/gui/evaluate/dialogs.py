"""Asks for a model, or for a file of topics and one of judgments."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from lmdesk.app.evaluate import TREC_FIELDS, TopicFiles
from lmdesk.app.evaluation_plan import judgments_beside, topics_beside
from lmdesk.app.models import ModelSpec
from lmdesk.gui.widgets.banner import Banner
from lmdesk.gui.widgets.model_picker import ModelPicker
from lmdesk.gui.widgets.text import em, hinted, named, plain_label

_Button = QDialogButtonBox.StandardButton


class _Dialog(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.ok = buttons.button(_Button.Ok)
        self.ok.setText(verb)
        self.body = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(buttons)


class ModelDialog(_Dialog):
    def __init__(self, parent: QWidget, spec: ModelSpec) -> None:
        super().__init__(parent, "Add a model", "Add")
        self.picker = ModelPicker("Model", str(spec), stacked=True)
        self._summary, banner = plain_label(wrap=True), Banner()
        for widget in (banner, self.picker, self._summary):
            self.body.addWidget(widget)
        self.resize(em(self, 26), em(self, 13))
        self.picker.changed.connect(self._describe)
        self.picker.refused.connect(banner.say)
        self.picker.models.setFocus()
        self._describe()

    def _describe(self) -> None:
        self._summary.setText(self.picker.spec.model.summary)


class FilesDialog(_Dialog):
    def __init__(self, parent: QWidget, title: str, verb: str, files: TopicFiles | None) -> None:
        super().__init__(parent, title, verb)
        files = files or TopicFiles("", "")
        self.topics = named(QLineEdit(files.topics), "File of topics")
        self.topics.setPlaceholderText("BEIR, TREC, SMART or tab-separated")
        self.judgments = named(QLineEdit(files.judgments), "File of judgments")
        self.judgments.setPlaceholderText("TREC or BEIR qrels")
        self.field = hinted(named(QComboBox(), "Part of a topic"), "Only TREC topics have parts.")
        self.field.addItems(list(TREC_FIELDS))
        self.field.setCurrentText(files.field)
        self.renumber = QCheckBox("Number the topics from 1, whatever their ids")
        self.renumber.setChecked(files.renumber)
        form = QFormLayout()
        form.addRow("Topics", self._row(self.topics, self.judgments, judgments_beside))
        form.addRow("Judgments", self._row(self.judgments, self.topics, topics_beside))
        form.addRow("Search for the", self.field)
        form.addRow("", self.renumber)
        self.body.addWidget(
            plain_label("Topics are queries. Judgments say which documents answer each of them.")
        )
        self.body.addLayout(form)
        self.setMinimumWidth(em(self, 34))
        self.topics.setFocus()
        self._enable()

    @property
    def files(self) -> TopicFiles:
        paths = (str(Path(one.text()).absolute()) for one in (self.topics, self.judgments))
        return TopicFiles(
            next(paths), next(paths), self.field.currentText(), self.renumber.isChecked()
        )

    def _row(
        self, own: QLineEdit, other: QLineEdit, beside: Callable[[Path], Path | None]
    ) -> QHBoxLayout:
        def browse() -> None:
            start = own.text() or other.text() or str(Path.home())
            if chosen := QFileDialog.getOpenFileName(self, own.accessibleName(), start)[0]:
                own.setText(chosen)
                other.setText(other.text() or str(beside(Path(chosen)) or ""))

        button = named(QPushButton("Choose…"), f"Choose the {own.accessibleName().lower()}")
        button.setAutoDefault(False)
        button.clicked.connect(browse)
        own.textChanged.connect(self._enable)
        row = QHBoxLayout()
        row.addWidget(own, 1)
        row.addWidget(button)
        return row

    def _enable(self) -> None:
        self.ok.setEnabled(bool(self.topics.text() and self.judgments.text()))
