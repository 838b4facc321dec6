"""What a reader is given: an open file, and the bounds on what may come out of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from io import BytesIO
from typing import BinaryIO

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.ocr.scans import NO_SCANS, Scans
from lmdesk.readers.plain.encodings import SAMPLE_BYTES

DEEPEST_NESTING = 16


class Budget:
    """The bytes that a file may still unpack to, shared by everything nested in it."""

    def __init__(self, limit: int) -> None:
        self.limit = self.left = limit

    def spend(self, size: int) -> None:
        if size > self.left:
            raise UnreadableFileError.too_large(self.limit, "What it unpacks to")
        self.left -= size


@dataclass(slots=True)
class Source:
    """A file, or an attachment or other file within one. ``head`` is its first bytes."""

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

    def check_size(self) -> None:
        if self.size > self.budget.limit:
            raise UnreadableFileError.too_large(self.budget.limit)

    def content(self) -> bytes:
        self.check_size()
        if self.size <= len(self.head):
            return self.head
        self.file.seek(0)
        return self.file.read(self.size)

    def inner(self, name: str, data: bytes) -> "Source":
        """A file found within this one. Its size has been spent by whoever unpacked it."""
        if self.depth >= DEEPEST_NESTING:
            detail = f"It is nested deeper than the limit of {DEEPEST_NESTING} files."
            raise UnreadableFileError("too large", detail)
        head = data[:SAMPLE_BYTES]
        return replace(
            self,
            name=name,
            file=BytesIO(data),
            size=len(data),
            head=head,
            depth=self.depth + 1,
            storage=None,
        )
