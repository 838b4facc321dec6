"""Streams XML into a ``Flow`` by a table of rules, without building a tree.

Elements go by their local names, since formats keep those when they change namespace.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import IO, Protocol
from xml.parsers import expat

from lmdesk.readers.flow import Flow

Attributes = dict[str, str]
_CHUNK_BYTES = 1 << 20


class Handler(Protocol):
    def start(self, name: str, attributes: Attributes) -> None: ...
    def end(self, name: str) -> None: ...
    def data(self, text: str) -> None: ...


def parse(stream: IO[bytes], handler: Handler) -> None:
    parser = _parser(handler)
    while chunk := stream.read(_CHUNK_BYTES):
        parser.Parse(chunk)
    parser.Parse(b"", True)


def parse_text(markup: str, handler: Handler) -> None:
    """For XML that is decoded already, whatever encoding it declares."""
    _parser(handler).Parse(markup.lstrip(), True)


def _parser(handler: Handler) -> expat.XMLParserType:
    """Expat fetches nothing unless given a handler to do so, and it is given none."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    start, end = handler.start, handler.end
    parser.StartElementHandler = lambda name, found: start(name.rpartition(":")[2], found)
    parser.EndElementHandler = lambda name: end(name.rpartition(":")[2])
    parser.CharacterDataHandler = handler.data
    parser.EntityDeclHandler = _refuse_entity
    return parser


def prefixed(attributes: Attributes, name: str) -> str:
    """The value of an attribute in a namespace, whatever prefix the file gives that."""
    ending = ":" + name
    return next((value for key, value in attributes.items() if key.endswith(ending)), "")


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares XML entities")


@dataclass
class Element:
    name: str
    parent: str
    attributes: Attributes
    text: str = ""


class ElementList:
    """The elements of some names, in order, from a part that holds a list or metadata."""

    def __init__(self, *names: str) -> None:
        self.found: list[Element] = []
        self._names = names
        self._path = [""]
        self._pieces: list[str] | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        self._pieces = None
        if name in self._names:
            self.found.append(Element(name, self._path[-1], attributes))
            self._pieces = []
        self._path.append(name)

    def end(self, name: str) -> None:
        self._path.pop()
        if self._pieces:
            self.found[-1].text = "".join(self._pieces)
        self._pieces = None

    def data(self, text: str) -> None:
        if self._pieces is not None:
            self._pieces.append(text)


@dataclass(frozen=True)
class Rules:
    """What each element means for the text."""

    # Character data counts only within these.
    text: frozenset[str]
    gaps: Mapping[str, str]
    skipped: frozenset[str] = frozenset()
    asides: frozenset[str] = frozenset()
    # Elements that stand for a character.
    characters: Mapping[str, str] = field(default_factory=dict)
    # Elements that hold text in an attribute.
    captions: Mapping[str, str] = field(default_factory=dict)
    collapses_space: bool = False


class TextHandler:
    """A writer of an XML document's text.

    It follows the rules. A format with more to do extends ``enter`` and ``leave``.
    """

    def __init__(self, flow: Flow, rules: Rules) -> None:
        self.flow = flow
        self.rules = rules
        self._text_depth = 0
        self._skipped_depth = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if self._skipped_depth or self.skips(name, attributes):
            self._skipped_depth += 1
        else:
            self.enter(name, attributes)

    def end(self, name: str) -> None:
        if self._skipped_depth:
            self._skipped_depth -= 1
        else:
            self.leave(name)

    def data(self, text: str) -> None:
        if self._text_depth and not self._skipped_depth:
            self.write(text)

    def write(self, text: str) -> None:
        if self.rules.collapses_space:
            self.flow.write_collapsed(text)
        else:
            self.flow.write(text)

    def skips(self, name: str, attributes: Attributes) -> bool:
        return name in self.rules.skipped

    def enter(self, name: str, attributes: Attributes) -> None:
        rules = self.rules
        if name in rules.asides:
            self.flow.begin_aside()
        if name in rules.text:
            self._text_depth += 1
        if name in rules.gaps:
            self.flow.gap(rules.gaps[name])
        elif name in rules.characters:
            self.flow.write(rules.characters[name])
        elif name in rules.captions:
            self.flow.write_aside(attributes.get(rules.captions[name], ""))

    def leave(self, name: str) -> None:
        rules = self.rules
        if name in rules.text:
            self._text_depth -= 1
        if name in rules.gaps:
            self.flow.gap(rules.gaps[name])
        if name in rules.asides:
            self.flow.end_aside()
