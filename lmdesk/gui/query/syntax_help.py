"""The query syntax, on one screen."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QVBoxLayout, QWidget

from lmdesk.gui.widgets.text import em, heading, plain_label

EXAMPLES = {
    "Words": (
        ("solar wind", "either word; both rank higher"),
        ('"solar wind"', "exactly this phrase"),
        ('"solar wind"~5', "at most 5 words apart, any order"),
        ("+solar wind", "must hold solar"),
        ("solar -wind", "must not hold wind"),
        ("(sun OR star) AND wind", "operators, in capitals"),
        ("solar NOT wind", "the same as -wind"),
        ("sol*", "any word that begins so"),
        ("*sola*", "any word with this in it"),
        ("solar~", "or one letter off; ~2 for two"),
        ("solar^2 wind", "solar counts twice"),
    ),
    "Filters": (
        ("name:report", "in the file's name or title"),
        ('path:"tax 2025/"', "in its path; * and ? work"),
        ("ext:pdf,docx", "of these types; or *.pdf"),
        ("type:picture", "or spreadsheet, mail, video…"),
        ("from:anna", "mail; also to: and subject:"),
        ("modified:>2026-01-31", "also >=, < and <="),
        ("modified:2025", "or 2025-03, today, 7d"),
        ("modified:2024..2025", "a range, both ends in"),
        ("size:>1MB", "or a range, 10kB..2MB"),
        ("label:invoice", "as labelled under Classify"),
        ("like:notes/plan.md", "documents like this one"),
        ("-ext:log", "any filter can be excluded"),
    ),
}


class SyntaxHelp(QDialog):
    """The help on the query syntax. It is not modal, so it can stay open while one types."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Query syntax")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        fixed = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        fixed.setPointSizeF(self.font().pointSizeF())
        grid = QGridLayout()
        grid.setHorizontalSpacing(em(self, 0.8))
        for side, (title, rows) in enumerate(EXAMPLES.items()):
            grid.addWidget(heading(title), 0, 3 * side)
            for row, (example, meaning) in enumerate(rows, start=1):
                typed = plain_label(example)
                typed.setFont(fixed)
                typed.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                grid.addWidget(typed, row, 3 * side)
                grid.addWidget(plain_label(meaning), row, 3 * side + 1)
        grid.setColumnMinimumWidth(2, em(self, 0.5))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(em(self, 0.6))
        layout.addLayout(grid)
        layout.addWidget(
            plain_label(
                "Syntax decides which documents match; the model decides their order. Case and "
                "accents never matter, and outside a phrase neither do endings.",
                wrap=True,
            )
        )
        layout.addWidget(buttons)
