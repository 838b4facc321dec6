"""Takes one document out of the archive, mailbox or compressed file that holds it."""

from collections.abc import Generator, Iterator
from io import BytesIO

from lmdesk.readers.archives import compressed
from lmdesk.readers.archives.members import named_apart, opened
from lmdesk.readers.budget import Report
from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.plain import plain_text
from lmdesk.readers.registry import file_source, reader_of
from lmdesk.readers.source import Source
from lmdesk.readers.streams import CHUNK_BYTES, Stream


def extract(
    path: str, key: str, limit_bytes: int, report: Report | None = None
) -> Generator[bytes, None, None]:
    """The document that has this ``key``; without one, what a compressed file holds.

    A message comes as an ``eml`` file. A member comes in chunks, so it may be over the limit.
    Raises ``UnreadableFileError``.
    """
    with plain_text.opened(path) as (file, size), failures_as_damage():
        source = file_source(path, file, size, limit_bytes, report=report)
        for stream in _find(source, key) if key else [compressed.unpacked(source).file]:
            while chunk := stream.read(CHUNK_BYTES):
                yield chunk
            return
    raise UnreadableFileError("missing", "It is no longer in its file.")


def _find(source: Source, key: str) -> Iterator[Stream]:
    """A stream is good only until the next is asked for."""
    if not source.head:
        return
    reader, source = reader_of(source)
    if reader is compressed:
        yield from _find(compressed.unpacked(source), key)
    elif hasattr(reader, "messages"):
        for message in reader.messages(source):
            if str(message.number) == key:
                yield BytesIO(message.export(source))
    elif hasattr(reader, "members"):
        for member in named_apart(reader.members(source)):
            if member.name == key:
                yield member.open()
            # A name can have a # of its own, so a miss here is not the end.
            elif key.startswith(f"{member.name}#"):
                yield from _find(opened(source, member), key.removeprefix(f"{member.name}#"))
