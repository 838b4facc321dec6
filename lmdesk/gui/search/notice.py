"""What must be said about the hits as a whole, with links to act on it."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QLabel

from lmdesk.app.browse import HitPage
from lmdesk.app.models import DEFAULT_MODEL, MODELS
from lmdesk.display import counted, printable
from lmdesk.gui.widgets.text import tooltip

_MOST_TERMS = 30
_LONGEST_QUOTE = 60


class HitNotice(QLabel):
    """A correction, missed names, what the marks are doing, and the words that a model added.

    The one label that holds markup. Users' words are escaped, and links carry only our own names.
    ``followed`` has that of any link but a word's ×.
    """

    struck = Signal(str)
    followed = Signal(str)

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setAccessibleName("About these hits")
        self.setMinimumWidth(1)
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.LinksAccessibleByMouse | flags.LinksAccessibleByKeyboard)
        self._terms: list[str] = []
        self.linkActivated.connect(self._follow)
        self.hide()

    def show_page(self, page: HitPage | None, struck: Sequence[str], borrowed: str) -> None:
        """``borrowed`` says why this query is not ranked by the chosen model, if it is not."""
        self._terms = [term.term for term in page.added_terms[:_MOST_TERMS]] if page else []
        lines = []
        if page is not None:
            lines = [_correction(page), _missed_names(page), _marks(page, borrowed)]
            lines.append(_added_words(page, struck))
        self.setText("<br>".join(filter(None, lines)))
        hint = tooltip("The model added these words. × strikes one.")
        self.setToolTip(hint if "×" in self.text() else "")
        self.setVisible(any(lines))

    def _follow(self, link: str) -> None:
        if link.isdecimal():
            self.struck.emit(self._terms[int(link)])
        else:
            self.followed.emit(link)


def _correction(page: HitPage) -> str:
    if not page.is_corrected:
        return ""
    typed, found = _quoted(page.request.typed.strip()), _quoted(page.results.query)
    instead = _link("verbatim", f"Search for {typed} anyway")
    return f"Nothing matches {typed}, so these are the hits for <b>{found}</b>. {instead}"


def _missed_names(page: HitPage) -> str:
    count, example = page.missed_names
    if not count:
        return ""
    others = f" and {counted(count - 1, 'other file')}" if count > 1 else ""
    switch = _link("default", f"Use {MODELS[DEFAULT_MODEL].title}")
    return (
        f"{_quoted(example)}{others} would match by name, but {page.spec.model.title} reads only "
        f"the text. {switch}"
    )


def _marks(page: HitPage, borrowed: str) -> str:
    if borrowed:
        return f"{borrowed}, for this search only. {_link('usual', 'Rank as usual')}"
    if not page.marks:
        return ""
    relevant = sum(relevance > 0 for relevance in page.marks.values())
    offer = _link("feedback", "Rank with these marks")
    text = f"Marked: {relevant:,} relevant, {len(page.marks) - relevant:,} not."
    return f"{text} {offer}" if relevant and not page.spec.model.uses_marks else text


def _added_words(page: HitPage, struck: Sequence[str]) -> str:
    can_strike = "without" in page.spec.values
    cross = '&nbsp;<a href="{}" style="text-decoration: none">×</a>' if can_strike else ""
    words = [
        html.escape(printable(one.word)) + cross.format(at)
        for at, one in enumerate(page.added_terms[:_MOST_TERMS])
    ]
    between = "&nbsp;&nbsp; " if can_strike else ", "
    text = f"<b>Added:</b> {between.join(words)}" if words else ""
    if struck and can_strike:
        text += " &nbsp;" + _link("restore", f"Restore {counted(len(struck), 'word')}")
    return text


def _link(name: str, text: str) -> str:
    return f'<a href="{name}">{text}</a>'


def _quoted(text: str) -> str:
    shown = text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"
    return f"“{html.escape(printable(shown))}”"
