"""Excel workbooks from version 2 to 2003 ([MS-XLS])."""

import struct
from bisect import insort
from collections.abc import Callable
from operator import itemgetter

from lmdesk.readers.compound_file import Storage
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.office import embedded, impostors
from lmdesk.readers.office.biff import BiffRecord, StringCursor, decrypted, records
from lmdesk.readers.office.binary import f64, title_and_codec, u16, u32
from lmdesk.readers.office.cells import Cells, packed_number
from lmdesk.readers.plain.encodings import codec_of_page
from lmdesk.readers.source import Source

# The record that begins the workbook, a sheet or a chart, and the version that has it.
_BEGINNINGS = {0x009: 2, 0x209: 3, 0x409: 4, 0x809: 5}
_END = 0x0A
_UNICODE_VERSION, _GRAPH_VERSION = 0x600, 0x680
_MACROS = _TEXT_BOX = 6


def read(source: Source) -> Reading:
    # Until version 5 the records stood in the file by themselves.
    if source.head[:4] in (b"\t\0\4\0", b"\t\2\6\0", b"\t\4\6\0", b"\t\b\b\0", b"\t\b\x10\0"):
        return _WorkbookReader(source).read(source.content()).finish()
    if impostors.is_impostor(source):
        return impostors.read(source)
    storage = Storage.of(source)
    flow = _WorkbookReader(source).read(
        storage.stream("Workbook" if "Workbook" in storage else "Book")
    )
    embedded.write_objects(flow, [one for one in storage.storages() if one.name.startswith("MBD")])
    return flow.finish_with_property(title_and_codec(storage)[0], source.name)


class _WorkbookReader:
    """The reader of a workbook.

    It takes the records in order: the workbook's own, and then those of each sheet.
    """

    def __init__(self, source: Source) -> None:
        self._flow = Flow()
        self._cells = Cells(self._flow, source.budget)
        self._version = self._depth = 0
        self._codec = "cp1252"
        self._handlers = _HANDLERS
        # Where each sheet that is still to come begins, and its name.
        self._sheets: list[tuple[int, str]] = []
        self._part = "The workbook"
        self._broken_parts: set[str] = set()

    def read(self, data: bytes) -> Flow:
        for record in records(decrypted(data)):
            if record.kind in _BEGINNINGS:
                self._begin(record)
            elif not self._version:
                break
            elif record.kind == _END:
                self._depth = max(0, self._depth - 1)
                self._cells.end_sheet()
                if not self._depth and not self._sheets:
                    return self._flow
            elif handler := self._handlers.get(record.kind):
                try:
                    handler(self, record)
                except (struct.error, IndexError, UnreadableFileError) as error:
                    self._note_damage(error)
        self._cells.end_sheet()
        self._flow.skipped.append(UnreadableFileError.cut_short().of_part(self._part))
        return self._flow

    def _note_damage(self, error: Exception) -> None:
        """A broken record costs only itself, and a sheet is reported once."""
        if isinstance(error, UnreadableFileError) and error.reason != "damaged":
            raise error
        if self._part not in self._broken_parts:
            self._broken_parts.add(self._part)
            problem = UnreadableFileError("damaged", "Some of it cannot be read.")
            self._flow.skipped.append(problem.of_part(self._part))

    def _begin(self, record: BiffRecord) -> None:
        if not self._version:
            self._version = _BEGINNINGS[record.kind]
            if self._version == 5 and u16(record.body) >= _UNICODE_VERSION:
                self._version = 8
                if u16(record.body) == _GRAPH_VERSION:
                    self._handlers = _GRAPH_HANDLERS
        # A chart within a sheet has a beginning too, and some writers give wrong offsets.
        elif self._sheets and (not self._depth or record.offset == self._sheets[0][0]):
            _, name = self._sheets.pop(0)
            self._cells.begin_sheet(name)
            self._part, self._depth = f"Sheet {name}", 0
        self._depth += 1

    def _string(self, record: BiffRecord, at: int, old_length_bytes: int = 2) -> str:
        if self._version == 8:
            return StringCursor(record.body, at, record.rest).string()
        start = at + old_length_bytes
        return self._decoded(record.body, start, int.from_bytes(record.body[at:start], "little"))

    def _short_string(self, record: BiffRecord, at: int) -> str:
        if self._version == 8:
            return StringCursor(record.body, at, record.rest).string(1)
        return self._string(record, at, 1)

    def _decoded(self, body: bytes, at: int, length: int) -> str:
        return body[at : at + length].decode(self._codec, "replace")

    def code_page(self, record: BiffRecord) -> None:
        page = u16(record.body)
        if page != 1200:
            self._codec = codec_of_page(10000 if page == 0x8000 else page) or self._codec

    def date_system(self, record: BiffRecord) -> None:
        self._cells.counts_from_1904 = bool(record.body[0])

    def number_format(self, record: BiffRecord) -> None:
        number = u16(record.body) if self._version >= 5 else len(self._cells.codes)
        self._cells.codes[number] = self._string(record, 2 if record.kind == 0x41E else 0, 1)

    def style(self, record: BiffRecord) -> None:
        self._cells.styles.append(u16(record.body, 2) if self._version >= 5 else record.body[1])

    def sheet(self, record: BiffRecord) -> None:
        body = record.body
        # A module of macros has no records.
        if self._version >= 5 and body[5] != _MACROS:
            insort(self._sheets, (u32(body), self._short_string(record, 6)), key=itemgetter(0))

    def shared_strings(self, record: BiffRecord) -> None:
        cursor, strings = StringCursor(record.body, 8, record.rest), self._cells.shared_strings
        count = u32(record.body, 4)
        while len(strings) < count and cursor.has_more():
            strings.append(cursor.string())

    def _cell(self, record: BiffRecord) -> tuple[int, int]:
        """Goes to the cell's row. Gives its style, and where its value is."""
        self._cells.go_to_row(u16(record.body))
        self._cells.column = u16(record.body, 2)
        return (-1, 7) if record.kind < 6 or self._version == 2 else (u16(record.body, 4), 6)

    def shared_text(self, record: BiffRecord) -> None:
        self._cell(record)
        self._cells.write_shared(u32(record.body, 6))

    def text(self, record: BiffRecord) -> None:
        _, at = self._cell(record)
        self._cells.write_text(self._string(record, at, 8 - at))

    def number(self, record: BiffRecord) -> None:
        style, at = self._cell(record)
        value = float(u16(record.body, at)) if record.kind == 2 else f64(record.body, at)
        self._cells.write_number(value, style)

    def packed_numbers(self, record: BiffRecord) -> None:
        self._cell(record)
        for at in range(4, len(record.body) - 5, 6):
            style, packed = struct.unpack_from("<HI", record.body, at)
            self._cells.write_number(packed_number(packed), style)
            self._cells.column += 1

    def boolean(self, record: BiffRecord) -> None:
        _, at = self._cell(record)
        is_error = record.body[at + 1]
        if not is_error:
            self._cells.write_boolean(record.body[at])

    def formula(self, record: BiffRecord) -> None:
        style, at = self._cell(record)
        if u16(record.body, at + 6) != 0xFFFF:
            self._cells.write_number(f64(record.body, at), style)
        elif record.body[at] == 1:
            self._cells.write_boolean(record.body[at + 2])

    def formula_text(self, record: BiffRecord) -> None:
        self._cells.write_text(self._string(record, 0, 1 if record.kind == 7 else 2))

    def margin(self, record: BiffRecord) -> None:
        if record.body:
            self._cells.write_margin(self._string(record, 0, 1))

    def other_margins(self, record: BiffRecord) -> None:
        """Those of even pages, and of the first."""
        cursor = StringCursor(record.body, 38, record.rest)
        for length in struct.unpack_from("<4H", record.body.ljust(38, b"\0"), 30):
            if length:
                self._cells.write_margin(cursor.string())

    def text_object(self, record: BiffRecord) -> None:
        """A text box, a comment or a button."""
        if record.rest:
            text = StringCursor(b"", 0, record.rest).characters(u16(record.body, 10))
            self._cells.write_note(text)

    def old_object(self, record: BiffRecord) -> None:
        body = record.body
        if self._version == 5 and u16(body, 4) == _TEXT_BOX:
            # After the fixed fields come its name and its macro, each padded to an even size.
            sizes = (1 + body[70] if u16(body, 30) else 0, u16(body, 26))
            at = 70 + sum(size + size % 2 for size in sizes)
            self._cells.write_note(self._decoded(body + b"".join(record.rest), at, u16(body, 44)))

    def old_comment(self, record: BiffRecord) -> None:
        if self._version < 8:
            self._cells.write_note(self._string(record, 4))

    def chart_label(self, record: BiffRecord) -> None:
        self._cells.write_note(self._short_string(record, 2))

    def graph_label(self, record: BiffRecord) -> None:
        self._cells.write_note(self._short_string(record, 7))


_HANDLERS: dict[int, Callable[[_WorkbookReader, BiffRecord], None]] = {
    kind: handler
    for handler, kinds in (
        (_WorkbookReader.code_page, [0x42]),
        (_WorkbookReader.date_system, [0x22]),
        (_WorkbookReader.number_format, [0x1E, 0x41E]),
        (_WorkbookReader.style, [0xE0, 0x243, 0x443]),
        (_WorkbookReader.sheet, [0x85]),
        (_WorkbookReader.shared_strings, [0xFC]),
        (_WorkbookReader.shared_text, [0xFD]),
        (_WorkbookReader.text, [0x04, 0x204, 0xD6]),
        (_WorkbookReader.number, [0x02, 0x03, 0x203]),
        (_WorkbookReader.packed_numbers, [0x27E, 0xBD]),
        (_WorkbookReader.boolean, [0x05, 0x205]),
        (_WorkbookReader.formula, [0x06, 0x206, 0x406]),
        (_WorkbookReader.formula_text, [0x07, 0x207]),
        (_WorkbookReader.margin, [0x14, 0x15]),
        (_WorkbookReader.other_margins, [0x89C]),
        (_WorkbookReader.text_object, [0x1B6]),
        (_WorkbookReader.old_object, [0x5D]),
        (_WorkbookReader.old_comment, [0x1C]),
        (_WorkbookReader.chart_label, [0x100D]),
    )
    for kind in kinds
}
# An embedded chart from Microsoft Graph is a workbook whose cells are laid out otherwise.
_GRAPH_HANDLERS = {0x100D: _HANDLERS[0x100D], 0x204: _WorkbookReader.graph_label}
