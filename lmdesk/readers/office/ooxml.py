"""What DOCX, PPTX and XLSX share (ECMA-376): a package of linked parts."""

import posixpath
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import Flow
from lmdesk.readers.markup.xml_stream import prefixed
from lmdesk.readers.office import embedded
from lmdesk.readers.office.ooxml_text import OfficeText
from lmdesk.readers.source import Source

_ANNEXES = (
    *("footnotes", "endnotes", "header", "footer", "notesSlide", "comments"),
    *("drawing", "chart", "chartEx", "chartUserShapes", "diagramData"),
)


class Relationship(NamedTuple):
    kind: str
    part: str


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
