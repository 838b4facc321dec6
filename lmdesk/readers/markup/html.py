"""Web pages, and the HTML within books, mail and notebooks."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from html import escape, unescape
from typing import Any, cast

from lxml import etree

from lmdesk.readers.document import Reading
from lmdesk.readers.flow import LINE, PARAGRAPH, SPACE, TAB, Flow
from lmdesk.readers.plain.encodings import SAMPLE_BYTES
from lmdesk.readers.plain.plain_text import decoded
from lmdesk.readers.source import Source

DATA_URI = re.compile(r"data:[\w/+.;=-]{0,100};base64,[A-Za-z0-9+/=]*")
_CHARSET = re.compile(
    rb"""<(?:meta\s[^<>]*?charset|\?xml\s[^<>]*?encoding)\s*=\s*["']?\s*([\w-]+)""", re.IGNORECASE
)
_COMMENT = re.compile(rb"<!--.*?(?:-->|\Z)", re.DOTALL)
# Text in XHTML, which a parser of HTML takes for a comment.
_CDATA = re.compile(r"<!\[CDATA\[((?:(?!<!\[CDATA\[|</script|</style).)*?)\]\]>", re.DOTALL)
_BLOCKS = (
    "address article aside blockquote body caption center details dialog dir div dl fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend main menu nav ol p "
    "pre section summary table textarea ul"
)
_GAPS = (
    dict.fromkeys(_BLOCKS.split(), PARAGRAPH)
    | dict.fromkeys(("br", "dd", "dt", "li", "option", "tr"), LINE)
    | dict.fromkeys(("td", "th"), TAB)
    | dict.fromkeys(("button", "img", "input", "label", "select", "sup", "text"), SPACE)
)
_UNSEEN = {"script", "style", "template", "iframe", "noembed", "noframes", "rp", "title"}
_CHUNK_CHARACTERS = 1 << 14
_DEEPEST = 512
# lxml for Windows comes with such a libxml2. It knows only HTML 4's references, and stops reading
# once no element is open.
_PARSES_HTML_4 = etree.LIBXML_VERSION < (2, 14)
_REFERENCE = re.compile(r"&#?\w{1,32};?", re.ASCII)
_END_OF_PAGE = re.compile(r"</html\b[^<>]*>", re.IGNORECASE)


def read(source: Source) -> Reading:
    flow = Flow()
    title = write_page(decoded(source, declared_charset(source.head)), flow, with_title=True)
    return flow.finish(title)


def declared_charset(data: bytes) -> str:
    match = _CHARSET.search(_COMMENT.sub(b"", data[:SAMPLE_BYTES]))
    return match[1].decode() if match else ""


def write_page(markup: str, flow: Flow, *, with_title: bool = False) -> str:
    """Write what a page shows, and return its title."""
    page = _Page(flow, with_title)
    parser = None
    markup = _CDATA.sub(_as_text, DATA_URI.sub("", markup))
    if _PARSES_HTML_4:
        markup = _REFERENCE.sub(lambda found: _resolved(found[0]), _END_OF_PAGE.sub("", markup))
    for chunk in _chunks(markup):
        parser = parser or _new_parser(page)
        parser.feed(chunk.encode(errors="replace"))
        # Each stray end tag is sought among all the open ones, so these must stay few.
        # A fresh parser would take the rest of a script for text, so that is waited out.
        if page.depth > _DEEPEST and page.unseen_depth != 1:
            parser.close()
            parser = None
    if parser:
        parser.close()
    flow.end_part()
    return page.title or ""


def _new_parser(page: "_Page") -> Any:
    parser = etree.HTMLParser(
        target=cast(Any, page), encoding="utf-8", huge_tree=True, no_network=True
    )
    if _PARSES_HTML_4:
        parser.feed(b"<html>")
    return parser


@lru_cache(1024)
def _resolved(reference: str) -> str:
    return escape(unescape(reference))


def _as_text(section: re.Match[str]) -> str:
    return section[1].replace("&", "&amp;").replace("<", "&lt;")


def _chunks(markup: str) -> Iterator[str]:
    start = 0
    while start < len(markup):
        end = markup.find("<", start + _CHUNK_CHARACTERS)
        end = len(markup) if end < 0 else end
        yield markup[start:end]
        start = end


class _Page:
    """The writer of a web page's text. It takes the parser's events, so that no tree is built."""

    def __init__(self, flow: Flow, with_title: bool) -> None:
        self.title: str | None = None
        self.depth = self.unseen_depth = 0
        self._flow = flow
        self._with_title = with_title
        self._title_pieces: list[str] | None = None
        self._open_pres = self._open_drawings = 0

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        self.depth += 1
        if self.unseen_depth or tag in _UNSEEN:
            self.unseen_depth += 1
            if tag == "title" and self.title is None and not self._open_drawings:
                self._title_pieces = []
            return
        if tag in _GAPS:
            self._flow.gap(_GAPS[tag])
        if tag == "pre":
            self._open_pres += 1
        elif tag == "svg":
            self._open_drawings += 1
        elif tag == "rt":
            self._flow.begin_aside()
        elif tag == "img":
            self._flow.write_aside(attributes.get("alt", ""))

    def end(self, tag: str) -> None:
        self.depth -= 1
        if self.unseen_depth:
            self.unseen_depth -= 1
            if self._title_pieces is not None:
                self.title, self._title_pieces = "".join(self._title_pieces), None
                if self._with_title:
                    self._flow.write_apart(" ".join(self.title.split()))
            return
        if tag in _GAPS:
            self._flow.gap(_GAPS[tag])
        if tag == "pre":
            self._open_pres -= 1
        elif tag == "svg":
            self._open_drawings -= 1
        elif tag == "rt":
            self._flow.end_aside()

    def data(self, text: str) -> None:
        if self.unseen_depth:
            if self._title_pieces is not None:
                self._title_pieces.append(text)
        elif self._open_pres:
            self._flow.write(text)
        else:
            self._flow.write_collapsed(text)

    def close(self) -> None:
        self.depth = 0
