"""Where a worker is in its job, in memory that its parent shares.

The parent can read it while the worker hangs and after it has died, and it costs the worker no
more than an assignment.
"""

import mmap
import os
from contextlib import suppress
from typing import NamedTuple

_SIZE = 40
# Fine enough for every block of a terabyte to count as progress.
_SHARE_STEPS = 10**12
_STEPS = 1_000_000


class JobPosition(NamedTuple):
    """Where a worker is in its job.

    ``position`` counts the files that are done, and ``characters`` those of the next one. If that
    is an archive or a mailbox, ``part`` counts the members or messages that were begun.
    """

    position: int = 0
    characters: int = 0
    in_reader: int = 0
    part: int = 0
    share_steps: int = 0

    @property
    def share(self) -> float:
        """Of the next file, or 0 if its reader does not tell."""
        return self.share_steps / _SHARE_STEPS

    @property
    def fraction(self) -> float:
        """Of a job that reads no files."""
        return self.position / _STEPS


class SharedProgress:
    def __init__(self, path: str | None = None) -> None:
        """Without a path, nobody else sees it."""
        memory: mmap.mmap | bytearray = bytearray(_SIZE)
        if path is not None:
            with open(path, "r+b") as file:
                memory = mmap.mmap(file.fileno(), _SIZE)
        self._values = memoryview(memory).cast("q")

    def show(self, position: int, characters: int = 0, *, in_reader: bool = False) -> None:
        if position != self._values[0]:
            self._values[3] = self._values[4] = 0
        self._values[0], self._values[1], self._values[2] = position, characters, in_reader

    def clear(self) -> None:
        self._values[:] = memoryview(bytes(_SIZE)).cast("q")

    def show_share(self, share: float) -> None:
        self._values[4] = int(share * _SHARE_STEPS)

    def count_part(self) -> int:
        self._values[3] += 1
        return self._values[3]

    def show_fraction(self, fraction: float) -> None:
        self.show(int(fraction * _STEPS))

    def read(self) -> JobPosition:
        return JobPosition(*self._values)


def make_progress_file() -> str:
    # Imported here because it is slow to load, and only a parent of workers needs it.
    import tempfile

    descriptor, path = tempfile.mkstemp(prefix="lmdesk-")
    with open(descriptor, "wb") as file:
        file.write(bytes(_SIZE))
    return path


def remove_progress_file(path: str) -> None:
    with suppress(OSError):
        os.unlink(path)
