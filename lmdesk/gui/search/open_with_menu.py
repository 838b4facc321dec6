"""Opens the selected hit with a program that the user chooses."""

import sys
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMenu

from lmdesk.gui import desktop
from lmdesk.gui.search.hit_list import HitList
from lmdesk.gui.search.programs import Program, programs_for
from lmdesk.gui.session.opener import Launcher
from lmdesk.gui.session.session import Session
from lmdesk.gui.widgets.actions import new_action
from lmdesk.gui.widgets.text import without_mnemonic


class OpenWithMenu(QMenu):
    def __init__(self, session: Session, hits: HitList) -> None:
        super().__init__("Open &with", hits)
        self._session, self._hits = session, hits
        self.aboutToShow.connect(self._fill)
        # An empty menu is not shown on macOS, and so would never be filled.
        self._fill()

    def _fill(self) -> None:
        self.clear()
        for listed in self._hits.selected[:1]:
            for program in programs_for(f"file.{listed.extension.replace('mail', 'eml')}"):
                act = partial(self._open, partial(_run, program))
                self.addAction(new_action(self, without_mnemonic(program.name), act))
        self.addSeparator()
        self.addAction(new_action(self, "&Another program…", self._choose))

    def _choose(self) -> None:
        if sys.platform == "win32":
            self._open(desktop.choose_viewer_on_windows)
            return
        is_mac = sys.platform == "darwin"
        start = "/Applications" if is_mac else "/usr/bin"
        if chosen := QFileDialog.getOpenFileName(self._hits, "Choose a program", start)[0]:
            command = ["open", "-a", chosen] if is_mac else [chosen]
            self._open(lambda file: desktop.open_with([*command, str(file)], file))

    def _open(self, launcher: Launcher) -> None:
        for listed in self._hits.selected[:1]:
            self._session.open_document(listed.hit.id, launcher)


def _run(program: Program, file: Path) -> None:
    desktop.open_with(program.command(file), file)
