"""The heap within a node, and the lists and tables of properties on it ([MS-PST] 2.3)."""

import struct
from collections.abc import Iterator
from functools import cached_property, partial

from lmdesk.readers.budget import Budget
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.mail.properties import FIXED_SIZES, Properties, Property
from lmdesk.readers.mail.pst.nodes import Node, NodeDatabase

# The low bits of an id give a node's type, and are zero for an item on the heap.
TYPE_BITS = 5
TYPE_MASK = (1 << TYPE_BITS) - 1
_HEAP_SIGNATURE = 0xEC
_MOST_PROPERTIES = 1 << 16


class Heap:
    """The data of one node: small items in its own blocks, and large ones in its subnodes."""

    def __init__(self, database: NodeDatabase, node: Node, budget: Budget) -> None:
        self._database, self._node, self._budget = database, node, budget
        self._blocks = database.data(node.data, budget)
        signature, self._root = struct.unpack_from("<2xBxI", self._blocks[0])
        if signature != _HEAP_SIGNATURE:
            raise UnreadableFileError.cut_short()

    @cached_property
    def subnodes(self) -> dict[int, Node]:
        return self._database.subnodes(self._node.subnodes)

    def below(self, node_id: int) -> "Heap":
        return Heap(self._database, self.subnodes[node_id], self._budget)

    def properties(self) -> Properties:
        levels, root = struct.unpack_from("<3xBI", self._item(self._root))
        items = [root]
        for _ in range(levels):
            indexes = b"".join(map(self._item, items))
            items = [child for (child,) in struct.iter_unpack("<2xI", indexes)]
            if len(items) != len(set(items)) or len(items) > _MOST_PROPERTIES:
                raise UnreadableFileError.cut_short()
        properties = Properties()
        for item in items:
            for id_, type_, value in struct.iter_unpack("<HH4s", self._item(item)):
                size = FIXED_SIZES.get(type_, 8)
                properties[id_] = self._property(type_, value[:size], is_inline=size <= 4)
        return properties

    def rows(self) -> Iterator[Properties]:
        header = self._item(self._root)
        count, flags_at, row_size, rows = struct.unpack_from("<xB4xHH4xI", header)
        columns = list(struct.iter_unpack("<HHHBB", header[22 : 22 + 8 * count]))
        for block in self._pieces(rows):
            for start in range(0, len(block) - row_size + 1, row_size):
                row, properties = block[start : start + row_size], Properties()
                for type_, id_, at, size, flag in columns:
                    if row[flags_at + flag // 8] & (0x80 >> flag % 8):
                        value, is_inline = row[at : at + size], type_ in FIXED_SIZES
                        properties[id_] = self._property(type_, value, is_inline=is_inline)
                yield properties

    def _property(self, type_: int, value: bytes, *, is_inline: bool) -> Property:
        return Property(type_, partial(bytes if is_inline else self._value, value))

    def _value(self, reference: bytes) -> bytes:
        return b"".join(self._pieces(int.from_bytes(reference, "little")))

    def _pieces(self, id_: int) -> list[bytes]:
        if id_ & TYPE_MASK:
            return self._database.data(self.subnodes[id_].data, self._budget)
        return [self._item(id_)]

    def _item(self, id_: int) -> bytes:
        if not id_:
            return b""
        number, index = divmod(id_ >> TYPE_BITS, 1 << self._database.layout.heap_index_bits)
        block = self._blocks[number]
        (map_at,) = struct.unpack_from("<H", block)
        if not 0 < index <= struct.unpack_from("<H", block, map_at)[0]:
            raise UnreadableFileError.cut_short()
        start, end = struct.unpack_from("<HH", block, map_at + 2 + 2 * index)
        return block[start:end]
