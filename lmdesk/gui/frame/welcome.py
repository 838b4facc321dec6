"""The first screen: take the usual folders, choose or drop another, or try the sample."""

import sys
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QCheckBox, QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from lmdesk.gui.widgets.text import em, heading, hinted, plain_label, without_mnemonic
from lmdesk.locations import resource

_Place = QStandardPaths.StandardLocation
_USUAL_PLACES = [_Place.DocumentsLocation, _Place.DesktopLocation, _Place.DownloadLocation]
# On macOS that folder holds the Photos library, whose files have no names that a person knows.
if sys.platform != "darwin":
    _USUAL_PLACES.append(_Place.PicturesLocation)


def usual_folders() -> list[Path]:
    """Documents, Downloads and the like, by the system's names, without any that another holds."""
    places = filter(None, map(QStandardPaths.writableLocation, _USUAL_PLACES))
    found = dict.fromkeys(Path(place).resolve() for place in places)
    # A desktop that does without one of them names the home folder in its place.
    folders = [one for one in found if one.is_dir() and one != Path.home().resolve()]
    return [one for one in folders if not any(other in one.parents for other in folders)]


class Welcome(QWidget):
    usual_folders_wanted = Signal(list)
    folder_wanted = Signal()
    sample_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        icon = plain_label()
        icon.setPixmap(QIcon(str(resource("icons/lmdesk.svg"))).pixmap(em(self, 5)))
        self.usual: dict[str, QCheckBox] = {}
        self.start = QPushButton("S&earch these folders", autoDefault=True)
        self.choose = QPushButton("&Choose a folder…", autoDefault=True)
        self.sample = QPushButton("&Try the sample", autoDefault=True)
        self.choose.clicked.connect(self.folder_wanted)
        self.sample.clicked.connect(self.sample_wanted)
        buttons = QHBoxLayout()
        for button in (self.choose, self.sample):
            button.setMinimumSize(em(self, 10), em(self, 2.2))
            buttons.addWidget(button)

        target = QFrame()
        target.setObjectName("target")
        target.setStyleSheet(
            "#target { border: 2px dashed rgba(128, 128, 128, 140); border-radius: 10px; }"
        )
        inside = QVBoxLayout(target)
        inside.setContentsMargins(em(self, 3), em(self, 1.3), em(self, 3), em(self, 1.5))
        inside.setSpacing(em(self))
        inside.addWidget(
            plain_label("Drop a folder here, or"), alignment=Qt.AlignmentFlag.AlignCenter
        )
        inside.addLayout(buttons)

        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.8))
        layout.addStretch(2)
        for widget in (
            icon,
            heading("lmdesk", 2.2),
            plain_label("Search your own files, and see why each one ranks where it does."),
            self._offer_usual_folders(),
            target,
            plain_label("lmdesk only reads your files. Nothing leaves this computer."),
        ):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignCenter)
        layout.addStretch(3)
        (self.start if self.usual else self.choose).setDefault(True)

    def _offer_usual_folders(self) -> QWidget:
        offer, boxes = QWidget(), QHBoxLayout()
        boxes.setSpacing(em(self))
        for folder in usual_folders():
            box = hinted(QCheckBox(without_mnemonic(folder.name)), str(folder))
            box.setChecked(True)
            box.toggled.connect(lambda: self.start.setEnabled(bool(self._ticked())))
            self.usual[str(folder)] = box
            boxes.addWidget(box)
        self.start.setEnabled(bool(self.usual))
        self.start.setMinimumSize(em(self, 12), em(self, 2.2))
        self.start.clicked.connect(lambda: self.usual_folders_wanted.emit(self._ticked()))
        layout = QVBoxLayout(offer)
        layout.setSpacing(em(self, 0.7))
        layout.addLayout(boxes)
        layout.addWidget(self.start, alignment=Qt.AlignmentFlag.AlignCenter)
        if not self.usual:
            offer.hide()
        return offer

    def _ticked(self) -> list[str]:
        return [folder for folder, box in self.usual.items() if box.isChecked()]
