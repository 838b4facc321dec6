"""Chooses the languages that scans are read in."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton

from lmdesk.app.recognition import folder_for_new_languages, installed_languages
from lmdesk.errors import LmdeskError
from lmdesk.gui import desktop
from lmdesk.gui.widgets.message_box import tell
from lmdesk.gui.widgets.text import without_mnemonic


class LanguageButton(QPushButton):
    """A menu of the installed languages. ``codes`` are those that are chosen beside English."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._menu = QMenu(self)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.setMenu(self._menu)
        self.set_codes(())

    def set_codes(self, codes: tuple[str, ...]) -> None:
        self.codes = codes
        names = installed_languages() if codes else {}
        self.setText(
            without_mnemonic(", ".join([*(names.get(code, code) for code in codes), "English"]))
        )
        self.changed.emit()

    def _fill_menu(self) -> None:
        self._menu.clear()
        english = self._menu.addAction("English")
        english.setCheckable(True)
        english.setChecked(True)
        english.setEnabled(False)
        for code, name in ({code: code for code in self.codes} | installed_languages()).items():
            action = self._menu.addAction(without_mnemonic(name), partial(self._toggle, code))
            action.setCheckable(True)
            action.setChecked(code in self.codes)
        self._menu.addSeparator()
        self._menu.addAction("Add a language…", self._explain_adding)

    def _toggle(self, code: str) -> None:
        others = tuple(one for one in self.codes if one != code)
        self.set_codes(others if code in self.codes else (*others, code))

    def _explain_adding(self) -> None:
        folder = folder_for_new_languages()
        tell(
            self,
            "Get the language's file, such as deu.traineddata, from Tesseract's tessdata_fast "
            f"repository, and put it in {folder}, which opens next. It is then in this menu.",
        )
        # The message has named it, which must do where nothing opens a folder.
        with suppress(LmdeskError):
            desktop.open_file(folder)
