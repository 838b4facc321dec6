"""Builds the members of small iWork files."""

from struct import pack

from tests.readers.office_builders import varint


def fields(*pairs):
    """A Protocol Buffers message, from each field's number and its number, text or bytes."""
    data = b""
    for number, value in pairs:
        if isinstance(value, int):
            data += varint(number << 3) + varint(value)
        else:
            value = value.encode() if isinstance(value, str) else value
            data += varint(number << 3 | 2) + varint(len(value)) + value
    return data


def link(field, id_):
    return field, fields((1, id_))


def block(packed):
    return b"\0" + len(packed).to_bytes(3, "little") + packed


def iwa(objects):
    """``objects`` gives by id a kind, a message, and the ids that it refers to."""
    data = b""
    for id_, (kind, message, *links) in objects.items():
        info = fields((1, kind), (3, len(message)), (5, b"".join(map(varint, links))))
        header = fields((1, id_), (2, info))
        data += varint(len(header)) + header + message
    # In blocks so small that objects span them.
    pieces = (data[at : at + 100] for at in range(0, len(data), 100))
    return b"".join(block(bytes([len(one), 60 << 2, len(one) - 1]) + one) for one in pieces)


def text(content, *links):
    return 2001, fields((3, content)), *links


def pages(body, others=None):
    others = others or {}
    root = 10000, fields(link(4, 2)), *others, 2
    return {"Index/Document.iwa": iwa({1: root, 2: text(body)} | others)}


def table(id_, name, strings, *rows):
    """Its objects. A row gives the bytes of each cell by its column."""
    tile = b""
    for row in rows:
        offsets, cells = [0xFFFF] * (max(row) + 1), b""
        for column, cell in row.items():
            offsets[column], cells = len(cells), cells + cell
        tile += fields((5, fields((6, cells), (7, pack(f"<{len(offsets)}H", *offsets)))))
    tiles = fields((1, fields(link(2, id_ + 1))))
    store = fields((3, tiles), link(4, id_ + 2), link(22, id_ + 3))
    entries = ((3, fields((1, key), (3, string))) for key, string in enumerate(strings))
    money = fields((1, 1), (6, fields((1, 257), (2, 2), (5, 1))))
    return {
        id_: (6001, fields((4, store), (8, name), (22, 1)), id_ + 1, id_ + 2),
        id_ + 1: (6002, tile),
        id_ + 2: (6005, fields(*entries)),
        id_ + 3: (6005, fields((3, money))),
    }
