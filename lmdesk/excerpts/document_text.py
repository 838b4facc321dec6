"""A document's text, a block at a time.

Plain text is read again from its file, not stored twice. If the file is out of reach, the word
stream stands in for it. A file whose text was not read says why instead.
"""

import os
from pathlib import Path

from lmdesk.arrays import Integers
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.opening import opened
from lmdesk.readers.plain.encodings import decode
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument

# A file that has grown since it was indexed shows this much more at its end.
_GROWTH_BYTES = 1 << 14


class DocumentText:
    """The text of one document. ``starts`` has the number of each block's first word."""

    def __init__(self, folder: Path, snapshot: Snapshot, document: int) -> None:
        self.stored = StoredDocument(snapshot, document)
        self.info = snapshot.info(document)
        self.file = os.path.join(folder, self.info.path)
        self.starts = self.stored.block_starts
        self.is_out_of_reach = False

    def __len__(self) -> int:
        return len(self.starts) - 1

    def read(self, block: int) -> str:
        if self.info.unread:
            return self.info.unread
        if (text := self.stored.text(block)) is not None:
            return text
        start, end = self.stored.block_offsets[block : block + 2].tolist()
        try:
            with opened(self.file) as (file, _):
                file.seek(start)
                size = end - start + _GROWTH_BYTES * (block == len(self) - 1)
                return decode(file.read(size), self.info.encoding)
        except UnreadableFileError:
            self.is_out_of_reach = True
            return self.indexed_words(block)

    def word_ids(self, block: int) -> Integers:
        return self.stored.word_ids_between(*self.starts[block : block + 2].tolist())

    def indexed_words(self, block: int) -> str:
        opens = self.stored.opens_sentence()[self.starts[block] : self.starts[block + 1]]
        words = map(self.stored.word, self.word_ids(block).tolist())
        pairs = zip(words, opens.tolist(), strict=True)
        return "".join((". " if first else " ") + word for word, first in pairs).lstrip(". ")
