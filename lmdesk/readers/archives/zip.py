"""Zip archives of a person's files. Documents that are zip files go through ``zip_package``."""

import bz2
import copy
import lzma
import stat
import struct
import time
import zipfile
import zlib
from collections.abc import Iterator
from functools import partial
from typing import IO

from lmdesk.readers.archives.checked import CheckedStream
from lmdesk.readers.archives.members import ArchiveMember, read_members
from lmdesk.readers.archives.names import NameDecoder
from lmdesk.readers.archives.zip_package import ENCRYPTED_FLAG, UTF8_FLAG
from lmdesk.readers.document import Reading, UnreadableFileError, nanoseconds
from lmdesk.readers.source import Source
from lmdesk.readers.streams import MeteredStream, Stream

_DEFLATE64 = 9
_UNICODE_PATH, _UNIX_TIME = 0x7075, 0x5455
# Programs, and the documents of programs, whose insides are of no use to a reader.
_PACKAGE_SUFFIXES = tuple(
    f".{suffix}"
    for suffix in "aar apk crx ear egg ipa jar jmod keras npz pt pth sketch war whl xpi".split()  # noqa: SIM905
)
_PACKAGE_MEMBERS = {"[Content_Types].xml", "mimetype", "META-INF/MANIFEST.MF"}


def read(source: Source) -> Reading:
    return read_members(source, members(source))


def members(source: Source) -> Iterator[ArchiveMember]:
    name = source.name.lower()
    if name.endswith(_PACKAGE_SUFFIXES):
        raise UnreadableFileError.binary()
    try:
        archive = zipfile.ZipFile(source.file)
    except zipfile.BadZipFile as error:
        raise UnreadableFileError("damaged", "It is broken, cut short or not a zip.") from error
    if not name.endswith(".zip") and _PACKAGE_MEMBERS.intersection(archive.namelist()):
        raise UnreadableFileError.binary()
    infos, budget = archive.infolist(), source.budget
    budget.effort.expect(sum(info.file_size for info in infos if info.file_size <= budget.left))
    # Reading the directory has left the file at its end, which would pass for progress.
    source.file.seek(0)
    names = NameDecoder(_raw_name(info) for info in infos if not info.flag_bits & UTF8_FLAG)
    for info in infos:
        path = _name(info, names)
        if not path.endswith(("/", "\\")) and not stat.S_ISLNK(info.external_attr >> 16):
            content = partial(_opened, archive, info, source)
            yield ArchiveMember(path, info.file_size, _modified_ns(info), content)


def _raw_name(info: zipfile.ZipInfo) -> bytes:
    return info.orig_filename.encode("cp437")


def _name(info: zipfile.ZipInfo, names: NameDecoder) -> str:
    if info.flag_bits & UTF8_FLAG:
        return info.orig_filename
    raw, field = _raw_name(info), _extra_field(info, _UNICODE_PATH)
    # The checksum shows that no older program has renamed the member since.
    if field[5:] and field[1:5] == struct.pack("<I", zlib.crc32(raw)):
        return field[5:].decode(errors="replace")
    return names.decode(raw)


def _modified_ns(info: zipfile.ZipInfo) -> int | None:
    field = _extra_field(info, _UNIX_TIME)
    if len(field) >= 5 and field[0] & 1:
        return nanoseconds(int.from_bytes(field[1:5], "little"))
    # Programs that keep no dates write the earliest that the format has.
    if info.date_time[:3] <= (1980, 1, 1):
        return None
    return nanoseconds(time.mktime((*info.date_time, 0, 0, -1)))


def _extra_field(info: zipfile.ZipInfo, wanted: int) -> bytes:
    at = 0
    while at + 4 <= len(info.extra):
        kind, size = struct.unpack_from("<HH", info.extra, at)
        at += 4 + size
        if kind == wanted:
            return info.extra[at - size : at]
    return b""


def _opened(archive: zipfile.ZipFile, info: zipfile.ZipInfo, source: Source) -> Stream:
    if info.flag_bits & ENCRYPTED_FLAG:
        raise UnreadableFileError.password()
    stream: Stream
    if info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        stream = archive.open(info)
    elif info.compress_type == zipfile.ZIP_BZIP2:
        stream = bz2.BZ2File(_packed(archive, info))
    elif info.compress_type == zipfile.ZIP_LZMA:
        stream = _lzma_stream(_packed(archive, info))
    elif info.compress_type == _DEFLATE64:
        stream = _Deflate64Stream(_packed(archive, info))
    else:
        raise UnreadableFileError.unknown_packing()
    return CheckedStream(MeteredStream(stream, source.budget.effort), info.file_size, info.CRC)


def _packed(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    """A member as it is stored: zipfile unpacks bzip2 and LZMA without a bound."""
    stored = copy.copy(info)
    stored.compress_type, stored.file_size = zipfile.ZIP_STORED, info.compress_size
    del stored.CRC
    return archive.open(stored)


def _lzma_stream(packed: IO[bytes]) -> Stream:
    bits, dictionary = struct.unpack("<4xBI", packed.read(9))
    options = {"lc": bits % 9, "lp": bits // 9 % 5, "pb": bits // 45, "dict_size": dictionary}
    filters = [{"id": lzma.FILTER_LZMA1, **options}]
    return lzma.LZMAFile(packed, format=lzma.FORMAT_RAW, filters=filters)


class _Deflate64Stream:
    """A member in the method that Windows chooses for large files."""

    # The library takes no bound on its output, which can be 30,000 times its input.
    _STEP_BYTES = 512

    def __init__(self, packed: IO[bytes]) -> None:
        import inflate64

        self._packed, self._inflater = packed, inflate64.Inflater()
        self._ready = memoryview(b"")

    def read(self, size: int) -> bytes:
        while not self._ready and (step := self._packed.read(self._STEP_BYTES)):
            self._ready = memoryview(self._inflater.inflate(step))
        data, self._ready = self._ready[:size], self._ready[size:]
        return bytes(data)
