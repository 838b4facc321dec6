"""The version, and the licences of what lmdesk is built with."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from lmdesk.display import printable
from lmdesk.gui.widgets.text import em, heading, named, plain_label
from lmdesk.locations import data_home, resource
from lmdesk.version import __version__


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About lmdesk")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        layout = QVBoxLayout(self)
        layout.addWidget(heading(f"lmdesk {__version__}", 1.5))
        layout.addWidget(
            plain_label("Search your own files, and see why each one ranks where it does.")
        )
        layout.addWidget(
            plain_label(
                f"Indexes, settings and logs are in {printable(str(data_home()))}", wrap=True
            )
        )
        # Only the installers bundle other people's code. Under pip, each package has its own.
        notices = resource("third-party-notices.txt")
        if notices.is_file():
            text = named(QPlainTextEdit(readOnly=True), "Third-party licences")
            text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
            text.setPlainText(notices.read_text(encoding="utf-8", errors="replace"))
            layout.addWidget(heading("Third-party licences"))
            layout.addWidget(text, 1)
            self.resize(em(self, 44), em(self, 32))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout.addWidget(buttons)
