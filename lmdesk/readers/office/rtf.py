"""Rich Text Format 1.9, with the headers, notes and text boxes that simpler readers drop."""

import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, Flow
from lmdesk.readers.office import embedded
from lmdesk.readers.office.binary import exactly, u32
from lmdesk.readers.office.note_marks import write_raised
from lmdesk.readers.office.rtf_fonts import FONT_WORDS, NO_FONTS, Fonts, FontTable
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Source

_OPENING = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?=\{\\rtf)")
_TOKEN = re.compile(
    rb"(?P<text>[^\\{}]+)|(?P<open>\{)|(?P<close>\})"
    rb"|(?P<control>\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?)"
    rb"|(?P<hex>(?:\\'[0-9a-fA-F]{2})++)|\\(?P<symbol>.?)",
    re.DOTALL,
)
_DEEPEST_GROUP = 10_000
_GAPS = {
    **dict.fromkeys((b"par", b"sect", b"page", b"\n", b"\r"), PARAGRAPH),
    **dict.fromkeys((b"line", b"row", b"nestrow", b"column"), LINE),
    **dict.fromkeys((b"tab", b"cell", b"nestcell"), TAB),
}
_CHARACTERS = {
    b"emdash": "—",
    b"endash": "–",
    b"bullet": "•",
    b"_": "-",
    b"~": "\xa0",
    b"lquote": "‘",
    b"rquote": "’",
    b"ldblquote": "“",
    b"rdblquote": "”",
    b"emspace": " ",
    b"enspace": " ",
    b"qmspace": " ",
    b"zwj": "\u200d",
    b"zwnj": "\u200c",
}
_ASIDES = {
    *(edge + page for edge in (b"header", b"footer") for page in (b"", b"l", b"r", b"f")),
    *(b"footnote", b"annotation", b"shptxt", b"dptxbxtext"),
}
# Groups that are read although marked \* for old readers to pass over.
_KNOWN = {
    *_ASIDES,
    b"shpinst",
    b"objdata",
    b"do",
    b"ud",
    b"nesttableprops",
    b"moMath",
    b"moMathPara",
}
# \shprslt is a shape again, for old readers.
_UNREAD = {
    *(b"colortbl", b"stylesheet", b"listtable", b"revtbl", b"pict", b"fldinst"),
    *(b"sp", b"shprslt", b"nonesttables", b"listtext", b"pntext", b"xe", b"tc", b"template"),
}


def read(source: Source) -> Reading:
    # Pictures can be raw bytes, so a file that opens as it should is not checked for being text.
    narrow = source if _OPENING.match(source.head) else plain_text.narrowed(source)
    if not (opening := _OPENING.match(narrow.head)):
        # Word opens a plain text that goes by this name, so programs write such files.
        return plain_text.read(source)
    reader = _Reader()
    reader.read(narrow.content(), opening.end())
    embedded.write_objects(reader.flow, _objects(reader.objects, source))
    return reader.flow.finish_with_property("".join(reader.title), source.name)


def _objects(found: list[bytearray], source: Source) -> Iterator[Source]:
    """Each is in the wrapping of OLE 1 ([MS-OLEDS], 2.2.5). A link has no content."""
    for digits in found:
        with suppress(ValueError, struct.error, UnreadableFileError):
            data, at = bytes.fromhex(digits.translate(None, b" \t").decode()), 8
            is_packaged = data[12:20] == b"Package\0"
            # The names of its class, its topic and its item.
            for _ in range(3):
                at += 4 + u32(data, at)
            content = exactly(data, at + 4, u32(data, at))
            if content.startswith(b"\xd0\xcf"):
                yield source.inner("", content)
            elif is_packaged:
                yield embedded.packaged_file(content, source)[1]


@dataclass(slots=True)
class _GroupState:
    # Text counts only in "body" and "title". In "unread", control words do not count either.
    destination: str = "body"
    # Within \upr a text stands twice: in the code page, and then under \ud in Unicode.
    is_superseded: bool = False
    fonts: Fonts = NO_FONTS
    # How many characters follow each \u, for readers that do not know it.
    fallback_length: int = 1
    is_deleted: bool = False
    is_raised: bool = False
    is_aside: bool = False

    def inner(self) -> "_GroupState":
        return _GroupState(
            self.destination,
            self.is_superseded,
            self.fonts,
            self.fallback_length,
            self.is_deleted,
            self.is_raised,
        )


class _Reader:
    def __init__(self) -> None:
        self.flow = Flow()
        self.title: list[str] = []
        self._group = _GroupState()
        self._outer: list[_GroupState] = []
        self._font_table = FontTable()
        # The hexadecimal digits of each embedded object.
        self.objects: list[bytearray] = []
        # A character's bytes, or its two \u halves, can come in several tokens.
        self._bytes = bytearray()
        self._units = bytearray()
        self._to_skip = 0
        self._is_optional = self._was_deleted = False

    def read(self, data: bytes, position: int) -> None:
        while token := _TOKEN.match(data, position):
            position = token.end()
            kind = token.lastgroup
            if kind == "text":
                self._add_bytes(token[0].translate(None, b"\r\n\0"))
            elif kind == "hex":
                self._add_bytes(bytes.fromhex(token[0].replace(b"\\'", b"").decode()))
            elif kind == "open":
                self._open()
            elif kind == "close":
                self._close()
            elif token["word"] == b"bin":
                position += max(0, int(token["number"] or 0))
            elif token["symbol"] in (b"\\", b"{", b"}"):
                self._add_bytes(token["symbol"])
            elif self._group.destination != "unread":
                number = int(token["number"]) if token["number"] else None
                self._control(token["word"] or token["symbol"], number)
        self._flush()
        if self._outer:
            cut = UnreadableFileError("damaged", "The file is cut short.")
            self.flow.skipped.append(cut.of_part("The end"))

    def _open(self) -> None:
        if len(self._outer) >= _DEEPEST_GROUP:
            raise UnreadableFileError("damaged", "Its groups never close.")
        self._flush()
        self._to_skip = 0
        self._outer.append(self._group)
        self._group = self._group.inner()

    def _close(self) -> None:
        self._flush()
        self._to_skip, self._is_optional = 0, False
        if self._outer:
            if self._group.is_aside:
                self._set_deleted(False)
                self.flow.end_aside()
            self._group = self._outer.pop()

    def _control(self, word: bytes, number: int | None) -> None:
        group = self._group
        is_optional, self._is_optional = self._is_optional, word == b"*"
        if word == b"u" and number is not None:
            if self._bytes:
                self._flush()
            self._units += (number & 0xFFFF).to_bytes(2, "little")
            self._to_skip = group.fallback_length
            return
        if word == b"uc":
            group.fallback_length = max(0, number or 0)
            return
        self._flush()
        if self._to_skip and word in _CHARACTERS:
            self._to_skip -= 1
        elif word in _UNREAD or (is_optional and word not in _KNOWN):
            group.destination = "unread"
        elif word in _CHARACTERS:
            self._write(_CHARACTERS[word])
        elif word in _GAPS:
            self._set_deleted(group.is_deleted)
            self.flow.gap(_GAPS[word])
        else:
            self._choose_destination(word)
            self._choose_style(word, number)

    def _choose_destination(self, word: bytes) -> None:
        group = self._group
        if word in _ASIDES and not group.is_aside:
            self._set_deleted(False)
            group.is_aside = True
            self.flow.begin_aside()
        elif word in (b"fonttbl", b"info", b"title"):
            group.destination = word.decode()
        elif word == b"objdata":
            group.destination = "objdata"
            self.objects.append(bytearray())
        elif word in (b"upr", b"ud"):
            group.is_superseded = word == b"upr"

    def _choose_style(self, word: bytes, number: int | None) -> None:
        group = self._group
        if word in FONT_WORDS:
            group.fonts = group.fonts.after(word, number)
        elif word == b"plain":
            group.fonts, group.is_deleted, group.is_raised = NO_FONTS, False, False
        elif word in (b"super", b"sub", b"nosupersub"):
            group.is_raised = word == b"super" and number != 0
        elif word == b"deleted":
            group.is_deleted = number != 0
        else:
            self._font_table.note(word, number, group.fonts.main)

    def _add_bytes(self, data: bytes) -> None:
        if self._group.destination == "objdata":
            self.objects[-1] += data
        skipped = min(self._to_skip, len(data))
        self._to_skip -= skipped
        if len(data) > skipped and self._group.destination in ("body", "title"):
            if self._units:
                self._flush()
            self._bytes += data[skipped:]

    def _flush(self) -> None:
        if self._units:
            self._write(self._units.decode("utf-16-le", "replace"))
            self._units.clear()
        if self._bytes:
            self._write(self._font_table.decode(self._bytes, self._group.fonts))
            self._bytes.clear()

    def _write(self, text: str) -> None:
        if self._group.is_superseded:
            return
        if self._group.destination == "title":
            self.title.append(text)
        elif self._group.destination == "body":
            self._set_deleted(self._group.is_deleted)
            if self._group.is_raised:
                write_raised(self.flow, text)
            else:
                self.flow.write(text)

    def _set_deleted(self, is_deleted: bool) -> None:
        """Deleted text is set aside, so that it does not run into what replaced it."""
        if is_deleted and not self._was_deleted:
            self.flow.begin_aside()
        elif self._was_deleted and not is_deleted:
            self.flow.end_aside()
        self._was_deleted = is_deleted
