"""The button that names the open folders, and the window's title that does too."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QFileIconProvider, QPushButton

from lmdesk.app.folder_names import folder_names
from lmdesk.display import printable
from lmdesk.gui.widgets.text import elided, em, tooltip, without_mnemonic

_WIDEST_NAME_EMS = 10
_WIDEST_LIST_EMS = 15


class FolderButton(QPushButton):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Folder")
        self.setIcon(QFileIconProvider().icon(QFileIconProvider.IconType.Folder))

    def show_folders(self, folders: Sequence[Path]) -> None:
        names = [elided(self, name, _WIDEST_NAME_EMS) for name in folder_names(folders)]
        text, shown = ", ".join(names), len(names)
        while shown > 1 and self.fontMetrics().horizontalAdvance(text) > em(self, _WIDEST_LIST_EMS):
            shown -= 1
            text = f"{', '.join(names[:shown])} and {len(names) - shown} more"
        self.setText(without_mnemonic(text))
        self.setToolTip(tooltip(*map(str, folders)))


def window_title(folders: Sequence[Path]) -> str:
    # Qt takes [*] in a title for its own mark, unless it is doubled.
    names = printable(", ".join(folder_names(folders))).replace("[*]", "[*][*]")
    return f"{names} – lmdesk" if folders else "lmdesk"
