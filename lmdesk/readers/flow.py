"""Gathers the pieces of a document into its text, with its places."""

import io
import re

from lmdesk.readers.document import (
    ExtractedText,
    Place,
    Reading,
    SkippedPart,
    UnreadableFileError,
)
from lmdesk.readers.plain.titles import confirmed_title, declared_title

SPACE, TAB, LINE, PARAGRAPH = " ", "\t", "\n", "\n\n"
# A space, but only if a letter or a digit follows.
WORD_END = "\b"
_STRENGTH = {"": 0, WORD_END: 1, SPACE: 2, TAB: 3, LINE: 4, PARAGRAPH: 5}
# Control codes, and halves of surrogate pairs, which cannot be stored as UTF-8.
_UNFIT = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff]")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]{2,}|[\t\r\n\f]")


class _Strand:
    def __init__(self) -> None:
        self.text = io.StringIO()
        self.length = 0
        self.gap = self.tail = ""
        # Where the last place begins. Nothing needs a gap before it there.
        self.start = 0

    def widen_gap(self, gap: str) -> None:
        if _STRENGTH[gap] > _STRENGTH[self.gap]:
            self.gap = gap

    def write(self, text: str) -> None:
        if self.gap and self.length > self.start:
            text = (SPACE * text[:1].isalnum() if self.gap == WORD_END else self.gap) + text
        self.gap = ""
        self.tail = text if len(text) > 3 else self.tail[-4:] + text
        self.length += self.text.write(text)


class Flow:
    """The text of a document, as it is being written.

    Of the gaps asked for between two pieces of text, only the widest is written. An aside, such as
    a footnote or a text box, is held back until the paragraph ends, so that it splits neither a
    word nor a phrase.
    """

    def __init__(self) -> None:
        self.skipped: list[SkippedPart] = []
        self.pieces_written = 0
        self.is_recognised = False
        self._main = self._current = _Strand()
        self._aside = _Strand()
        self._open_asides = 0
        self._places: list[Place] = []

    def write(self, text: str) -> None:
        if text:
            self.pieces_written += 1
            self._current.write(text)

    def tail(self) -> str:
        """The last four characters, or none after a gap."""
        return "" if self._current.gap else self._current.tail[-4:]

    def write_collapsed(self, text: str) -> None:
        """Write text in which any run of white space means one space."""
        text = _WHITE_SPACE.sub(" ", text)
        if text.startswith(" "):
            self.gap(SPACE)
        self.write(text.strip(" "))
        if text.endswith(" "):
            self.gap(SPACE)

    def write_apart(self, text: str, gap: str = PARAGRAPH) -> None:
        self.gap(gap)
        self.write(text.strip().replace("\r\n", "\n").replace("\r", "\n"))
        self.gap(gap)

    def write_aside(self, text: str) -> None:
        self.begin_aside()
        self.write_collapsed(text)
        self.end_aside()

    def gap(self, gap: str) -> None:
        self._current.widen_gap(gap)
        if self._aside.length and gap == PARAGRAPH and not self._open_asides:
            self._main.write(self._aside.text.getvalue())
            self._main.gap = PARAGRAPH
            self._aside = _Strand()

    def begin_aside(self) -> None:
        self._open_asides += 1
        self._current = self._aside
        self._aside.widen_gap(PARAGRAPH)

    def end_aside(self) -> None:
        self._aside.widen_gap(PARAGRAPH)
        self._open_asides -= 1
        if not self._open_asides:
            self._current = self._main

    def end_part(self) -> None:
        """End the paragraph, and any aside that a broken part left open."""
        self._open_asides = 0
        self._current = self._main
        self.gap(PARAGRAPH)

    def place(self, label: str) -> None:
        self.end_part()
        # The gap is written now, so that the place begins at its first word.
        self._main.write("")
        self._main.start = self._main.length
        self._places.append(Place(self._main.length, " ".join(_UNFIT.sub(" ", label).split())))

    def include(self, name: str, reading: Reading) -> None:
        """Write the text of a file within this one. Its failure costs only its own text."""
        first_skipped = len(self.skipped)
        try:
            for item in reading:
                # A member of an archive can be found by its name, as an attachment can.
                self.write_apart(item.origin.name)
                if isinstance(item, SkippedPart):
                    detail = ": ".join(filter(None, (name, item.origin.name, item.detail)))
                    self.skipped.append(SkippedPart("", item.reason, detail))
                else:
                    self.write_apart(item.text)
                    self.is_recognised |= item.is_recognised
        except UnreadableFileError as problem:
            if problem.reason == "password":
                # Every member of an archive was encrypted, which is said once.
                del self.skipped[first_skipped:]
            self.skipped.append(problem.of_part(name))

    def text(self) -> str:
        self.end_part()
        return _UNFIT.sub(" ", self._main.text.getvalue())

    def finish_with_property(self, title: str, file_name: str) -> Reading:
        """For a title that is among the file's properties, and so may be a template's."""
        return self.finish(confirmed_title(title, self.text(), file_name))

    def finish(self, title: str = "", if_blank: str = "It has no text.") -> Reading:
        text = self.text()
        if not text or text.isspace():
            if self.skipped:
                raise UnreadableFileError(self.skipped[0].reason, self.skipped[0].detail)
            raise UnreadableFileError("no text", if_blank)
        title = declared_title(_UNFIT.sub(" ", title))
        yield ExtractedText(text, title, "", tuple(self._places), is_recognised=self.is_recognised)
        for part in self.skipped:
            yield SkippedPart(part.key, part.reason, _UNFIT.sub(" ", part.detail))
