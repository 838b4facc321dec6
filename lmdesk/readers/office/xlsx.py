"""Excel workbooks."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.flow import LINE, TAB
from lmdesk.readers.markup.xml_stream import Attributes, prefixed
from lmdesk.readers.office.ooxml import Package
from lmdesk.readers.source import Source

_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_MARGINS = {page + edge for page in ("odd", "even", "first") for edge in ("Header", "Footer")}
# In a header: the font, size, colour, section or field.
_MARGIN_CODE = re.compile(r'&(?:"[^"]{0,200}"|\d+|K[0-9A-Fa-f+-]{6}|[A-Za-z])')
_BUILT_IN_DATES = {str(number) for number in (*range(14, 23), *range(27, 37), 45, 47)}
# In a number format: quoted and escaped text, colours and locales.
_FORMAT_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\[\]]*\]')
_DATE_CODE = re.compile("[dy]|h+:m|mmm", re.IGNORECASE)


def read(source: Source) -> Reading:
    package = Package(source)
    links = package.links(package.main)
    parts = {link.kind: link.part for link in links.values()}
    found = package.archive.elements(package.main, "sheet", "workbookPr")
    is_1904 = any(element.attributes.get("date1904") in ("1", "true") for element in found)
    # Day 0 of the usual system is a day early, to make up for a leap day that 1900 did not have.
    epoch = datetime(1904, 1, 1) if is_1904 else datetime(1899, 12, 30)
    shared = _SharedStrings()
    if parts.get("sharedStrings", "") in package.archive:
        package.archive.parse(parts["sharedStrings"], shared)
    date_styles: set[str] = set()
    if parts.get("styles", "") in package.archive:
        with dispensable(package.flow, parts["styles"]):
            date_styles = _date_styles(package, parts["styles"])
    for sheet in (element.attributes for element in found if element.name == "sheet"):
        name = _unescaped(sheet.get("name", ""))
        package.flow.place(f"Sheet {name}")
        package.flow.write_apart(name)
        with dispensable(package.flow, f"Sheet {name}"):
            part = links[prefixed(sheet, "id")].part
            package.archive.parse(part, _Sheet(package, shared.strings, date_styles, epoch))
            package.read_annexes(part)
    return package.finish()


class _Strings:
    """Gathers a string's runs, without their phonetic guides."""

    def __init__(self) -> None:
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
    def __init__(self) -> None:
        super().__init__()
        self.strings: list[str] = []

    def end(self, name: str) -> None:
        _Strings.end(self, name)
        if name == "si":
            self.strings.append(self.take())


class _Sheet(_Strings):
    def __init__(
        self, package: Package, shared: list[str], date_styles: set[str], epoch: datetime
    ) -> None:
        super().__init__()
        self._flow = package.flow
        self._budget = package.archive.source.budget
        self._shared = shared
        self._date_styles = date_styles
        self._epoch = epoch
        self._cell: Attributes = {}

    def start(self, name: str, attributes: Attributes) -> None:
        _Strings.start(self, name, attributes)
        if name == "c":
            self._cell = attributes

    def end(self, name: str) -> None:
        _Strings.end(self, name)
        if name == "c":
            if value := self.take():
                self._flow.write_apart(self._shown(value), TAB)
        elif name == "row":
            self._flow.gap(LINE)
        elif name in _MARGINS:
            pieces = (_MARGIN_CODE.sub(" ", piece) for piece in self.take().split("&&"))
            self._flow.write_apart("&".join(pieces))

    def _shown(self, value: str) -> str:
        kind = self._cell.get("t", "n")
        if kind == "s":
            text = self._shared[int(value)]
            # One long string can fill every cell.
            self._budget.spend(len(text))
            return text
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind == "n":
            with suppress(ValueError, OverflowError):
                if self._cell.get("s", "0") in self._date_styles:
                    return _date(self._epoch, float(value))
                # Excel stores 17 digits and shows 15: 0.1 is stored as 0.10000000000000001.
                return value if value.isdigit() else f"{float(value):.15g}"
        return value


def _date_styles(package: Package, part: str) -> set[str]:
    """The numbers of the cell styles that show a date or a time."""
    found = package.archive.elements(part, "numFmt", "xf")
    is_date = dict.fromkeys(_BUILT_IN_DATES, True)
    for custom in (element.attributes for element in found if element.parent == "numFmts"):
        codes = _FORMAT_LITERAL.sub("", custom.get("formatCode", "")[:255])
        is_date[custom.get("numFmtId", "")] = bool(_DATE_CODE.search(codes))
    styles = (element.attributes for element in found if element.parent == "cellXfs")
    return {str(at) for at, style in enumerate(styles) if is_date.get(style.get("numFmtId", "0"))}


def _date(epoch: datetime, days: float) -> str:
    moment = epoch + timedelta(seconds=round(days * 86400))
    if 0 <= days < 1:
        return moment.time().isoformat().removesuffix(":00")
    return moment.isoformat(" ").removesuffix(":00").removesuffix(" 00:00")


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
