"""Excel's binary workbooks ([MS-XLSB]): the package of an XLSX, with records in place of XML."""

from collections.abc import Iterator

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.office.binary import exactly, f64, u16, u32, varint, wide
from lmdesk.readers.office.cells import Cells, packed_number
from lmdesk.readers.office.ooxml import Package
from lmdesk.readers.source import Source

_ROW, _SHARED_STRING, _FORMAT, _STYLE = 0, 19, 44, 47
_SETTINGS, _SHEET, _MARGINS, _CELL_STYLES = 153, 156, 479, 617
_COMMENTED_CELL, _COMMENT = 635, 637
# Cells. Where there are two kinds, the second is the result of a formula.
_PACKED, _BOOLEANS, _NUMBERS, _TEXTS, _SHARED, _RICH_TEXT = 2, (4, 10), (5, 9), (6, 8), 7, 62
# The first seven kinds again, without the column.
_SHORT_CELLS = range(12, 19)
_NO_STRING = 0xFFFFFFFF


def read(source: Source) -> Reading:
    package = _BinaryPackage(source)
    cells = Cells(package.flow, source.budget)
    links = package.links(package.main)
    parts = {link.kind: link.part for link in links.values()}
    if parts.get("sharedStrings", "") in package.archive:
        found = package.records(parts["sharedStrings"])
        cells.shared_strings = [_string(body, 1) for kind, body in found if kind == _SHARED_STRING]
    if parts.get("styles", "") in package.archive:
        with dispensable(package.flow, parts["styles"]):
            _read_styles(package.records(parts["styles"]), cells)
    for kind, body in package.records(package.main):
        if kind == _SETTINGS:
            cells.counts_from_1904 = bool(body[0] & 1)
        elif kind == _SHEET:
            # A draft of the format had one more field before the link.
            at = 8 if u16(body, 12) > 32 else 12
            link, name = _strings(body, at, 2)
            cells.begin_sheet(name)
            with dispensable(package.flow, f"Sheet {name}"):
                cells.comments = package.comments(links[link].part)
                _read_sheet(package.records(links[link].part), cells)
                package.read_annexes(links[link].part)
            cells.end_sheet()
    return package.finish()


class _BinaryPackage(Package):
    """A package whose comments are records too. Drawings and charts are still XML."""

    def records(self, part: str) -> Iterator[tuple[int, bytes]]:
        data, at = self.archive.content(part), 0
        while at < len(data):
            kind, at = varint(data, at)
            size, at = varint(data, at)
            yield kind, exactly(data, at, size)
            at += size

    def read_text(self, part: str) -> None:
        if not part.lower().endswith(".bin"):
            super().read_text(part)

    def comments(self, sheet: str) -> dict[tuple[int, int], str]:
        found, cell = {}, (0, 0)
        for link in (link for link in self.links(sheet).values() if link.kind == "comments"):
            with dispensable(self.flow, link.part):
                for kind, body in self.records(link.part):
                    if kind == _COMMENTED_CELL:
                        cell = u32(body, 4), u32(body, 12)
                    elif kind == _COMMENT:
                        found[cell] = _string(body, 1)
        return found


def _read_styles(records: Iterator[tuple[int, bytes]], cells: Cells) -> None:
    is_for_cells = False
    for kind, body in records:
        is_for_cells |= kind == _CELL_STYLES
        if kind == _FORMAT:
            cells.codes[u16(body)] = _string(body, 2)
        elif kind == _STYLE and is_for_cells:
            cells.styles.append(u16(body, 2))


def _read_sheet(records: Iterator[tuple[int, bytes]], cells: Cells) -> None:
    for kind, body in records:
        if kind in _SHORT_CELLS:
            kind, body = kind - 11, bytes(4) + body
            cells.column += 1
        elif _ROW < kind < _SHORT_CELLS[0] or kind == _RICH_TEXT:
            cells.column = u32(body)
        if kind == _ROW:
            cells.go_to_row(u32(body))
        elif kind == _SHARED:
            cells.write_shared(u32(body, 8))
        elif kind == _PACKED or kind in _NUMBERS:
            value = packed_number(u32(body, 8)) if kind == _PACKED else f64(body, 8)
            cells.write_number(value, u32(body, 4) & 0xFFFFFF)
        elif kind in _TEXTS or kind == _RICH_TEXT:
            cells.write_text(_string(body, 9 if kind == _RICH_TEXT else 8))
        elif kind in _BOOLEANS:
            cells.write_boolean(body[8])
        elif kind == _MARGINS:
            for margin in _strings(body, 2, 6):
                cells.write_margin(margin)


def _string(body: bytes, at: int) -> str:
    return next(_strings(body, at, 1))


def _strings(body: bytes, at: int, count: int) -> Iterator[str]:
    for _ in range(count):
        size = 0 if u32(body, at) == _NO_STRING else 2 * u32(body, at)
        yield wide(exactly(body, at + 4, size))
        at += 4 + size
