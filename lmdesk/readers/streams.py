"""Bytes that are unpacked only as they are asked for."""

import io
from typing import Any, Protocol

from lmdesk.readers.budget import Effort

# No stream is asked for more at once.
CHUNK_BYTES = 1 << 20


class Stream(Protocol):
    def read(self, size: int, /) -> bytes: ...


class MeteredStream:
    """A stream whose bytes count towards what its file may unpack to in all."""

    def __init__(self, stream: Stream, effort: Effort) -> None:
        self._stream, self._effort = stream, effort
        self._position = self._paid = 0

    def read(self, size: int) -> bytes:
        # Unlike ``read``, this hands over what came before a break, and fails only the next time.
        data: bytes = getattr(self._stream, "read1", self._stream.read)(size)
        self._position += len(data)
        self._effort.spend(max(0, self._position - self._paid))
        self._paid = max(self._paid, self._position)
        return data

    def rewind(self) -> None:
        if not isinstance(self._stream, io.IOBase):
            raise io.UnsupportedOperation("it can be read only once")
        self._position = self._stream.seek(0)


class ForwardFile(io.RawIOBase):
    """A stream as a file, whose ``head`` has been looked at. It seeks by reading."""

    def __init__(self, stream: Stream, head_size: int) -> None:
        self._stream = stream
        self.head = read_fully(stream, head_size)
        self._position = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = self._next(len(buffer))
        buffer[: len(data)] = data
        return len(data)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        target = offset + self._position if whence == io.SEEK_CUR else offset
        if target < self._position:
            self._rewind()
        while self._position < target and self._next(target - self._position):
            pass
        return self._position

    def _next(self, size: int) -> bytes:
        data = self.head[self._position : self._position + size]
        data = data or self._stream.read(min(size, CHUNK_BYTES))
        self._position += len(data)
        return data

    def _rewind(self) -> None:
        if self._position > len(self.head):
            if not isinstance(self._stream, MeteredStream):
                raise io.UnsupportedOperation("it can be read only once")
            self._stream.rewind()
            read_fully(self._stream, len(self.head))
        self._position = 0


def read_fully(stream: Stream, size: int) -> bytes:
    """So many bytes, or fewer if the stream ends."""
    data = io.BytesIO()
    while size > 0 and (chunk := stream.read(min(size, CHUNK_BYTES))):
        size -= data.write(chunk)
    return data.getvalue()
