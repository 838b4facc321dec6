"""Opens a file that may have changed or gone since it was listed."""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from lmdesk.locations import long_path
from lmdesk.readers.document import UnreadableFileError

# A file that became a pipe since the scan must not block.
_CAREFUL_FLAGS = getattr(os, "O_NONBLOCK", 0)


@contextmanager
def opened(path: str) -> Iterator[tuple[BinaryIO, int]]:
    try:
        with open(long_path(path), "rb", opener=_open_carefully) as file:
            status = os.fstat(file.fileno())
            if not stat.S_ISREG(status.st_mode):
                raise UnreadableFileError("not a file", "It is a pipe, a socket or a device.")
            yield file, status.st_size
    except OSError as error:
        raise UnreadableFileError.from_os_error(error) from error


def first_bytes(path: str, size: int) -> bytes:
    """Several times as quick as ``opened``. What cannot be read has none."""
    try:
        descriptor = _open_carefully(long_path(path), os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            return os.read(descriptor, size)
        finally:
            os.close(descriptor)
    except OSError:
        return b""


def prefetch(path: str, size: int) -> None:
    """Ask for a file's first bytes without waiting for them. Reading it will tell of any error."""
    if sys.platform == "linux":
        with suppress(OSError):
            descriptor = _open_carefully(path, os.O_RDONLY)
            try:
                os.posix_fadvise(descriptor, 0, size, os.POSIX_FADV_WILLNEED)
            finally:
                os.close(descriptor)


def _open_carefully(path: str, flags: int) -> int:
    return os.open(path, flags | _CAREFUL_FLAGS)
