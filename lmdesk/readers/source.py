"""What a reader is given: an open file, and the way to the files within it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BufferedReader, BytesIO
from typing import BinaryIO

from lmdesk.readers.budget import Budget
from lmdesk.readers.document import DEEPEST_NESTING, Reading, UnreadableFileError
from lmdesk.readers.ocr.scans import NO_SCANS, Scans
from lmdesk.readers.plain.encodings import SAMPLE_BYTES
from lmdesk.readers.streams import CHUNK_BYTES, ForwardFile, Stream, read_fully

COMPOUND_FILE_SIGNATURE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_UNKNOWN_SIZE = -1


@dataclass(slots=True)
class Source:
    """A file, or an attachment or other file within one. ``head`` is its first bytes.

    One that ``is_stream`` is unpacked as it is read: it has not been paid for, and its size may be
    unknown. The text of one that ``is_embedded`` becomes part of another document.
    """

    name: str
    file: BinaryIO
    size: int
    head: bytes
    budget: Budget
    # The table of formats, handed down so that no reader need import it.
    read_any: Callable[["Source"], Reading]
    depth: int = 0
    # An object in a compound file has no bytes of its own: it is this ``Storage`` of that file.
    storage: object = None
    scans: Scans = NO_SCANS
    is_stream: bool = False
    is_embedded: bool = False

    def check_size(self) -> None:
        if self.size > self.budget.limit:
            raise UnreadableFileError.too_large(self.budget.limit)

    def content(self) -> bytes:
        if self.is_stream:
            return self.in_memory().content()
        self.check_size()
        if self.size <= len(self.head):
            return self.head
        self.file.seek(0)
        return self.file.read(self.size)

    def inner(self, name: str, data: bytes) -> "Source":
        """A file embedded in this one. Its size has been spent by whoever unpacked it."""
        source = self._within(name, BytesIO(data), len(data), data[:SAMPLE_BYTES])
        return replace(source, is_stream=False, is_embedded=True)

    def streamed(self, name: str, stream: Stream, size: int | None) -> "Source":
        """A file packed in this one. Without a ``size``, the stream must be able to rewind."""
        raw = ForwardFile(stream, SAMPLE_BYTES)
        known = _UNKNOWN_SIZE if size is None else size
        return replace(self._within(name, BufferedReader(raw), known, raw.head), is_stream=True)

    def in_memory(self) -> "Source":
        """A stream, unpacked and paid for."""
        size = self._measured() if self.size == _UNKNOWN_SIZE else self.size
        self.budget.spend(size)
        self.file.seek(0)
        data = read_fully(self.file, size)
        return replace(self, file=BytesIO(data), size=len(data), is_stream=False)

    def begin_part(self) -> "Source":
        """For one member or message. Its budget comes back, unless its text is kept."""
        if self.is_embedded:
            return self
        self.budget.effort.hooks.begin_part()
        return replace(self, budget=self.budget.rest())

    def _measured(self) -> int:
        """Nothing is kept, so that a refusal takes no memory."""
        size = self.file.seek(0)
        while size <= self.budget.left and (chunk := self.file.read(CHUNK_BYTES)):
            size += len(chunk)
        return size

    def _within(self, name: str, file: BinaryIO, size: int, head: bytes) -> "Source":
        if self.depth >= DEEPEST_NESTING:
            raise UnreadableFileError.too_deep()
        return replace(
            self, name=name, file=file, size=size, head=head, depth=self.depth + 1, storage=None
        )
