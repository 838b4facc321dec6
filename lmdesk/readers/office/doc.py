"""Word documents from version 2 to 2003 ([MS-DOC]).

One run of characters holds the body, and after it the footnotes, the headers and footers, the
comments, the endnotes and the text boxes. So all of them are read by reading it to its end.
"""

import re
import struct
from collections.abc import Iterable, Iterator

from lmdesk.readers.budget import Budget
from lmdesk.readers.compound_file import Storage
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import LINE, PARAGRAPH, TAB, WORD_END, Flow
from lmdesk.readers.office import embedded, impostors
from lmdesk.readers.office.binary import exactly, title_and_codec, u16, u32, wide
from lmdesk.readers.office.doc_text import Piece, pieces, split_by_style, styled_ranges
from lmdesk.readers.office.note_marks import write_raised
from lmdesk.readers.plain.encodings import detect_encoding
from lmdesk.readers.source import Source

_WORD_2 = (b"\xdb\xa5", b"\x9b\xa5")
_FIRST_UNICODE_VERSION = 106
_IS_IN_PIECES, _IS_ENCRYPTED, _HAS_SECOND_TABLE, _IS_WIDE = 0x4, 0x100, 0x200, 0x1000
# Where the header says where these tables are.
_STYLES, _PIECES, _WORD_6_PIECES, _WORD_2_PIECES = 0xFA, 0x1A2, 0x160, 0x11E
_FIELD, _RESULT, _FIELD_END = "\x13", "\x14", "\x15"
# A cell ends with \x07, and a row with another. \x02 is a note's mark.
_GAPS = {"\r": PARAGRAPH, "\x0c": PARAGRAPH, "\x0b": LINE, "\x0e": LINE, "\x07\x07": LINE}
_GAPS |= {"\x07": TAB, "\t": TAB, "\x02": WORD_END, "\x01": WORD_END}
_CONTROL = re.compile(r"(\x07\x07|[\0-\x1d\x1f])")

# Some text, and its style.
_Runs = Iterable[tuple[str, str]]


def read(source: Source) -> Reading:
    flow = Flow()
    if source.head.startswith(_WORD_2):
        _write(_old_runs(source.content(), None, source.budget), flow)
        return flow.finish()
    if impostors.is_impostor(source):
        return impostors.read(source)
    storage = Storage.of(source)
    data = storage.stream("WordDocument")
    title, codec = title_and_codec(storage)
    if u16(data, 2) < _FIRST_UNICODE_VERSION:
        _write(_old_runs(data, codec, source.budget), flow)
    else:
        _write(_runs(data, storage), flow)
    if "ObjectPool" in storage:
        embedded.write_objects(flow, storage.storage("ObjectPool").storages())
    return flow.finish_with_property(title, source.name)


def _flags(data: bytes) -> int:
    if u16(data, 10) & _IS_ENCRYPTED:
        raise UnreadableFileError.password()
    return u16(data, 10)


def _runs(data: bytes, storage: Storage) -> Iterator[tuple[str, str]]:
    tables = storage.stream("1Table" if _flags(data) & _HAS_SECOND_TABLE else "0Table")
    try:
        ranges = styled_ranges(data, exactly(tables, *struct.unpack_from("<II", data, _STYLES)))
    except (struct.error, UnreadableFileError):
        ranges = []
    for piece in pieces(exactly(tables, *struct.unpack_from("<II", data, _PIECES)), None):
        # Every piece can point to the same bytes.
        storage.source.budget.spend(max(0, piece.length))
        for start, end, style in split_by_style(piece, ranges):
            text = exactly(data, start, end - start)
            yield wide(text) if piece.width == 2 else text.decode("cp1252", "replace"), style


def _old_runs(data: bytes, codec: str | None, budget: Budget) -> _Runs:
    flags = _flags(data)
    start, end = struct.unpack_from("<II", data, 24)
    width = 2 if flags & _IS_WIDE else 1
    found: Iterable[Piece] = [Piece(start, (end - start) // width, width)]
    if flags & _IS_IN_PIECES:
        at = _WORD_2_PIECES if data.startswith(_WORD_2) else _WORD_6_PIECES
        found = pieces(exactly(data, u32(data, at), u16(data, at + 4)), width)
    text = bytearray()
    for piece in found:
        budget.spend(max(0, piece.length))
        text += exactly(data, piece.offset, piece.length * width)
    codec = "utf-16-le" if width == 2 else _old_codec(bytes(text), codec)
    return [(text.decode(codec, "replace"), "")]


def _old_codec(text: bytes, declared: str | None) -> str:
    """Each font has its own code page, and most often that is the writer's."""
    if declared and declared != "cp1252" and not declared.startswith("utf"):
        return declared
    return detect_encoding(re.sub(rb"[\0-\x1f]", b" ", text)) or "cp1252"


def _write(runs: _Runs, flow: Flow) -> None:
    # For each open field, whether this is its instruction, which is not shown.
    fields: list[bool] = []
    instructions = 0
    for text, style in runs:
        if style == "deleted":
            flow.begin_aside()
        for at, piece in enumerate(_CONTROL.split(text)):
            if piece == _FIELD:
                fields.append(True)
                instructions += 1
            elif piece in (_RESULT, _FIELD_END) and fields:
                instructions -= fields.pop()
                if piece == _RESULT:
                    fields.append(False)
            elif instructions:
                continue
            elif at % 2:
                flow.gap(_GAPS.get(piece, ""))
            elif style == "raised":
                write_raised(flow, piece)
            else:
                flow.write(piece.replace("\x1e", "-"))
        if style == "deleted":
            flow.end_aside()
