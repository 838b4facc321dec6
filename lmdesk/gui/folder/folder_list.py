"""The open folders, one of which the rest of the Folder tab is about."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QTabBar, QWidget

from lmdesk.app.folder_names import folder_names
from lmdesk.app.workspace import Workspace
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.text import elided, hinted, named, tooltip, without_mnemonic


class FolderList(QWidget):
    """A row of the open folders, with buttons to add one and to leave one out."""

    chosen = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._members: list[Workspace] = []
        self.bar = named(QTabBar(expanding=False), "Open folders")
        self.add = hinted(QPushButton("Add a folder…"), "Search another folder too")
        self.leave = hinted(
            QPushButton("Stop searching it"), "Leave this folder out; its index is kept"
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.bar, 1)
        layout.addWidget(self.leave)
        layout.addWidget(self.add)
        self.bar.currentChanged.connect(self.chosen)
        self.add.clicked.connect(session.another_folder_wanted)
        self.leave.clicked.connect(lambda: session.folders.leave(*self.selected))
        session.folders.members_changed.connect(self._fill)
        session.indexing.status_changed.connect(self._label)
        self._fill()

    @property
    def selected(self) -> list[Workspace]:
        """One, unless no folder is open."""
        return self._members[self.bar.currentIndex() :][:1]

    def _fill(self) -> None:
        folders, before = self._session.folders, [one.source for one in self.selected]
        self._members = folders.members
        self.bar.blockSignals(True)
        while self.bar.count():
            self.bar.removeTab(0)
        for member in self._members:
            at = self.bar.addTab("")
            self.bar.setTabToolTip(at, tooltip(str(member.source)))
            if member.source in before:
                self.bar.setCurrentIndex(at)
        self.bar.blockSignals(False)
        self._label()
        self.leave.setVisible(len(self._members) > 1)
        self.chosen.emit()

    def _label(self) -> None:
        """The status bar counts the skipped files of all folders, so each says its share."""
        sources = [one.source for one in self._members]
        for at, name in enumerate(folder_names(sources)):
            label = without_mnemonic(elided(self, name, 12))
            contents = self._session.indexing.contents.get(sources[at])
            if contents and contents.skipped and len(sources) > 1:
                label += f" ({len(contents.skipped):,} skipped)"
            self.bar.setTabText(at, label)
