"""OpenDocument texts, spreadsheets, presentations and drawings."""

from dataclasses import replace

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import LINE, PARAGRAPH, SPACE, TAB, Flow
from lmdesk.readers.markup.xml_stream import Attributes, Rules, TextHandler, prefixed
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
_CELL_RULES = replace(_RULES, gaps={**_RULES.gaps, "p": SPACE})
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
    return flow.finish_with_property(archive.title("meta.xml", flow), source.name)


class _Text(TextHandler):
    _previous = ""

    def skips(self, name: str, attributes: Attributes) -> bool:
        # A comment opens with its author and date, which elsewhere are fields of the text.
        if self._previous == "annotation" and name in ("creator", "date"):
            return True
        self._previous = name
        return name in self.rules.skipped


class _Margins(_Text):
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


class _Content(_Text):
    def __init__(self, flow: Flow, archive: Archive) -> None:
        super().__init__(flow, _RULES)
        self.kind = ""
        self._archive = archive
        self._pages = self._open_tables = 0
        # For each open row or cell of a sheet: its repeats, and the flow around it.
        self._repeated: list[tuple[int, Flow]] = []

    def enter(self, name: str, attributes: Attributes) -> None:
        if self.kind in ("", "body"):
            # The first element in the body tells the kind of document.
            self.kind = name if self.kind or name == "body" else ""
            self.rules = _CELL_RULES if self.kind == "spreadsheet" else _RULES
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
        if self.kind == "spreadsheet":
            if name == "table":
                self._open_tables -= 1
            elif name == "table-row":
                self._repeat(LINE)
            elif name in _CELLS:
                self._repeat(TAB)

    def _read_object(self, part: str) -> None:
        """A chart or a table, which is a document of its own within the archive."""
        if part in self._archive and part != "content.xml":
            inner = Flow()
            with dispensable(inner, part):
                self._archive.parse(part, _Text(inner, _RULES))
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
            if repeats > 1:
                self.flow = Flow()

    def _repeat(self, gap: str) -> None:
        repeats, outer = self._repeated.pop()
        # A million empty rows end many a sheet, and cost nothing.
        if repeats > 1 and (text := self.flow.text()):
            self._archive.source.budget.spend(repeats * (len(text) + 1))
            outer.write_apart((text + gap) * repeats, gap)
        self.flow = outer
        outer.gap(gap)
