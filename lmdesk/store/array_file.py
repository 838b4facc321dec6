"""Named flat arrays in one write-once file that is read through a memory map.

Layout: the magic bytes, the header's size (4 bytes, little-endian), a JSON header of
``name: [numpy type, offset, count]``, then the arrays. Offsets count from the end of the header,
and each array is aligned to 64 bytes.
"""

import json
import mmap
import os
import sys
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.errors import DamagedIndexError

_MAGIC = b"LMDESKSG"
_HEADER_START = len(_MAGIC) + 4
_ALIGNMENT = 64


def write_arrays(path: Path, arrays: Mapping[str, Integers]) -> int:
    """Write a new file and return its size. On return it survives a power cut."""
    layout, offset = {}, 0
    for name, array in arrays.items():
        layout[name] = (array.dtype.str, offset, len(array))
        offset += array.nbytes + -array.nbytes % _ALIGNMENT
    header = json.dumps(layout).encode()
    header += b" " * (-(_HEADER_START + len(header)) % _ALIGNMENT)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        file.write(_MAGIC + len(header).to_bytes(4, "little") + header)
        for array in arrays.values():
            file.write(np.ascontiguousarray(array).data)
            file.write(bytes(-array.nbytes % _ALIGNMENT))
        file.flush()
        os.fsync(file.fileno())
        size = file.tell()
    _sync_directory(path.parent)
    return size


def map_arrays(path: Path) -> dict[str, Integers]:
    """The file's arrays. The map closes when the last of them is dropped."""
    try:
        with open(path, "rb") as file:
            data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if data[: len(_MAGIC)] != _MAGIC:
            raise ValueError("not a segment")
        start = _HEADER_START + int.from_bytes(data[len(_MAGIC) : _HEADER_START], "little")
        return {
            name: np.frombuffer(data, dtype, count, start + offset)
            for name, (dtype, offset, count) in json.loads(data[_HEADER_START:start]).items()
        }
    except (FileNotFoundError, ValueError, TypeError, AttributeError) as error:
        raise DamagedIndexError(
            f"The index is damaged ({path.name} is missing or cut short); update it to rebuild it."
        ) from error


def _sync_directory(directory: Path) -> None:
    # Windows cannot open a directory, and journals the new name by itself.
    if sys.platform != "win32":
        descriptor = os.open(directory, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
