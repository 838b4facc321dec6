"""Named arrays in one write-once file that is read through a memory map.

Layout: the magic bytes, the header's size (4 bytes, little-endian), a JSON header of
``name: [numpy type, offset, shape]``, the arrays, and the CRC-32 of all that (4 bytes,
little-endian). Offsets count from the end of the header, and each array is aligned to 64 bytes.
"""

import json
import math
import mmap
import os
import sys
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from lmdesk.arrays import Array
from lmdesk.errors import DamagedIndexError

_MAGIC = b"LMDESKSG"
_HEADER_START = len(_MAGIC) + 4
_ALIGNMENT = 64
_CHECKSUM_BYTES = 4
_READ_AT_ONCE = 1 << 20


def write_arrays(path: Path, arrays: Mapping[str, Array]) -> None:
    """Write a new file. On return it survives a power cut."""
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        checksum = 0
        for part in _parts(arrays):
            file.write(part)
            checksum = zlib.crc32(part, checksum)
        file.write(checksum.to_bytes(_CHECKSUM_BYTES, "little"))
        file.flush()
        os.fsync(file.fileno())
    sync_directory(path.parent)


def map_arrays(path: Path) -> dict[str, Array]:
    """The file's arrays. The map closes when the last of them is dropped."""
    try:
        with open(path, "rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if data[: len(_MAGIC)] != _MAGIC:
            raise ValueError("not an array file")
        start = _HEADER_START + int.from_bytes(data[len(_MAGIC) : _HEADER_START], "little")
        return {
            name: np.frombuffer(data, dtype, math.prod(shape), start + offset).reshape(shape)
            for name, (dtype, offset, shape) in json.loads(data[_HEADER_START:start]).items()
        }
    except (FileNotFoundError, ValueError, TypeError, AttributeError) as error:
        raise damaged(f"{path.name} is missing or cut short") from error


def release_pages(array: Array) -> None:
    """Stop holding what has been read of the file that this array is mapped from."""
    mapped: object = array
    while isinstance(mapped, np.ndarray | memoryview):
        mapped = mapped.base if isinstance(mapped, np.ndarray) else mapped.obj
    if isinstance(mapped, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        mapped.madvise(mmap.MADV_DONTNEED)


def is_intact(path: Path) -> bool:
    """Whether the file is there and matches its checksum. This reads all of it."""
    try:
        with open(path, "rb") as file:
            left, checksum = os.fstat(file.fileno()).st_size - _CHECKSUM_BYTES, 0
            while left > 0 and (part := file.read(min(left, _READ_AT_ONCE))):
                left, checksum = left - len(part), zlib.crc32(part, checksum)
            return file.tell() > 0 and file.read() == checksum.to_bytes(_CHECKSUM_BYTES, "little")
    except FileNotFoundError:
        return False


def damaged(what: object) -> DamagedIndexError:
    return DamagedIndexError(f"The index is damaged ({what}); update it to rebuild it.")


def _parts(arrays: Mapping[str, Array]) -> Iterator[bytes | memoryview]:
    layout, offset = {}, 0
    for name, array in arrays.items():
        layout[name] = (array.dtype.str, offset, array.shape)
        offset += array.nbytes + -array.nbytes % _ALIGNMENT
    header = json.dumps(layout).encode()
    header += b" " * (-(_HEADER_START + len(header)) % _ALIGNMENT)
    yield _MAGIC + len(header).to_bytes(4, "little") + header
    for array in arrays.values():
        yield np.ascontiguousarray(array).ravel().data
        yield bytes(-array.nbytes % _ALIGNMENT)


def sync_directory(directory: Path) -> None:
    # Windows cannot open a directory, and journals the new name by itself.
    if sys.platform != "win32":
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
