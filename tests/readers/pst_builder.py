"""Builds an Outlook data file by [MS-PST], in each of its three generations."""

import itertools
import struct
import zlib

from lmdesk.readers.mail.pst.cipher import FORWARD, deciphered
from tests.readers.outlook_builders import encoded

ANSI, UNICODE, LARGE_PAGES = 14, 23, 36
_ROOT_FOLDER = 0x122
_FIRST_MESSAGE = 0x200024


def pst(*items, version=UNICODE, cipher=1):
    file = _File(version, cipher)
    nodes = [
        (0x21, *file.properties({0x3001: "Store"}), 0),
        (_ROOT_FOLDER, *file.properties({0x3001: "Top"}), _ROOT_FOLDER),
    ]
    for number, item in enumerate(items):
        nodes.append((_FIRST_MESSAGE + 32 * number, *file.message(item), _ROOT_FOLDER))
    return file.finish(nodes)


def _crc(data):
    return zlib.crc32(data, 0xFFFFFFFF) ^ 0xFFFFFFFF


def _signature(offset, id_):
    return ((offset ^ id_) >> 16 ^ offset ^ id_) & 0xFFFF


class _Heap:
    def __init__(self, file):
        self.file, self.items, self.subnodes = file, [], {}

    def add(self, data):
        if len(data) > 300:
            id_ = 0x803F + 32 * len(self.subnodes)
            self.subnodes[id_] = (self.file.data(data), 0)
            return id_
        return self.add_item(data) if data else 0

    def add_item(self, data):
        self.items.append(data)
        return len(self.items) << 5

    def tree(self, key_size, value_size, records):
        root = self.add_item(records) if records else 0
        return self.add_item(struct.pack("<4BI", 0xB5, key_size, value_size, 0, root))

    def finish(self, kind, root):
        ends = list(itertools.accumulate(map(len, self.items), initial=12))
        body = b"".join(self.items) + bytes(ends[-1] % 2)
        header = struct.pack("<HBBII", 12 + len(body), 0xEC, kind, root, 0)
        page_map = struct.pack(f"<{2 + len(ends)}H", len(self.items), 0, *ends)
        return self.file.data(header + body + page_map), self.file.subnodes(self.subnodes)


class _File:
    def __init__(self, version, cipher):
        self.version, self.cipher = version, cipher
        self.word = "I" if version == ANSI else "Q"
        self.page_size = 4096 if version == LARGE_PAGES else 512
        self.bytes, self.blocks = bytearray(4096), []
        self.ids = itertools.count(4, 4)

    def message(self, item):
        below = {0x692: self.table(item.recipients)} if item.recipients else {}
        for number, (properties, forwarded) in enumerate(item.attachments):
            inner = {}
            if forwarded:
                inner = {0x200104: self.message(forwarded)}
                properties = properties | {0x3701: (0xD, struct.pack("<II", 0x200104, 0))}
            below[0x8025 + 32 * number] = self.properties(properties, inner)
        return self.properties(item.properties, below)

    def properties(self, properties, subnodes=()):
        heap, records = _Heap(self), b""
        heap.subnodes.update(subnodes)
        for id_, value in sorted(properties.items()):
            type_, data = encoded(value)
            data = data if type_ == 3 else struct.pack("<I", heap.add(data))
            records += struct.pack("<HH", id_, type_) + data
        return heap.finish(0xBC, heap.tree(2, 6, records))

    def table(self, rows):
        heap = _Heap(self)
        rows = [{0x67F2: number} | row for number, row in enumerate(rows)]
        types = {id_: encoded(value)[0] for row in rows for id_, value in row.items()}
        matrix, end = b"", 4 * len(types)
        for row in rows:
            for id_, type_ in types.items():
                data = encoded(row[id_])[1] if id_ in row else b""
                matrix += data.ljust(4, b"\0") if type_ == 3 else struct.pack("<I", heap.add(data))
            matrix += bytes([sum(0x80 >> at for at, id_ in enumerate(types) if id_ in row)])
        index = struct.Struct("<IH" if self.version == ANSI else "<II")
        tree = heap.tree(4, index.size - 4, b"".join(index.pack(n, n) for n in range(len(rows))))
        header = struct.pack(
            "<BB4H3I", 0x7C, len(types), end, end, end, end + 1, tree, heap.add(matrix), 0
        )
        for at, (id_, type_) in enumerate(types.items()):
            header += struct.pack("<HHHBB", type_, id_, 4 * at, 4, at)
        return heap.finish(0x7C, heap.add_item(header))

    def data(self, data):
        ids = [self.block(data[at : at + 8176]) for at in range(0, len(data), 8176)]
        if len(ids) == 1:
            return ids[0]
        if len(ids) <= 3:
            return self.block_list(1, ids, len(data))
        lists = [
            self.block_list(1, ids[at : at + 3], min(3 * 8176, len(data) - at * 8176))
            for at in range(0, len(ids), 3)
        ]
        return self.block_list(2, lists, len(data))

    def block_list(self, level, ids, size):
        data = struct.pack(f"<BBHI{len(ids)}{self.word}", 1, level, len(ids), size, *ids)
        return self.block(data, is_internal=True)

    def subnodes(self, nodes):
        entries = [(id_, *blocks) for id_, blocks in sorted(nodes.items())]
        lists = [self.subnode_list(0, entries[at : at + 3]) for at in range(0, len(entries), 3)]
        if len(lists) > 1:
            return self.subnode_list(1, [(entries[3 * at][0], id_) for at, id_ in enumerate(lists)])
        return lists[0] if lists else 0

    def subnode_list(self, level, entries):
        header = struct.pack("<BBH", 2, level, len(entries)).ljust(
            struct.calcsize(self.word), b"\0"
        )
        numbers = [number for entry in entries for number in entry]
        return self.block(header + struct.pack(f"<{len(numbers)}{self.word}", *numbers), True)

    def block(self, data, is_internal=False):
        id_, offset, plain_size = next(self.ids) + 2 * is_internal, len(self.bytes), len(data)
        if not is_internal:
            # The cyclic cipher is its own inverse.
            data = (
                data.translate(FORWARD) if self.cipher == 1 else deciphered(data, self.cipher, id_)
            )
        if self.version == LARGE_PAGES:
            data = min(data, zlib.compress(data), key=len)
        trailer = struct.pack("<HH", len(data), _signature(offset, id_)) + self.check(data, id_)
        if self.version == LARGE_PAGES:
            trailer += struct.pack("<HH4x", 2, plain_size)
        unit = self.page_size // 8
        self.bytes += data + bytes(-(len(data) + len(trailer)) % unit) + trailer
        self.blocks.append((id_, offset, len(data), plain_size if unit == 512 else 2))
        return id_

    def check(self, data, id_):
        if self.version == ANSI:
            return struct.pack("<II", id_, _crc(data))
        return struct.pack("<IQ", _crc(data), id_)

    def tree(self, kind, rows, fields, level=0):
        entry = struct.Struct(fields)
        above = []
        for at in range(0, len(rows), 15):
            some = rows[at : at + 15]
            self.bytes += bytes(-len(self.bytes) % self.page_size)
            id_, offset = next(self.ids), len(self.bytes)
            room, counts = {ANSI: (496, "4B"), UNICODE: (488, "4B4x")}.get(
                self.version, (4056, "HHBB10x")
            )
            page = b"".join(entry.pack(*row) for row in some).ljust(room, b"\0")
            page += struct.pack(f"<{counts}", len(some), room // entry.size, entry.size, level)
            page += struct.pack("<BBH", kind, kind, _signature(offset, id_)) + self.check(page, id_)
            self.bytes += page.ljust(self.page_size, b"\0")
            above.append((some[0][0], id_, offset))
        return self.tree(kind, above, f"<3{self.word}", level + 1) if above[1:] else above[0][1:]

    def finish(self, nodes):
        word, padding = self.word, "" if self.version == ANSI else "4x"
        node_root = self.tree(0x81, nodes, f"<3{word}I{padding}")
        block_root = self.tree(0x80, self.blocks, f"<2{word}2H{padding}")
        root_at, cipher_at = (168, 461) if self.version == ANSI else (184, 513)
        client = b"SO" if self.version == LARGE_PAGES else b"SM"
        file = self.bytes
        struct.pack_into("<4s4x2sHHBB", file, 0, b"!BDN", client, self.version, 19, 1, 1)
        struct.pack_into(f"<8{word}", file, root_at, len(file), 0, 0, 0, *node_root, *block_root)
        file[cipher_at - 1 : cipher_at + 1] = 0x80, self.cipher
        struct.pack_into("<I", file, 4, _crc(file[8:479]))
        if self.version != ANSI:
            struct.pack_into("<I", file, 524, _crc(file[8:524]))
        return bytes(file)
