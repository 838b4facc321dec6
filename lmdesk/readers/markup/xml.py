"""XML of no known kind: its text and the values of its attributes, without its tags."""

import re
from html.entities import html5
from xml.parsers import expat

from lmdesk.readers.document import Reading
from lmdesk.readers.flow import LINE, PARAGRAPH, SPACE, Flow
from lmdesk.readers.markup.xml_stream import Attributes
from lmdesk.readers.plain.plain_text import decoded
from lmdesk.readers.source import Source

_DECLARATION = re.compile(rb"""\s*<\?xml\s[^<>]*?encoding\s*=\s*["']([\w-]+)""")
_ENTITY = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([^\s#&;<>\"']+);")
_BASE64 = re.compile(r"(?<![A-Za-z0-9+/])(?:[A-Za-z0-9+/]{60,}+={0,2}\s*+){4,}|[A-Za-z0-9+/]{256,}")
_ESCAPED_HTML = re.compile(r"</(?:p|a|div|b|i|span|li|td)>|<(?:br|img)\b", re.IGNORECASE)
# Feeds carry HTML as text in these.
_FEED_BODIES = ("description", "content", "summary", "encoded")


def read(source: Source) -> Reading:
    markup = _BASE64.sub(" ", decoded_xml(source))
    document = _Document()
    parser = expat.ParserCreate()
    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler = document.start
    parser.EndElementHandler = document.end
    parser.CharacterDataHandler = document.pieces.append
    parser.CommentHandler = document.flow.write_aside
    try:
        parser.Parse(without_entities(markup).lstrip(), True)
    except expat.ExpatError:
        # Fragments and hand-edited files are common, and their words are still wanted.
        document = _Document()
    if not document.flow.pieces_written and not document.is_drawing:
        document.flow.write_apart(markup)
    return document.flow.finish(document.title)


def decoded_xml(source: Source) -> str:
    declaration = _DECLARATION.match(source.head)
    return decoded(source, declaration[1].decode() if declaration else "")


def without_entities(markup: str) -> str:
    """With no reference left, no entity that the file declares is ever expanded."""
    return _ENTITY.sub(_without_entity, markup)


def _without_entity(reference: re.Match[str]) -> str:
    character = html5.get(reference[1] + ";", "")
    return character if character and not character.isascii() else f" {reference[1]} "


class _Document:
    def __init__(self) -> None:
        self.flow = Flow()
        self.title = ""
        self.is_drawing = False
        self.pieces: list[str] = []
        # For each open element, whether it has text of its own, which makes its children inline.
        self._has_text = [False]

    def start(self, name: str, attributes: Attributes) -> None:
        self._write_pieces()
        if len(self._has_text) == 1:
            self.is_drawing = name.rpartition(":")[2] == "svg"
        is_inline = self._has_text[-1]
        self.flow.gap(SPACE if is_inline else LINE)
        self._has_text.append(is_inline)
        # A drawing's attributes are coordinates and colours.
        if attributes and not self.is_drawing:
            values = (
                value for key, value in attributes.items() if not key.startswith(("xml", "xsi"))
            )
            if is_inline:
                self.flow.write_aside(" ".join(values))
            else:
                self.flow.write_apart(" ".join(values), SPACE)

    def end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if name == "title" and not self.title and len(self._has_text) <= 4:
            self.title = "".join(self.pieces)
        if self.is_drawing and name in ("style", "script"):
            self.pieces.clear()
        elif name in _FEED_BODIES and _ESCAPED_HTML.search(body := "".join(self.pieces)):
            from lmdesk.readers.markup import html

            self.pieces.clear()
            html.write_page(body, self.flow)
        self._write_pieces()
        had_text = self._has_text.pop()
        self.flow.gap(SPACE if self._has_text[-1] else PARAGRAPH if had_text else LINE)

    def _write_pieces(self) -> None:
        text = "".join(self.pieces)
        self.pieces.clear()
        if text and not text.isspace():
            self._has_text[-1] = True
            self.flow.write_collapsed(text)
