"""A document's text in blocks, so that any part of it can be shown without reading the rest.

A block of a plain file is a range of the file's own bytes. Any other is kept here, compressed.
"""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers, narrowest, offsets_of
from lmdesk.store.strings import StringTable


class Block(NamedTuple):
    """A stretch of a document's text.

    ``packed`` is the UTF-8 text under zlib; without it, the text is ``size`` bytes of the file.
    ``place`` names the page, slide, sheet or attachment that the block is on, if any.
    """

    size: int
    place: str = ""
    packed: bytes = b""


def pack_blocks(
    blocks: Sequence[Block], counts: Integers, lengths: Integers
) -> dict[str, Integers]:
    """``counts`` has the number of blocks in each document, and ``lengths`` of words in each."""
    sizes, places, packed = zip(*blocks, strict=True)
    return {
        "blocks.first": narrowest(offsets_of(counts)),
        "blocks.length": narrowest(lengths),
        "blocks.size": narrowest(np.array(sizes, np.int64)),
        "blocks.offsets": narrowest(offsets_of(np.array(list(map(len, packed)), np.int64))),
        "blocks.packed": np.frombuffer(b"".join(packed), np.uint8),
        **StringTable.of(places).pack_marked("blocks.place"),
    }


class StoredBlocks:
    """A segment's blocks, numbered through all of its documents."""

    def __init__(self, arrays: Mapping[str, Integers]) -> None:
        self.first = arrays["blocks.first"]
        self.lengths = arrays["blocks.length"]
        self.sizes = arrays["blocks.size"]
        self.places = StringTable.unpack("blocks.place", arrays)
        self._offsets = arrays["blocks.offsets"].data
        self._packed = arrays["blocks.packed"].data

    def of(self, document: int) -> range:
        return range(*self.first[document : document + 2].tolist())

    def __getitem__(self, block: int) -> Block:
        packed = self._packed[self._offsets[block] : self._offsets[block + 1]].tobytes()
        return Block(int(self.sizes[block]), self.places[block], packed)

    def those(self, wanted: Flags) -> list[Block]:
        spans = map(slice, self._offsets[:-1], self._offsets[1:])
        packed = map(bytes, map(self._packed.__getitem__, spans))
        every = map(Block, self.sizes.tolist(), self.places.to_list(), packed)
        return list(compress(every, wanted.tolist()))
