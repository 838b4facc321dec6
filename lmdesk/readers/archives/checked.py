"""Holds a member to the size and the checksum that its archive declares."""

import zlib

from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.streams import Stream


class CheckedStream:
    """The next ``size`` bytes of a stream, which must be there and match their CRC-32, if any."""

    def __init__(self, stream: Stream, size: int, crc: int | None) -> None:
        self._stream, self._left, self._wanted_crc = stream, size, crc
        self._crc = 0

    def read(self, size: int) -> bytes:
        if not self._left:
            return b""
        data = self._stream.read(min(size, self._left))
        if not data:
            raise UnreadableFileError("damaged", "It is cut short.")
        self._left -= len(data)
        self._crc = zlib.crc32(data, self._crc)
        if not self._left and self._wanted_crc not in (None, self._crc):
            raise UnreadableFileError("damaged", "It does not match its checksum.")
        return data
