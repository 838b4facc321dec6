"""What DOCX, PPTX and XLSX share (ECMA-376): linked parts, runs of text and drawings."""

import posixpath
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, WORD_END, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, prefixed
from lmdesk.readers.office import embedded
from lmdesk.readers.office.note_marks import write_raised
from lmdesk.readers.source import Source

_RULES = Rules(
    # ``text`` is a comment on a slide, and ``v`` a label in a chart.
    text=frozenset({"t", "delText", "text", "v"}),
    gaps={"p": PARAGRAPH, "text": PARAGRAPH, "br": LINE, "cr": LINE, "v": LINE}
    | {"tab": TAB, "ptab": TAB, "footnoteRef": WORD_END, "endnoteRef": WORD_END},
    # Moved text stands again where it went, and ``rPh`` spells out text that is there already.
    skipped=frozenset({"moveFrom", "rPh", "numCache", "numLit", "pPr", "rPr"}),
    asides=frozenset({"txbxContent", "drawing", "del", "rt"}),
    characters={"noBreakHyphen": "-"},
    captions={"textpath": "string", "docPr": "descr", "cNvPr": "descr"},
)
_RUN_MARKUP = {"r", "p", "rPr", "rStyle", "vertAlign", "footnoteReference", "endnoteReference"}
_ANNEXES = (
    *("footnotes", "endnotes", "header", "footer", "notesSlide", "comments"),
    *("drawing", "chart", "chartEx", "chartUserShapes", "diagramData"),
)


class Relationship(NamedTuple):
    kind: str
    part: str


class OfficeText(TextHandler):
    """The writer of a part's text. Of alternative versions, it reads the first that has any."""

    def __init__(self, flow: Flow, is_raised_style: Callable[[str], bool]) -> None:
        super().__init__(flow, _RULES)
        self._written_before: list[int] = []
        self._is_raised_style = is_raised_style
        self._is_raised = self._has_reference = False

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _RUN_MARKUP:
            self._note_position(name, attributes)
        TextHandler.start(self, name, attributes)

    def write(self, text: str) -> None:
        if self._is_raised:
            write_raised(self.flow, text)
        else:
            self.flow.write(text)

    def _note_position(self, name: str, attributes: Attributes) -> None:
        if name == "vertAlign":
            self._is_raised = prefixed(attributes, "val") == "superscript"
        elif name == "rStyle":
            self._is_raised = self._is_raised_style(prefixed(attributes, "val"))
        elif name.endswith("noteReference"):
            # The author's own mark can follow, as text.
            self._is_raised = self._has_reference = True
        else:
            # A new run. A drawing gives its height in its properties.
            self._is_raised = attributes.get("baseline", "0")[:1] not in "-0"

    def skips(self, name: str, attributes: Attributes) -> bool:
        if name in ("Choice", "Fallback") and self._written_before:
            return self.flow.pieces_written > self._written_before[-1]
        return name in _RULES.skipped or (name == "fld" and attributes.get("type") == "slidenum")

    def enter(self, name: str, attributes: Attributes) -> None:
        if name == "AlternateContent":
            self._written_before.append(self.flow.pieces_written)
        TextHandler.enter(self, name, attributes)

    def leave(self, name: str) -> None:
        if name == "AlternateContent":
            self._written_before.pop()
        elif name == "r" and self._has_reference:
            self._has_reference = False
            self.flow.gap(WORD_END)
        TextHandler.leave(self, name)


class Package:
    """An Office file's parts.

    Parts are found by their links, since their names are the writer's choice.
    """

    def __init__(self, source: Source) -> None:
        self.archive = Archive(source)
        self.flow = Flow()
        self._annexes_read: set[str] = set()
        self._embedded: dict[str, None] = {}
        self._top = {link.kind: link.part for link in self.links("").values()}
        if "officeDocument" not in self._top:
            raise UnreadableFileError("damaged", "It names no main part.")
        self.main = self._top["officeDocument"]

    def links(self, part: str) -> dict[str, Relationship]:
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", name + ".rels")
        if listing not in self.archive:
            return {}
        found = (element.attributes for element in self.archive.elements(listing, "Relationship"))
        return {
            link.get("Id", ""): Relationship(
                link.get("Type", "").rpartition("/")[2], resolve(part, link.get("Target", ""))
            )
            for link in found
            if link.get("TargetMode") != "External"
        }

    def read_text(self, part: str) -> None:
        self.archive.parse(part, OfficeText(self.flow, lambda style: style in self._raised_styles))
        self.flow.end_part()

    def read_annexes(self, part: str) -> None:
        """The notes, headers, comments, charts and drawings of a part, and theirs in turn."""
        links = self.links(part).values()
        # The workbook in a chart holds only the chart's labels again.
        if "chart" not in posixpath.basename(part):
            found = (link.part for link in links if link.kind in ("oleObject", "package"))
            self._embedded |= dict.fromkeys(sorted(found, key=lambda name: (len(name), name)))
        annexes = [link for link in links if link.kind in _ANNEXES]
        for link in sorted(annexes, key=lambda link: _ANNEXES.index(link.kind)):
            if link.part not in self._annexes_read:
                self._annexes_read.add(link.part)
                with dispensable(self.flow, link.part):
                    self.read_text(link.part)
                    self.read_annexes(link.part)

    def finish(self) -> Reading:
        embedded.write_objects(self.flow, embedded.members(self.archive, self._embedded, self.flow))
        title = self.archive.title(self._top.get("core-properties", ""), self.flow)
        return self.flow.finish_with_property(title, self.archive.source.name)

    @cached_property
    def _raised_styles(self) -> set[str]:
        """Such as that of a footnote's mark, whose name depends on Word's language."""
        raised, style = set(), ""
        parts = (link.part for link in self.links(self.main).values() if link.kind == "styles")
        with suppress(UnreadableFileError), failures_as_damage():
            for element in self.archive.elements(next(parts, ""), "style", "vertAlign"):
                if element.name == "style":
                    style = prefixed(element.attributes, "styleId")
                elif prefixed(element.attributes, "val") == "superscript":
                    raised.add(style)
        return raised
