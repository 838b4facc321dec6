"""Tar archives, read from front to back so that they can come through a decompressor."""

import io
import tarfile
from collections.abc import Iterator
from functools import partial
from typing import IO, BinaryIO, cast

from lmdesk.readers.archives.members import ArchiveMember, read_members
from lmdesk.readers.archives.names import NameDecoder
from lmdesk.readers.document import Reading, UnreadableFileError, nanoseconds
from lmdesk.readers.source import Source
from lmdesk.readers.streams import CHUNK_BYTES, MeteredStream, Stream


def read(source: Source) -> Reading:
    return read_members(source, members(source))


def members(source: Source) -> Iterator[ArchiveMember]:
    source.file.seek(0)
    file = _WatchedFile(source.file)
    names = NameDecoder()
    with tarfile.TarFile(fileobj=cast(IO[bytes], file), encoding="utf-8") as archive:
        while info := archive.next():
            # The library would keep every header.
            vars(archive)["members"].clear()
            if info.size < 0:
                raise ValueError("a member has a negative size")
            if info.isreg():
                name = names.decode(info.name.encode("utf-8", "surrogateescape"))
                content = partial(_opened, archive, info, source)
                yield ArchiveMember(name, info.size, nanoseconds(info.mtime), content)
            if source.is_stream and not info.issparse():
                # To get past a member, it has to be unpacked.
                source.budget.effort.expect(archive.offset - file.tell())
    # The library takes a broken or missing header for the end.
    if not file.is_at_end_mark:
        raise UnreadableFileError.cut_short()
    # A decompressor compares its checksum only at its own end.
    source.file.read(2 * tarfile.RECORDSIZE)


def _opened(archive: tarfile.TarFile, info: tarfile.TarInfo, source: Source) -> Stream:
    stream = archive.extractfile(info) or io.BytesIO()
    return MeteredStream(stream, source.budget.effort) if info.issparse() else stream


class _WatchedFile:
    """The archive's file, which refuses a header that claims gigabytes for a name."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable
        self.is_at_end_mark = False

    def read(self, size: int) -> bytes:
        if not 0 <= size <= CHUNK_BYTES:
            raise ValueError("a header is too long")
        data = self._file.read(size)
        self.is_at_end_mark = data == bytes(tarfile.BLOCKSIZE)
        return data
