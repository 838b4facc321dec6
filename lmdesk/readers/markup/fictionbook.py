"""FictionBook 2 books."""

import re

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.flow import LINE, PARAGRAPH, SPACE, TAB, WORD_END, Flow
from lmdesk.readers.markup.xml import decoded_xml, without_entities
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, parse_text, prefixed
from lmdesk.readers.source import Source

_BLOCKS = ("p", "subtitle", "text-author", "book-title", "keywords", "book-name", "publisher")
_NAMES = ("first-name", "middle-name", "last-name", "nickname")
_RULES = Rules(
    text=frozenset({*_BLOCKS, *_NAMES, "v", "td", "th", "annotation", "isbn"}),
    gaps=dict.fromkeys((*_BLOCKS, "author", "translator", "stanza", "isbn"), PARAGRAPH)
    | dict.fromkeys(_NAMES, SPACE)
    | {"v": LINE, "tr": LINE, "td": TAB, "th": TAB, "sup": WORD_END},
    # ``document-info`` tells who made the file.
    skipped=frozenset({"binary", "stylesheet", "document-info"}),
    captions={"sequence": "name", "image": "alt"},
    collapses_space=True,
)
# Many books were made by scripts that escaped nothing.
_NOT_MARKUP = re.compile(r"&(?!#?\w+;)|<(?![A-Za-z/!?])|[\0-\x08\x0b\x0c\x0e-\x1f]")
_ESCAPES = {"&": "&amp;", "<": "&lt;"}


def read(source: Source) -> Reading:
    markup = _NOT_MARKUP.sub(lambda stray: _ESCAPES.get(stray[0], " "), decoded_xml(source))
    book = _Book()
    with dispensable(book.flow, "The end"):
        parse_text(without_entities(markup), book)
    return book.flow.finish(book.title)


class _Book(TextHandler):
    def __init__(self) -> None:
        super().__init__(Flow(), _RULES)
        self.title = ""
        self._is_title = False

    def skips(self, name: str, attributes: Attributes) -> bool:
        if name == "a" and attributes.get("type") == "note" and prefixed(attributes, "href"):
            # A note's mark. The note has it too.
            self.flow.gap(WORD_END)
            return True
        return name in _RULES.skipped

    def enter(self, name: str, attributes: Attributes) -> None:
        self._is_title = name == "book-title" and not self.title
        super().enter(name, attributes)

    def write(self, text: str) -> None:
        if self._is_title:
            self.title += text
        super().write(text)
