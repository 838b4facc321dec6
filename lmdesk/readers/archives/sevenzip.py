"""7z archives. py7zr reads the directory and has the decoders; it unpacks nothing by itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from io import BytesIO
from itertools import accumulate
from typing import Any, BinaryIO

import py7zr
from py7zr.compressor import SevenZipDecompressor
from py7zr.exceptions import PasswordRequired, UnsupportedCompressionMethodError

from lmdesk.readers.archives.checked import CheckedStream
from lmdesk.readers.archives.members import ArchiveMember, read_members
from lmdesk.readers.document import Reading, UnreadableFileError, filetime_ns
from lmdesk.readers.source import Source
from lmdesk.readers.streams import CHUNK_BYTES, MeteredStream, Stream

# Some decoders take no bound on their output, so they are fed little at a time.
_STEP_BYTES = 4096


def read(source: Source) -> Reading:
    return read_members(source, members(source))


def members(source: Source) -> Iterator[ArchiveMember]:
    source.file.seek(0)
    with _refusals():
        archive: Any = py7zr.SevenZipFile(source.file)
    source.file.seek(0)
    budget = source.budget
    sizes = (entry.uncompressed for entry in archive.files)
    budget.effort.expect(sum(size for size in sizes if size <= budget.left))
    extents = _extents(archive)
    block, offset = None, 0
    for entry in archive.files:
        if entry.folder is not None and (block is None or block.folder is not entry.folder):
            block, offset = _SolidBlock(source, entry.folder, *extents[id(entry.folder)]), 0
        if not (entry.is_directory or entry.is_symlink):
            content = partial(_opened, block, offset, entry.uncompressed, entry.crc32)
            modified = filetime_ns(int(entry.lastwritetime or 0))
            yield ArchiveMember(entry.filename, entry.uncompressed, modified, content)
        offset += entry.uncompressed


@contextmanager
def _refusals() -> Iterator[None]:
    """The library's reasons to decline an archive or a block, as ours."""
    try:
        yield
    except PasswordRequired as error:
        raise UnreadableFileError.password() from error
    except UnsupportedCompressionMethodError as error:
        raise UnreadableFileError.unknown_packing() from error


def _extents(archive: Any) -> dict[int, tuple[int, int]]:
    """Where each solid block begins in the file, and its size there."""
    streams = archive.header.main_streams
    if streams is None:
        return {}
    sizes = streams.packinfo.packsizes
    starts = list(accumulate(sizes, initial=archive.afterheader + streams.packinfo.packpos))
    extents, first = {}, 0
    for folder in streams.unpackinfo.folders:
        extents[id(folder)] = starts[first], sizes[first]
        first += max(1, len(folder.packed_indices))
    return extents


class _SolidBlock:
    """Members that were packed as one stream, so that each is reached through those before it."""

    def __init__(self, source: Source, folder: Any, start: int, size: int) -> None:
        self.folder = folder
        self._source, self._size = source, size
        self._decoder: Any = None
        self._input = _Ration(source.file, start, size)
        self._position = 0
        self._is_broken = False

    def stream_from(self, offset: int) -> Stream:
        effort = self._source.budget.effort
        self._decoder = self._decoder or self._new_decoder()
        effort.expect(offset - self._position)
        stream = MeteredStream(self, effort)
        while self._position < offset and stream.read(min(offset - self._position, CHUNK_BYTES)):
            pass
        return stream

    def read(self, size: int) -> bytes:
        if self._is_broken:
            raise UnreadableFileError("damaged", "The archive is broken before this member.")
        # A decoder that has failed must not be called again.
        self._is_broken = True
        data, was_spent = b"", False
        while not data and not was_spent:
            was_spent = not self._input.left
            data = self._decoder.decompress(self._input, size)
            # While the decoder has more to give, its input would only pile up in memory.
            self._input.step = 1 if len(data) == size else _STEP_BYTES
        self._is_broken = not data
        self._position += len(data)
        return data

    def _new_decoder(self) -> SevenZipDecompressor:
        with _refusals():
            return SevenZipDecompressor(
                self.folder.coders, self._size, self.folder.unpacksizes, None
            )


class _Ration:
    """A decoder's input, which comes a ``step`` at a time however much is asked for."""

    def __init__(self, file: BinaryIO, position: int, size: int) -> None:
        self._file, self._position = file, position
        self.left, self.step = size, _STEP_BYTES

    def read(self, size: int) -> bytes:
        self._file.seek(self._position)
        data = self._file.read(min(size, self.step, self.left))
        self._position += len(data)
        self.left = self.left - len(data) if data else 0
        return data


def _opened(block: _SolidBlock | None, offset: int, size: int, crc: int | None) -> Stream:
    if block is None or not size:
        return BytesIO()
    return CheckedStream(block.stream_from(offset), size, crc)
