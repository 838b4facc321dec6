"""The node database ([MS-PST] 2.2): two B-trees that lead to each node's blocks of data."""

import struct
import zlib
from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
from typing import BinaryIO, NamedTuple

from lmdesk.readers.budget import Budget
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.mail.pst.cipher import CYCLIC, deciphered

_HEADER_SIZE = 514
_CACHED_PAGES = 512
# Set in the id of a block that lists other blocks. Those are never enciphered.
_INTERNAL = 0x2
_NODE_ID_MASK = 0xFFFFFFFF


class Generation(NamedTuple):
    """What differs between the three generations of the format. ``word`` is an id's type."""

    word: str
    root_at: int
    cipher_at: int
    page_size: int
    page_counts: struct.Struct
    # From the end of a block's last 64 bytes. The newest format leaves checking to zlib.
    trailer: struct.Struct | None
    heap_index_bits: int


_ANSI = Generation("I", 168, 461, 512, struct.Struct("<496xBxBB"), struct.Struct("<8xI"), 11)
_UNICODE = Generation("Q", 184, 513, 512, struct.Struct("<488xBxBB"), struct.Struct("<4xI8x"), 11)
_LARGE_PAGES = Generation("Q", 184, 513, 4096, struct.Struct("<4056xH2xBB"), None, 14)
_LAYOUTS = {14: _ANSI, 15: _ANSI, 21: _UNICODE, 23: _UNICODE, 36: _LARGE_PAGES, 37: _UNICODE}


class Node(NamedTuple):
    """An entry of the node tree. ``data`` and ``subnodes`` are ids of blocks, or 0."""

    id: int
    data: int
    subnodes: int


class _TreePage(NamedTuple):
    level: int
    entries: list[tuple[int, ...]]


class NodeDatabase:
    """An open data file. It holds a few pages in memory, whatever its size."""

    def __init__(self, file: BinaryIO, size: int) -> None:
        self._file, self._size = file, size
        header = self._read(0, _HEADER_SIZE)
        magic, version = struct.unpack_from("<4s6xH", header)
        if magic != b"!BDN" or version not in _LAYOUTS:
            raise UnreadableFileError("damaged", "It is broken, or not an Outlook data file.")
        self.layout = layout = _LAYOUTS[version]
        self._cipher = header[layout.cipher_at]
        if self._cipher > CYCLIC:
            raise UnreadableFileError.password()
        root = struct.unpack_from(f"<8{layout.word}", header, layout.root_at)
        self._node_root, self._block_root = root[5], root[7]
        # Until a walk meets a broken page, only the stated size can show damage.
        self.is_damaged = root[0] > size
        self._page = lru_cache(_CACHED_PAGES)(self._read_page)

    def nodes(self) -> Iterator[Node]:
        """In the order of their ids. What lies below a broken page is left out."""
        waiting, seen = [self._node_root], set()
        while waiting:
            offset = waiting.pop()
            try:
                if offset in seen:
                    raise UnreadableFileError.cut_short()
                seen.add(offset)
                page = self._read_page(offset, False)
            except UnreadableFileError:
                self.is_damaged = True
                continue
            if page.level:
                waiting += [entry[2] for entry in reversed(page.entries)]
            else:
                yield from (Node(id_ & _NODE_ID_MASK, *blocks) for id_, *blocks in page.entries)

    def data(self, block_id: int, budget: Budget) -> list[bytes]:
        """The blocks of a node's data."""
        if block_id & _INTERNAL:
            # The stated size refuses a film before any of it is read.
            budget.rest().spend(struct.unpack_from("<4xI", self._block(block_id))[0])
        return list(self._data_blocks(block_id, budget, 2)) if block_id else []

    def subnodes(self, block_id: int, levels: int = 1) -> dict[int, Node]:
        if not block_id:
            return {}
        block, word = self._block(block_id), self.layout.word
        kind, level, count = struct.unpack_from("<BBH", block)
        if kind != 2 or level > levels:
            raise UnreadableFileError.cut_short()
        start = struct.calcsize(word)
        entries = _entries(block, start, struct.Struct(f"<{2 if level else 3}{word}"), count)
        nodes: dict[int, Node] = {}
        for id_, *blocks in entries:
            id_ &= _NODE_ID_MASK
            nodes |= self.subnodes(blocks[0], 0) if level else {id_: Node(id_, *blocks)}
        return nodes

    def _data_blocks(self, block_id: int, budget: Budget, levels: int) -> Iterator[bytes]:
        block = self._block(block_id)
        # Even an empty block costs something, or a list could name millions of them.
        budget.spend(len(block) or 64)
        budget.effort.spend(len(block) or 64)
        if not block_id & _INTERNAL:
            yield deciphered(block, self._cipher, block_id)
            return
        kind, level, count = struct.unpack_from("<BBH", block)
        if kind != 1 or not 0 < level <= levels:
            raise UnreadableFileError.cut_short()
        for (child,) in _entries(block, 8, struct.Struct(f"<{self.layout.word}"), count):
            yield from self._data_blocks(child, budget, level - 1)

    def _block(self, block_id: int) -> bytes:
        _, offset, size, unpacked_size = self._find_block(block_id & ~1)
        trailer = self.layout.trailer
        if trailer is None:
            data = self._read(offset, size)
            if unpacked_size > size:
                data = zlib.decompressobj().decompress(data, unpacked_size)
            return data
        stored = self._read(offset, (size + trailer.size + 63) & ~63)
        (checksum,) = trailer.unpack(stored[-trailer.size :])
        if checksum != zlib.crc32(stored[:size], 0xFFFFFFFF) ^ 0xFFFFFFFF:
            raise UnreadableFileError("damaged", "It does not match its checksum.")
        return stored[:size]

    def _find_block(self, block_id: int) -> tuple[int, ...]:
        page = self._page(self._block_root, True)
        while at := bisect_right(page.entries, block_id, key=lambda entry: entry[0] & ~1):
            entry, level = page.entries[at - 1], page.level
            if not level and entry[0] & ~1 == block_id:
                return entry
            if not level or (page := self._page(entry[2], True)).level != level - 1:
                break
        raise UnreadableFileError.cut_short()

    def _read_page(self, offset: int, is_of_blocks: bool) -> _TreePage:
        page, word = self._read(offset, self.layout.page_size), self.layout.word
        count, entry_size, level = self.layout.page_counts.unpack_from(page)
        fields = f"<2{word}2H" if is_of_blocks and not level else f"<3{word}"
        padding = entry_size - struct.calcsize(fields)
        if padding < 0:
            raise UnreadableFileError.cut_short()
        return _TreePage(level, _entries(page, 0, struct.Struct(f"{fields}{padding}x"), count))

    def _read(self, offset: int, size: int) -> bytes:
        if offset + size > self._size:
            raise UnreadableFileError.cut_short()
        self._file.seek(offset)
        return self._file.read(size)


def _entries(data: bytes, start: int, entry: struct.Struct, count: int) -> list[tuple[int, ...]]:
    end = start + count * entry.size
    if end > len(data):
        raise UnreadableFileError.cut_short()
    return list(entry.iter_unpack(data[start:end]))
