"""A folder's options: languages, what is left out, and limits."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QSpinBox,
    QWidget,
)

from lmdesk.app.folders import STEM_LANGUAGES, STOP_LANGUAGES, Status
from lmdesk.gui.folder.language_button import LanguageButton
from lmdesk.gui.widgets.text import em, hinted
from lmdesk.limits import LIMITS

_STEM_CHOICES = {"auto": "Each file in its own language", "none": "Only the form that is typed"}
_STOP_CHOICES = {"auto": "Those of each file's language", "none": "None: every word counts"}
_OCR_MODES = {"none": "Nothing", "scans": "Scans (PDF and TIFF)", "all": "Scans and pictures"}


class OptionsForm(QWidget):
    applied = Signal(dict)

    def __init__(self) -> None:
        super().__init__()
        self._source: Path | None = None
        self._stored: dict[str, Any] | None = None
        self.stem = hinted(
            _language_combo(STEM_LANGUAGES, _STEM_CHOICES),
            "Stemming finds “running” when you type “run”. A change has every file read again.",
        )
        self.stopwords = hinted(
            _language_combo(STOP_LANGUAGES, _STOP_CHOICES), "Stop words: common ones, such as “the”"
        )
        self.exclude = QPlainTextEdit(tabChangesFocus=True)
        self.exclude.setPlaceholderText("One pattern a line, such as *.log or drafts/")
        self.exclude.setFixedHeight(em(self, 3.6))
        self.hidden = QCheckBox("Read hidden files and folders")
        self.follow_links = QCheckBox("Follow links to files and folders elsewhere")
        self.ocr = hinted(
            QComboBox(), "Recognises text (OCR). After a change, every file is read again."
        )
        for mode, label in _OCR_MODES.items():
            self.ocr.addItem(label, mode)
        self.ocr_languages = hinted(LanguageButton(), "The languages that scans are read in")
        self.limits: dict[str, QSpinBox] = {}
        self.apply, self.revert = QPushButton("Apply"), QPushButton("Revert")
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow("Word forms", self.stem)
        form.addRow("Words to ignore", self.stopwords)
        form.addRow("Leave out", self.exclude)
        form.addRow("", self.hidden)
        form.addRow("", self.follow_links)
        form.addRow("Recognise text in", self.ocr)
        form.addRow("Languages of scans", self.ocr_languages)
        for name, limit in LIMITS.items():
            box = QSpinBox(minimum=limit.minimum, maximum=limit.maximum, suffix=f" {limit.unit}")
            box.valueChanged.connect(self._follow_edits)
            self.limits[name] = box
            form.addRow(limit.label, box)
        # Apart from the form, which may have to scroll.
        self.buttons = buttons = QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(self.revert)
        buttons.addWidget(self.apply)
        for changed in (
            self.stem.currentIndexChanged,
            self.stopwords.currentIndexChanged,
            self.exclude.textChanged,
            self.hidden.toggled,
            self.follow_links.toggled,
            self.ocr.currentIndexChanged,
            self.ocr_languages.changed,
        ):
            changed.connect(self._follow_edits)
        self.apply.clicked.connect(lambda: self.applied.emit(self._changes()))
        self.revert.clicked.connect(self._show_stored)
        self._follow_edits()

    def show_status(self, status: Status) -> None:
        """What the user is typing is kept, unless the stored options themselves have changed."""
        stored = {key: getattr(status, key) for key in self._chosen()}
        if (status.source, stored) != (self._source, self._stored):
            self._source, self._stored = status.source, stored
            self._show_stored()

    def _chosen(self) -> dict[str, Any]:
        return {
            "stem": self.stem.currentData(),
            "stopwords": self.stopwords.currentData(),
            "exclude": tuple(filter(None, map(str.strip, self.exclude.toPlainText().splitlines()))),
            "hidden": self.hidden.isChecked(),
            "follow_links": self.follow_links.isChecked(),
            "ocr": self.ocr.currentData(),
            "ocr_languages": self.ocr_languages.codes,
            "limits": {name: box.value() for name, box in self.limits.items()},
        }

    def _changes(self) -> dict[str, Any]:
        stored = self._stored or {}
        return {key: value for key, value in self._chosen().items() if value != stored.get(key)}

    def _show_stored(self) -> None:
        if (stored := self._stored) is not None:
            self.stem.setCurrentIndex(self.stem.findData(stored["stem"]))
            self.stopwords.setCurrentIndex(self.stopwords.findData(stored["stopwords"]))
            self.exclude.setPlainText("\n".join(stored["exclude"]))
            self.hidden.setChecked(stored["hidden"])
            self.follow_links.setChecked(stored["follow_links"])
            self.ocr.setCurrentIndex(self.ocr.findData(stored["ocr"]))
            self.ocr_languages.set_codes(stored["ocr_languages"])
            for name, box in self.limits.items():
                box.setValue(stored["limits"][name])
        self._follow_edits()

    def _follow_edits(self) -> None:
        for button in (self.apply, self.revert):
            button.setEnabled(self._stored not in (None, self._chosen()))


def _language_combo(languages: tuple[str, ...], special: dict[str, str]) -> QComboBox:
    combo = QComboBox()
    for value, label in special.items():
        combo.addItem(label, value)
    combo.insertSeparator(combo.count())
    for language in languages:
        if language not in special:
            combo.addItem(language.replace("_", " ").title(), language)
    return combo
