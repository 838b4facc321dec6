"""What DOCX, PPTX and XLSX share (ECMA-376): linked parts, runs of text and drawings."""

import posixpath
from typing import NamedTuple

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler
from lmdesk.readers.source import Source

_RULES = Rules(
    # ``text`` is a comment on a slide, and ``v`` a label in a chart.
    text=frozenset({"t", "delText", "text", "v"}),
    gaps={"p": PARAGRAPH, "text": PARAGRAPH, "br": LINE, "cr": LINE, "v": LINE}
    | {"tab": TAB, "ptab": TAB},
    # Moved text stands again where it went, and ``rPh`` spells out text that is there already.
    skipped=frozenset({"moveFrom", "rPh", "numCache", "numLit", "pPr", "rPr"}),
    asides=frozenset({"txbxContent", "drawing", "del", "rt"}),
    characters={"noBreakHyphen": "-"},
    captions={"textpath": "string", "docPr": "descr", "cNvPr": "descr"},
)
_ANNEXES = (
    *("footnotes", "endnotes", "header", "footer", "notesSlide", "comments"),
    *("drawing", "chart", "chartEx", "chartUserShapes", "diagramData"),
)


class Relationship(NamedTuple):
    kind: str
    part: str


class OfficeText(TextHandler):
    """Of the versions of one thing in ``AlternateContent``, reads the first that has text."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, _RULES)
        self._written_before: list[int] = []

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
        TextHandler.leave(self, name)


class Package:
    """Parts are found by their links, since their names are the writer's choice."""

    def __init__(self, source: Source) -> None:
        self.archive = Archive(source)
        self.flow = Flow()
        self._annexes_read: set[str] = set()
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
        self.archive.parse(part, OfficeText(self.flow))
        self.flow.end_part()

    def read_annexes(self, part: str) -> None:
        """The notes, headers, comments, charts and drawings of a part, and theirs in turn."""
        annexes = [link for link in self.links(part).values() if link.kind in _ANNEXES]
        for link in sorted(annexes, key=lambda link: _ANNEXES.index(link.kind)):
            if link.part not in self._annexes_read:
                self._annexes_read.add(link.part)
                with dispensable(self.flow, link.part):
                    self.read_text(link.part)
                    self.read_annexes(link.part)

    def finish(self) -> Reading:
        title = self.archive.title(self._top.get("core-properties", ""), self.flow)
        return self.flow.finish_with_property(title, self.archive.source.name)
