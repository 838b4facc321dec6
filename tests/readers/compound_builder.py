"""Builds an OLE compound file by [MS-CFB], version 3."""

import struct

_END, _FREE, _TABLE = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def add(self, data):
        """The first sector of a new chain."""
        first, count = len(self.table), -(-len(data) // self.size)
        if not count:
            return _END
        self.table += [*range(first + 1, first + count), _END]
        self.data += data.ljust(count * self.size, b"\0")
        return first


def _numbers(numbers, length):
    return struct.pack(f"<{len(numbers)}I", *numbers).ljust(length, b"\xff")


def compound_file(tree):
    """``tree`` gives by name the bytes of each stream, and a tree for each storage."""
    large, small = _Sectors(512), _Sectors(64)
    entries = [{"name": "Root Entry", "kind": 5}]

    def add_children(parent, children):
        holder, link = parent, "child"
        for name in sorted(children, key=lambda name: (len(name), name.upper())):
            content, entry = children[name], {"name": name, "kind": 1}
            holder[link] = len(entries)
            entries.append(entry)
            if isinstance(content, dict):
                add_children(entry, content)
            else:
                sectors = small if len(content) < 4096 else large
                entry.update(kind=2, start=sectors.add(content), size=len(content))
            holder, link = entry, "right"

    add_children(entries[0], tree)
    entries[0].update(start=large.add(small.data), size=len(small.data))
    small_count = -(-len(small.table) // 128)
    small_table = large.add(_numbers(small.table, 512 * small_count))
    directory = large.add(b"".join(_entry(**entry) for entry in entries))
    first, count = len(large.table), -(-len(large.table) // 127)
    header = struct.pack(
        "<8s16x5H10x8I",
        *(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", 0x3E, 3, 0xFFFE, 9, 6),
        *(count, directory, 0, 4096, small_table, small_count, _END, 0),
    )
    table = _numbers(large.table + [_TABLE] * count, 512 * count)
    return header + _numbers(range(first, first + count), 436) + large.data + table


def _entry(name, kind, right=_FREE, child=_FREE, start=0, size=0):
    wide = name.encode("utf-16-le")
    return struct.pack(
        "<64sHBB3I36xIQ", wide, len(wide) + 2, kind, 1, _FREE, right, child, start, size
    )
