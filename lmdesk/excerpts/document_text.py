"""A document's text, a block at a time.

Plain text is read again from its file, not stored twice. If the file is out of reach, the word
stream stands in for it.
"""

import os
import zlib
from functools import cached_property
from pathlib import Path

from lmdesk.arrays import Integers, offsets_of
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.plain.encodings import decode
from lmdesk.readers.plain.plain_text import opened
from lmdesk.store.array_file import damaged
from lmdesk.store.snapshot import Snapshot

# A file that has grown since it was indexed shows this much more at its end.
_GROWTH_BYTES = 1 << 14


class DocumentText:
    """``starts`` has the position in the segment's word stream at which each block begins."""

    def __init__(self, folder: Path, snapshot: Snapshot, document: int) -> None:
        self.segment, self.number = segment, number = snapshot.locate(document)
        self.info = snapshot.info(document)
        self.file = os.path.join(folder, self.info.path)
        self._blocks = blocks = segment.blocks.of(number)
        lengths = segment.blocks.lengths[blocks.start : blocks.stop]
        self.starts = offsets_of(lengths) + segment.stream.offsets[number]
        self.is_out_of_reach = False

    def __len__(self) -> int:
        return len(self._blocks)

    @cached_property
    def offsets(self) -> Integers:
        """Where each block begins, in bytes, and where the last ends."""
        return offsets_of(self.segment.blocks.sizes[self._blocks.start : self._blocks.stop])

    def place(self, block: int) -> str:
        return self.segment.blocks.places[self._blocks[block]]

    def read(self, block: int) -> str:
        stored = self.segment.blocks[self._blocks[block]]
        if stored.packed:
            try:
                return zlib.decompress(stored.packed).decode("utf-8", "surrogatepass")
            except (zlib.error, UnicodeDecodeError) as error:
                raise damaged(f"{self.segment.name} has been changed") from error
        try:
            with opened(self.file) as (file, _):
                file.seek(int(self.offsets[block]) if block else 0)
                size = stored.size + _GROWTH_BYTES * (block == len(self) - 1)
                return decode(file.read(size), self.info.encoding)
        except UnreadableFileError:
            self.is_out_of_reach = True
            return self.indexed_words(block)

    def word_ids(self, block: int) -> Integers:
        return self.segment.stream.words_between(
            self.number, *self.starts[block : block + 2].tolist()
        )

    def indexed_words(self, block: int) -> str:
        start, stop = (self.starts[block : block + 2] - self.starts[0]).tolist()
        opens = self.segment.stream.opens_sentence(self.number, self.number + 1)[start:stop]
        words = map(self.segment.words.__getitem__, self.word_ids(block).tolist())
        pairs = zip(words, opens.tolist(), strict=True)
        return "".join((". " if first else " ") + word for word, first in pairs).lstrip(". ")
