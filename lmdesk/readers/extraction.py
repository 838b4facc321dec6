"""Takes one document out of the archive, mailbox or compressed file that holds it."""

import posixpath
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from lmdesk.readers import opening
from lmdesk.readers.archives import compressed
from lmdesk.readers.archives.members import named_apart, opened
from lmdesk.readers.budget import NO_HOOKS, PartHooks
from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.registry import file_source, reader_of
from lmdesk.readers.source import Source
from lmdesk.readers.streams import CHUNK_BYTES, Stream


class InnerFile(NamedTuple):
    """A member with its own name, or a message as an ``eml`` file with none.

    It comes in chunks, so a member may be over the limit.
    """

    name: str
    chunks: Iterator[bytes]


@contextmanager
def extracted(
    path: str, key: str, limit_bytes: int, hooks: PartHooks = NO_HOOKS
) -> Iterator[InnerFile]:
    """The document that has this ``key``; without one, what a compressed file holds.

    Every failure, also of the caller's work on it, is an ``UnreadableFileError``.
    """
    with opening.opened(path) as (file, size), failures_as_damage():
        source = file_source(path, file, size, limit_bytes, hooks=hooks)
        if not key:
            source = compressed.unpacked(source)
            yield InnerFile(source.name, _chunks(source.file))
            return
        for found in _find(source, key):
            yield found
            return
    raise UnreadableFileError("missing", "It is no longer there; update the index.")


def _find(source: Source, key: str) -> Iterator[InnerFile]:
    """What is found can be read only until the search goes on."""
    if not source.head:
        return
    reader, source = reader_of(source)
    if reader is compressed:
        yield from _find(compressed.unpacked(source), key)
    elif hasattr(reader, "messages"):
        for message in reader.messages(source):
            if str(message.number) == key:
                yield InnerFile("", iter([message.export(source)]))
    elif hasattr(reader, "members"):
        for member in named_apart(reader.members(source)):
            source.budget.effort.report()
            if member.name == key:
                yield InnerFile(posixpath.basename(key), _chunks(member.open()))
            # A name can have a # of its own, so a miss here is not the end.
            elif key.startswith(f"{member.name}#"):
                yield from _find(opened(source, member), key.removeprefix(f"{member.name}#"))


def _chunks(stream: Stream) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK_BYTES):
        yield chunk
