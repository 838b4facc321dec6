"""Excel workbooks in XML."""

import re
from functools import lru_cache

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.markup.xml_stream import Attributes, prefixed
from lmdesk.readers.office.cells import Cells
from lmdesk.readers.office.ooxml import Package
from lmdesk.readers.source import Source

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MARGINS = {page + edge for page in ("odd", "even", "first") for edge in ("Header", "Footer")}


def read(source: Source) -> Reading:
    package = Package(source)
    cells = Cells(package.flow, source.budget)
    links = package.links(package.main)
    parts = {link.kind: link.part for link in links.values()}
    found = package.archive.elements(package.main, "sheet", "workbookPr")
    cells.counts_from_1904 = any(one.attributes.get("date1904") in ("1", "true") for one in found)
    if parts.get("sharedStrings", "") in package.archive:
        package.archive.parse(parts["sharedStrings"], _SharedStrings(cells))
    if parts.get("styles", "") in package.archive:
        with dispensable(package.flow, parts["styles"]):
            _read_styles(package, parts["styles"], cells)
    for sheet in (element.attributes for element in found if element.name == "sheet"):
        name = _unescaped(sheet.get("name", ""))
        cells.begin_sheet(name)
        with dispensable(package.flow, f"Sheet {name}"):
            part = links[prefixed(sheet, "id")].part
            package.archive.parse(part, _SheetReader(cells))
            package.read_annexes(part)
        cells.end_sheet()
    return package.finish()


class _Strings:
    """A handler that gathers a string's runs, without their phonetic guides."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self._pieces: list[str] = []
        self._is_text = self._is_phonetic = False

    def start(self, name: str, attributes: Attributes) -> None:
        self._is_text = name == "v" or name == "t" or name in _MARGINS
        if name == "rPh":
            self._is_phonetic = True

    def end(self, name: str) -> None:
        self._is_text = False
        if name == "rPh":
            self._is_phonetic = False

    def data(self, text: str) -> None:
        if self._is_text and not self._is_phonetic:
            self._pieces.append(text)

    def take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        return _unescaped(text) if "_x" in text else text


class _SharedStrings(_Strings):
    def end(self, name: str) -> None:
        _Strings.end(self, name)
        if name == "si":
            self.cells.shared_strings.append(self.take())


class _SheetReader(_Strings):
    def __init__(self, cells: Cells) -> None:
        super().__init__(cells)
        self._cell: Attributes = {}
        self._rows = 0

    def start(self, name: str, attributes: Attributes) -> None:
        _Strings.start(self, name, attributes)
        if name == "c":
            self._cell = attributes
            if letters := attributes.get("r", "").rstrip("0123456789"):
                self.cells.column = _column(letters[:3])
        elif name == "row":
            self._rows += 1
            self.cells.go_to_row(self._rows)

    def end(self, name: str) -> None:
        _Strings.end(self, name)
        if name == "c":
            if value := self.take():
                self._write(value)
            self.cells.column += 1
        elif name in _MARGINS:
            self.cells.write_margin(self.take())

    def _write(self, value: str) -> None:
        kind = self._cell.get("t", "n")
        if kind == "s":
            self.cells.write_shared(int(value))
        elif kind == "b":
            self.cells.write_boolean(value in ("1", "true"))
        # Other programs write whole numbers that are longer than a float can hold.
        elif kind != "n" or (len(value) > 15 and value.isdigit()):
            self.cells.write_text(value)
        else:
            try:
                number, style = float(value), int(self._cell.get("s", "0"))
            except ValueError:
                self.cells.write_text(value)
            else:
                self.cells.write_number(number, style)


def _read_styles(package: Package, part: str, cells: Cells) -> None:
    for element in package.archive.elements(part, "numFmt", "xf"):
        number = int(element.attributes.get("numFmtId") or 0)
        if element.parent == "numFmts":
            cells.codes[number] = element.attributes.get("formatCode", "")
        elif element.parent == "cellXfs":
            cells.styles.append(number)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) % 32
    return number - 1


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
