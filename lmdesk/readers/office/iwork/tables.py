"""The tables of Pages, Numbers and Keynote since 2013."""

import struct
from datetime import datetime
from itertools import count
from typing import NamedTuple

from lmdesk.readers.office.binary import f64, u32
from lmdesk.readers.office.cells import Cells
from lmdesk.readers.office.date_formats import iso_date
from lmdesk.readers.office.iwork.objects import Fields, Stored

EPOCH = datetime(2001, 1, 1)
_NUMBER, _TEXT, _DATE, _BOOLEAN, _DURATION, _RICH_TEXT, _MONEY = 2, 3, 5, 6, 7, 9, 10
_DECIMAL_FORMATS, _PERCENT_FORMAT, _MOST_DECIMALS = (256, 257, 258), 258, 30
_EXPONENT_BIAS = 6176
_ANY_DECIMALS = ".##########"


class _TableCell(NamedTuple):
    """A cell's value. ``text`` and ``format`` are keys in the table's lists."""

    kind: int
    number: float
    text: int
    format: int


class TableReader:
    """The reader of a document's tables.

    It adds to ``seen`` the texts that it writes, which are objects of their own.
    """

    def __init__(self, objects: dict[int, Stored], cells: Cells, seen: set[int]) -> None:
        self._objects, self._cells, self._seen = objects, cells, seen

    def write(self, table: Fields) -> None:
        store, cells = table.message(4), self._cells
        cells.flow.write_apart(table.text(8) if table.number(22) else "")
        strings = {key: entry.text(3) for key, entry in self._list(store.link(4))}
        rich = {key: self._rich_text(entry.link(9)) for key, entry in self._list(store.link(17))}
        codes = {key: _code(entry.message(6)) for key, entry in self._list(store.link(22))}
        rows = count()
        for tile in store.message(3).messages(1):
            for row in self._once(tile.link(2)).messages(5):
                cells.go_to_row(next(rows))
                for column, cell in _row(row).items():
                    cells.column = column
                    if cell.kind in (_TEXT, _RICH_TEXT):
                        texts = strings if cell.kind == _TEXT else rich
                        cells.write_repeatable(texts.get(cell.text, ""))
                    else:
                        self._write_value(cell, codes.get(cell.format, ""))
        cells.end_sheet()

    def _write_value(self, cell: _TableCell, code: str) -> None:
        if cell.kind in (_NUMBER, _MONEY):
            # Without decimals to show, Excel shows the point, and iWork does not.
            is_whole = round(cell.number * (100 if "%" in code else 1), 10) % 1 == 0
            self._cells.write_formatted(
                cell.number, code.replace(_ANY_DECIMALS, "") if is_whole else code
            )
        elif cell.kind == _DATE:
            self._cells.write_text(iso_date(EPOCH, cell.number / 86400))
        elif cell.kind == _DURATION:
            self._cells.write_formatted(cell.number / 86400, "[h]:mm:ss")
        elif cell.kind == _BOOLEAN:
            self._cells.write_boolean(cell.number > 0)

    def _list(self, id_: int) -> list[tuple[int, Fields]]:
        """A long list is in segments."""
        listing = Fields(self._objects[id_].data if id_ in self._objects else b"")
        parts = [listing, *map(self._once, listing.links(4))]
        return [(entry.number(1), entry) for part in parts for entry in part.messages(3)]

    def _rich_text(self, payload: int) -> str:
        text = Fields(self._objects[payload].data).link(1)
        self._seen.add(text)
        return " ".join(Fields(self._objects[text].data).text(3).replace("\ufffc", " ").split())

    def _once(self, id_: int) -> Fields:
        is_new = id_ not in self._seen
        self._seen.add(id_)
        return Fields(self._objects[id_].data if is_new else b"")


def _code(number_format: Fields) -> str:
    """The same format as Excel would write it. Without fixed decimals it shows what there is."""
    kind, decimals = number_format.number(1), number_format.number(2)
    if kind not in _DECIMAL_FORMATS:
        return ""
    fraction = _ANY_DECIMALS if decimals > _MOST_DECIMALS else "." * bool(decimals) + "0" * decimals
    whole = "#,##0" if number_format.number(5) else "0"
    return whole + fraction + ("%" if kind == _PERCENT_FORMAT else "")


def _row(row: Fields) -> dict[int, _TableCell]:
    """By their columns."""
    data, offsets = (row.data(6), row.data(7)) if row.data(7) else (row.data(3), row.data(4))
    unit = 4 if row.number(8) else 1
    starts = enumerate(struct.iter_unpack("<H", offsets))
    found = {column: data[unit * at : unit * at + 120] for column, (at,) in starts if at != 0xFFFF}
    return {column: _cell(one) if one[0] >= 5 else _old_cell(one) for column, one in found.items()}


def _cell(data: bytes) -> _TableCell:
    """A flag says which fields are there. They follow in the order of their flags."""
    flags, at = u32(data, 8), 12
    starts = {}
    for bit in range(15):
        if flags >> bit & 1:
            starts[bit] = at
            at += (16, 8, 8)[bit] if bit < 3 else 4
    number = next((f64(data, starts[bit]) for bit in (2, 1) if bit in starts), 0.0)
    if 0 in starts:
        # IEEE 754's decimal of 128 bits.
        bits = int.from_bytes(data[12:28], "little")
        exponent = (bits >> 113 & 0x3FFF) - _EXPONENT_BIAS
        number = float(f"{'-' * (bits >> 127)}{bits % (1 << 113)}e{exponent}")
    text = starts.get(4 if data[1] == _RICH_TEXT else 3)
    format_ = starts.get(14 if data[1] == _MONEY else 13)
    return _TableCell(
        data[1], number, u32(data, text) if text else 0, u32(data, format_) if format_ else 0
    )


def _old_cell(data: bytes) -> _TableCell:
    """Until 2019. Styles and formulas come first, then rich text, comments, and the values."""
    kind, flags = data[1 if data[0] >= 4 else 2], u32(data, 4)
    at = 12 + 4 * (flags & 0xD8E).bit_count()
    rich = u32(data, at) if flags & 0x200 else 0
    at += 4 * (flags & 0x3200).bit_count()
    text = u32(data, at) if flags & 0x10 else 0
    at += 4 * bool(flags & 0x10)
    number = f64(data, at + 8 * (flags & 0x60 == 0x60 and kind == _DATE)) if flags & 0x60 else 0.0
    return _TableCell(kind, number, rich if kind == _RICH_TEXT else text, 0)
