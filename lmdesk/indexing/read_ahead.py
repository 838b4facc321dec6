"""Has the system fetch the next files from the disk while one is being indexed. Linux only."""

import sys
from collections.abc import Sequence

from lmdesk.indexing.scan import FoundFile
from lmdesk.query.file_types import medium_of
from lmdesk.readers.opening import prefetch
from lmdesk.readers.plain.encodings import SAMPLE_BYTES

_FILES_AT_ONCE = 32
# Beyond this, the system's own reading ahead does as well.
_MOST_BYTES = 1 << 20


class ReadAhead:
    """A look ahead in a batch, for as long as its files come from the disk and not from memory."""

    def __init__(self, folder: str, files: Sequence[FoundFile]) -> None:
        self._folder, self._files = folder, files
        self._blocks = _blocks_read()

    def reach(self, position: int) -> None:
        if position % _FILES_AT_ONCE or (blocks := _blocks_read()) == self._blocks:
            return
        self._blocks, first = blocks, position + _FILES_AT_ONCE
        for file in self._files[first : first + _FILES_AT_ONCE]:
            if file.size and not file.refusal:
                most = SAMPLE_BYTES if medium_of(file.path) else _MOST_BYTES
                prefetch(self._folder + file.path, min(file.size, most))


def _blocks_read() -> int:
    if sys.platform == "linux":
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_inblock
    return 0
