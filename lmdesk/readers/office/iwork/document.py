"""Writes the text of an iWork document's objects, by following the links between them.

Apple publishes no schema. The numbers of kinds and fields are those that its programs' own
descriptors give.
"""

from collections.abc import Iterator

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.budget import Budget
from lmdesk.readers.flow import Flow
from lmdesk.readers.office.cells import Cells
from lmdesk.readers.office.iwork.objects import Fields, Stored
from lmdesk.readers.office.iwork.tables import TableReader

_ROOT_ID = 1
# Keynote and Numbers give the same small numbers to different kinds.
_SHEET, _SLIDE = 2, 5
_PAGES_DOCUMENT, _TEXTS, _COMMENT, _TABLE = 10000, (2001, 2005), 3056, 6001
# The calculation engine links to every table, on whichever sheet.
_ENGINE = 4000
# Paragraphs, lines and pages end with these. The rest stand for a footnote's mark or an object.
_CHARACTERS = str.maketrans(
    dict.fromkeys("\n\r\u2029\x04\x05\x0c", "\r") | {"\u2028": "\n", "\x0e": " ", "\ufffc": " "}
)


def write_document(objects: dict[int, Stored], flow: Flow, budget: Budget) -> None:
    graph = _Graph(objects, Cells(flow, budget))
    root = Fields(objects[_ROOT_ID].data)
    if objects[_ROOT_ID].kind == _PAGES_DOCUMENT:
        # The body first. Headers, text boxes and tables can hang from it or from the root.
        graph.write_from(root.link(4))
        graph.write_from(_ROOT_ID)
    elif sheets := root.links(1):
        for sheet in sheets:
            name = graph.sheet_name(sheet)
            graph.cells.begin_sheet(name)
            with dispensable(flow, f"Sheet {name}"):
                graph.write_from(sheet)
    else:
        for number, slide in enumerate(graph.slides(root.link(2)), 1):
            flow.place(f"Slide {number}")
            with dispensable(flow, f"Slide {number}"):
                graph.write_slide(slide)


class _Graph:
    """A document's linked objects. It writes each object once, however many link to it."""

    def __init__(self, objects: dict[int, Stored], cells: Cells) -> None:
        self.cells = cells
        self._objects = objects
        self._seen: set[int] = set()
        self._tables = TableReader(objects, cells, self._seen)

    def sheet_name(self, sheet: int) -> str:
        stored = self._objects[sheet]
        # A form holds the fields of a sheet in its own first field.
        fields = Fields(stored.data)
        return (fields if stored.kind == _SHEET else fields.message(1)).text(1)

    def slides(self, show: int) -> Iterator[int]:
        """In the order shown. They are in a list or, in early versions, in a tree."""
        tree = Fields(self._objects[show].data).message(3)
        pending, seen = (tree.links(2) or tree.links(1))[::-1], set()
        while pending:
            if (id_ := pending.pop()) not in seen:
                seen.add(id_)
                node = Fields(self._objects[id_].data)
                pending += node.links(1)[::-1]
                yield from node.links(2)

    def write_slide(self, slide: int) -> None:
        fields = Fields(self._objects[slide].data)
        # The title, the body, the other shapes, and then the rest, such as the notes.
        for id_ in (fields.link(5), fields.link(6), *fields.links(7), slide):
            self.write_from(id_)

    def write_from(self, first: int) -> None:
        pending = [first]
        while pending:
            id_ = pending.pop()
            stored = self._objects.get(id_)
            if id_ in self._seen or stored is None:
                continue
            # Other slides and sheets have their own turn.
            if id_ != first and (stored.kind <= _SLIDE or stored.kind == _ENGINE):
                continue
            self._seen.add(id_)
            self._write(stored)
            pending += stored.links[::-1]

    def _write(self, stored: Stored) -> None:
        flow = self.cells.flow
        if stored.kind in _TEXTS:
            for paragraph in Fields(stored.data).text(3).translate(_CHARACTERS).split("\r"):
                flow.write_apart(paragraph)
        elif stored.kind == _COMMENT:
            flow.write_apart(Fields(stored.data).text(1))
        elif stored.kind == _TABLE:
            with dispensable(flow, "A table"):
                self._tables.write(Fields(stored.data))
