"""The records and strings of an Excel workbook from before 2007 ([MS-XLS], 2.1.4 and 2.5.293)."""

import struct
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.office.binary import exactly, u16, u32, wide
from lmdesk.readers.office.default_password import EXCEL_PASSWORD, Rc4Key

_HEADER = struct.Struct("<HH")
_CONTINUE, _PASSWORD = 0x3C, 0x2F
_RC4, _BLOCK = 1, 1024
# Never encrypted: a record's header, a beginning, and the offset of a sheet.
_CLEAR_BYTES = {0x809: 20, 0x85: 4}
_IS_WIDE, _HAS_PHONETICS, _HAS_RUNS = 1, 4, 8


class BiffRecord(NamedTuple):
    """A record of a workbook. ``rest`` is the bodies of the records that continue it."""

    offset: int
    kind: int
    body: bytes
    rest: list[bytes]


def records(data: bytes) -> Iterator[BiffRecord]:
    """Those that are whole. The caller knows by the last one whether any are missing."""
    at, held = 0, None
    while at + 4 <= len(data):
        kind, size = _HEADER.unpack_from(data, at)
        body = data[at + 4 : at + 4 + size]
        if len(body) < size:
            break
        if held and kind == _CONTINUE:
            held.rest.append(body)
        else:
            if held:
                yield held
            held = BiffRecord(at, kind, body, [])
        at += 4 + size
    if held:
        yield held


def decrypted(data: bytes) -> bytes:
    """The records, if they need no password. The one that would say so is the second or third."""
    lock = next((one for one in islice(records(data), 4) if one.kind == _PASSWORD), None)
    if lock is None:
        return data
    if len(lock.body) < 54 or u16(lock.body) != _RC4:
        raise UnreadableFileError.password()
    key = Rc4Key(lock.body[2:], EXCEL_PASSWORD)
    blocks = enumerate(range(0, len(data), _BLOCK))
    plain = bytearray().join(key.decrypt(data[at : at + _BLOCK], number) for number, at in blocks)
    at = 0
    while at + 4 <= len(data):
        kind, size = _HEADER.unpack_from(data, at)
        clear = 4 + min(size, _CLEAR_BYTES.get(kind, 0))
        plain[at : at + clear] = data[at : at + clear]
        at += 4 + size
    return bytes(plain)


class StringCursor:
    """A place in a record.

    It reads Unicode strings across continued records, at each of which their width can change.
    """

    def __init__(self, body: bytes, at: int, rest: list[bytes]) -> None:
        self._body, self._at = body, at
        self._rest = rest[::-1]

    def has_more(self) -> bool:
        return self._at < len(self._body) or any(self._rest)

    def string(self, length_bytes: int = 2) -> str:
        length = int.from_bytes(self._take(length_bytes), "little")
        flags = self._take(1)[0] if length or self.has_more() else 0
        runs = u16(self._take(2)) if flags & _HAS_RUNS else 0
        phonetics = u32(self._take(4)) if flags & _HAS_PHONETICS else 0
        text = self.characters(length, flags)
        if runs or phonetics:
            self._take(4 * runs + phonetics)
        return text

    def characters(self, length: int, flags: int = 0) -> str:
        units = b""
        while True:
            width = 2 if flags & _IS_WIDE else 1
            count = min(length - len(units) // 2, (len(self._body) - self._at) // width)
            piece = exactly(self._body, self._at, count * width)
            self._at += len(piece)
            units += piece if width == 2 else piece.decode("latin-1").encode("utf-16-le")
            if len(units) == 2 * length:
                return wide(units)
            self._continue()
            flags = self._take(1)[0]

    def _take(self, size: int) -> bytes:
        taken = b""
        while True:
            piece = self._body[self._at : self._at + size - len(taken)]
            self._at += len(piece)
            taken += piece
            if len(taken) == size:
                return taken
            self._continue()

    def _continue(self) -> None:
        if not self._rest:
            raise UnreadableFileError.cut_short()
        self._body, self._at = self._rest.pop(), 0
