"""What Office's binary formats share: little-endian fields, and a title among the properties."""

import struct

from lmdesk.readers.compound_file import Storage
from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.plain.encodings import codec_of_page

_SUMMARY = "\x05SummaryInformation"
_CODE_PAGE, _TITLE = 1, 2
_WIDE_STRING = 31


def u16(data: bytes, at: int = 0) -> int:
    number: int = struct.unpack_from("<H", data, at)[0]
    return number


def u32(data: bytes, at: int = 0) -> int:
    number: int = struct.unpack_from("<I", data, at)[0]
    return number


def f64(data: bytes, at: int = 0) -> float:
    number: float = struct.unpack_from("<d", data, at)[0]
    return number


def varint(data: bytes, start: int) -> tuple[int, int]:
    """A number with seven bits to a byte, and where it ends."""
    number = 0
    for at, byte in enumerate(data[start : start + 10]):
        number |= (byte & 0x7F) << 7 * at
        if byte < 0x80:
            return number, start + at + 1
    raise UnreadableFileError.cut_short()


def wide(data: bytes) -> str:
    return data.decode("utf-16-le", "replace")


def exactly(data: bytes, at: int, size: int) -> bytes:
    if size < 0 or at + size > len(data):
        raise UnreadableFileError.cut_short()
    return data[at : at + size]


def title_and_codec(storage: Storage) -> tuple[str, str | None]:
    """From the summary ([MS-OLEPS]), whose loss costs no text. The codec is the writer's own."""
    try:
        with failures_as_damage():
            return _summary(storage.stream(_SUMMARY))
    except UnreadableFileError:
        return "", None


def _summary(data: bytes) -> tuple[str, str | None]:
    section = data[u32(data, 44) :]
    offsets = dict(struct.iter_unpack("<II", exactly(section, 8, 8 * u32(section, 4))))
    page = u16(section, offsets[_CODE_PAGE] + 4) if _CODE_PAGE in offsets else 0
    codec, title = codec_of_page(page), ""
    if (at := offsets.get(_TITLE)) is not None:
        text, length = section[at + 8 :], u32(section, at + 4)
        if u16(section, at) == _WIDE_STRING:
            title = wide(text[: 2 * length])
        else:
            title = text[:length].decode(codec or "cp1252", "replace")
    return title.partition("\0")[0], codec
