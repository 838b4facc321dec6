"""What the user's marks are doing, and the terms that a model added, which can be struck."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel

from lmdesk.app.browse import HitPage
from lmdesk.display import counted, printable
from lmdesk.gui.widgets.text import tooltip

FEEDBACK_MODEL = "rm3"
_MOST_TERMS = 30


class FeedbackStrip(QLabel):
    """The one label that holds markup. Users' words are escaped, and links carry only numbers."""

    struck = Signal(str)
    restore_wanted = Signal()
    feedback_wanted = Signal()

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setAccessibleName("Feedback")
        self.setMinimumWidth(1)
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        self._terms: list[str] = []
        self.linkActivated.connect(self._follow)
        self.hide()

    def show_feedback(self, page: HitPage | None, struck: Sequence[str]) -> None:
        added = page.added_terms[:_MOST_TERMS] if page else ()
        self._terms = [term.term for term in added]
        parts = []
        if page and page.marks:
            relevant = sum(relevance > 0 for relevance in page.marks.values())
            parts.append(f"Marked: {relevant:,} relevant, {len(page.marks) - relevant:,} not.")
            if relevant and not page.spec.model.uses_marks:
                parts.append('<a href="feedback">Rank with these marks</a>')
        if added:
            can_strike = page is not None and "without" in page.spec.values
            link = '&nbsp;<a href="{}" style="text-decoration: none">×</a>' * can_strike
            words = (
                html.escape(printable(one.word)) + link.format(at) for at, one in enumerate(added)
            )
            parts.append("<b>Added:</b> " + ("&nbsp;&nbsp; " if can_strike else ", ").join(words))
            self.setToolTip(
                tooltip("The model added these words." + " × strikes one." * can_strike)
            )
        if struck:
            parts.append(f'&nbsp;<a href="restore">Restore {counted(len(struck), "word")}</a>')
        self.setText(" ".join(parts))
        self.setVisible(bool(parts))

    def _follow(self, link: str) -> None:
        if link == "feedback":
            self.feedback_wanted.emit()
        elif link == "restore":
            self.restore_wanted.emit()
        else:
            self.struck.emit(self._terms[int(link)])
