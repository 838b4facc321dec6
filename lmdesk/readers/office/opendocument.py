"""OpenDocument texts, spreadsheets, presentations and drawings."""

import re
from dataclasses import replace

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import LINE, PARAGRAPH, SPACE, TAB, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, prefixed
from lmdesk.readers.office import embedded
from lmdesk.readers.office.cells import MOST_EMPTY_CELLS
from lmdesk.readers.office.note_marks import write_raised
from lmdesk.readers.source import Source

_MANIFEST = "META-INF/manifest.xml"
_BLOCKS = ("p", "h", "header-decl", "footer-decl")
_RULES = Rules(
    text=frozenset({*_BLOCKS, "desc"}),
    gaps=dict.fromkeys((*_BLOCKS, "desc"), PARAGRAPH)
    | {"line-break": LINE, "tab": TAB, "s": SPACE},
    skipped=frozenset(
        {"binary-data", "note-citation", "change-info", "script", "scripts", "date-string"}
        | {"page-number", "page-count", "sheet-name", "number", "creator-initials"}
    ),
    asides=frozenset(
        {"note", "annotation", "tracked-changes", "ruby-text", "frame", "g"}
        | {"custom-shape", "rect", "ellipse", "line", "connector", "caption", "polygon", "path"}
    ),
    collapses_space=True,
)
_CELL_RULES = replace(_RULES, gaps={**_RULES.gaps, "p": SPACE, "line-break": SPACE, "tab": SPACE})
_RAISED = re.compile("super|[1-9]")
_CELLS = ("table-cell", "covered-table-cell")
_MARGINS = {edge + page for edge in ("header", "footer") for page in ("", "-left", "-first")}


def read(source: Source) -> Reading:
    archive = Archive(source)
    if _MANIFEST in archive and archive.elements(_MANIFEST, "encryption-data"):
        raise UnreadableFileError.password()
    flow = Flow()
    content = _Content(flow, archive)
    # A template may have styles alone.
    if "content.xml" in archive or "styles.xml" not in archive:
        archive.parse("content.xml", content)
    if "styles.xml" in archive:
        margins = Flow()
        with dispensable(flow, "styles.xml"):
            archive.parse("styles.xml", _Margins(margins))
        if text := margins.text():
            if content.kind == "spreadsheet":
                flow.place("Headers and footers")
            # Each page style has a copy of its own.
            flow.write_apart(PARAGRAPH.join(dict.fromkeys(text.split(PARAGRAPH))))
    embedded.write_objects(flow, embedded.members(archive, content.objects, flow))
    return flow.finish_with_property(archive.title("meta.xml", flow), source.name)


class _OpenDocumentText(TextHandler):
    _previous = ""

    def skips(self, name: str, attributes: Attributes) -> bool:
        # A comment opens with its author and date, which elsewhere are fields of the text.
        if self._previous == "annotation" and name in ("creator", "date"):
            return True
        self._previous = name
        return name in self.rules.skipped


class _Margins(_OpenDocumentText):
    """The headers and footers of the page styles, without a master slide's prompts."""

    def __init__(self, flow: Flow) -> None:
        super().__init__(flow, _RULES)
        self._is_in_margin = False

    def enter(self, name: str, attributes: Attributes) -> None:
        if name in _MARGINS:
            self._is_in_margin = prefixed(attributes, "display") != "false"
        super().enter(name, attributes)

    def leave(self, name: str) -> None:
        self._is_in_margin &= name not in _MARGINS
        super().leave(name)

    def data(self, text: str) -> None:
        if self._is_in_margin:
            super().data(text)


class _Content(_OpenDocumentText):
    def __init__(self, flow: Flow, archive: Archive) -> None:
        super().__init__(flow, _RULES)
        self.kind = ""
        self.objects: list[str] = []
        self._style = ""
        self._raised_styles: set[str] = set()
        self._is_raised = False
        self._archive = archive
        self._pages = self._open_tables = self._empty_cells = 0
        self._is_cell_empty = True
        # For each open row or cell of a sheet: its repeats, and the flow around it.
        self._repeated: list[tuple[int, Flow]] = []

    def enter(self, name: str, attributes: Attributes) -> None:
        if self.kind in ("", "body"):
            # The first element in the body tells the kind of document.
            self.kind = name if self.kind or name == "body" else ""
            self.rules = _CELL_RULES if self.kind == "spreadsheet" else _RULES
            self._note_style(name, attributes)
        elif name == "span":
            self._is_raised = prefixed(attributes, "style-name") in self._raised_styles
        elif name == "object-ole":
            if (part := resolve("", prefixed(attributes, "href"))) in self._archive:
                self.objects.append(part)
        elif name == "object":
            self._read_object(resolve("", prefixed(attributes, "href") + "/content.xml"))
        elif self.kind == "spreadsheet":
            self._enter_sheet(name, attributes)
        elif name == "page" and self.kind != "text":
            self._pages += 1
            self.flow.place(f"{'Slide' if self.kind == 'presentation' else 'Page'} {self._pages}")
        super().enter(name, attributes)

    def leave(self, name: str) -> None:
        super().leave(name)
        self._is_raised = False
        if self.kind == "spreadsheet":
            if name == "table":
                self._open_tables -= 1
            elif name == "table-row":
                self._repeat(LINE)
            elif name in _CELLS:
                self._repeat(TAB)

    def write(self, text: str) -> None:
        if self._empty_cells and self._repeated:
            # A tab for each column crossed, as in the other workbooks.
            self._repeated[-1][1].write(TAB * min(self._empty_cells, MOST_EMPTY_CELLS))
        self._empty_cells, self._is_cell_empty = 0, False
        if self._is_raised:
            write_raised(self.flow, text)
        else:
            self.flow.write_collapsed(text)

    def _note_style(self, name: str, attributes: Attributes) -> None:
        if name == "style":
            self._style = prefixed(attributes, "name")
        elif name == "text-properties" and _RAISED.match(prefixed(attributes, "text-position")):
            self._raised_styles.add(self._style)

    def _read_object(self, part: str) -> None:
        """A chart or a table, which is a document of its own within the archive."""
        if part in self._archive and part != "content.xml":
            inner = Flow()
            with dispensable(inner, part):
                self._archive.parse(part, _OpenDocumentText(inner, _RULES))
            self.flow.write_aside(inner.text())
            self.flow.skipped += inner.skipped

    def _enter_sheet(self, name: str, attributes: Attributes) -> None:
        if name == "table":
            self._open_tables += 1
            if self._open_tables == 1 and (sheet := prefixed(attributes, "name")):
                self.flow.place(f"Sheet {sheet}")
                self.flow.write_apart(sheet)
        elif name == "table-row" or name in _CELLS:
            counted = "number-rows-repeated" if name == "table-row" else "number-columns-repeated"
            count = prefixed(attributes, counted)
            repeats = int(count) if count.isdecimal() else 1
            self._repeated.append((repeats, self.flow))
            self._is_cell_empty = True
            if repeats > 1:
                self.flow = Flow()

    def _repeat(self, gap: str) -> None:
        repeats, outer = self._repeated.pop()
        # A million empty rows end many a sheet, and cost nothing.
        if repeats > 1 and (text := self.flow.text()):
            self._archive.source.budget.spend(repeats * (len(text) + 1))
            outer.write(gap.join([text] * repeats))
        is_empty_cell = gap == TAB and self._is_cell_empty
        self._empty_cells = self._empty_cells + repeats if is_empty_cell else 0
        self.flow = outer
        outer.gap(gap)
