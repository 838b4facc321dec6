"""Builds small files of Office's binary formats, by [MS-DOC], [MS-XLS], [MS-XLSB] and [MS-PPT]."""

import zlib
from hashlib import sha1
from struct import pack

from lmdesk.readers.office.default_password import rc4
from tests.readers.compound_builder import compound_file

DELETED, RAISED = b"\x00\x08\x01", b"\x48\x2a\x01"


def wide(text):
    return text.encode("utf-16-le")


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def summary(title, page=1252):
    text = title.encode(f"cp{page}") + b"\0"
    section = pack("<6I", 0, 2, 1, 24, 2, 32) + pack("<4I", 2, page, 30, len(text)) + text
    return {"\x05SummaryInformation": bytes(44) + pack("<I", 48) + section}


def doc_streams(*pieces, flags=0x200):
    """A piece is a text, or a text and its properties. They are stored in the reverse order."""
    pieces = [(one, b"") if isinstance(one, str) else one for one in pieces]
    text, descriptors, bounds = b"", b"", [1536]
    page, halves = bytearray(512), []
    for at, (piece, properties) in enumerate(reversed(pieces)):
        start = 1536 + len(text)
        is_narrow = all(character < "\xff" or character in "€’" for character in piece)
        text += piece.encode("cp1252") if is_narrow else wide(piece)
        descriptors = pack("<HIH", 0, 2 * start | 1 << 30 if is_narrow else start, 0) + descriptors
        bounds.append(1536 + len(text))
        halves.append(100 + 8 * at if properties else 0)
        page[200 + 16 * at : 201 + 16 * at + len(properties)] = bytes(
            [len(properties), *properties]
        )
    runs = pack(f"<{len(bounds)}I", *bounds) + bytes(halves)
    page[: len(runs)], page[-1] = runs, len(pieces)
    starts = [0]
    for piece, _ in pieces:
        starts.append(starts[-1] + len(wide(piece)) // 2)
    listed = pack(f"<{len(starts)}I", *starts) + descriptors
    table = b"\x01\x02\x00ab\x02" + pack("<I", len(listed)) + listed
    header = bytearray(pack("<HH6xH", 0xA5EC, 193, flags).ljust(1024, b"\0"))
    header[0xFA:0x102], header[0x1A2:0x1AA] = pack("<II", 0, 12), pack("<II", 12, len(table))
    styles = pack("<3I", bounds[0], bounds[-1], 2)
    return {"WordDocument": bytes(header + page) + text, "1Table": styles + table}


def doc(*pieces, flags=0x200, **more):
    return compound_file(doc_streams(*pieces, flags=flags) | more)


def word_6(text, page):
    data = text.encode(f"cp{page}")
    header = pack("<HH20xII", 0xA5DC, 101, 768, 768 + len(data)).ljust(768, b"\0")
    return compound_file({"WordDocument": header + data} | summary("", page))


def packaged(name, content):
    """The streams of an object that Windows' packager made."""
    label, path = name.encode("ascii", "replace") + b"\0", f"C:\\Temp\\{name}"
    data = b"\2\0" + label + label + pack("<HHI", 0, 3, len(label)) + label
    data += pack("<I", len(content)) + content
    data += b"".join(pack("<I", len(text)) + wide(text) for text in (path, name, path))
    return {"\x01Ole10Native": pack("<I", len(data)) + data}


def record(kind, body=b""):
    return pack("<HH", kind, len(body)) + body


def xls_string(text, length="H"):
    return pack(f"<{length}B", len(wide(text)) // 2, 1) + wide(text)


def xls_cell(kind, row, column, value, style=0):
    return record(kind, pack("<3H", row, column, style) + value)


def xls_stream(sheets, settings=b"", version=0x600):
    """``sheets`` gives each sheet's records by its name, and ``settings`` the workbook's own."""

    def substream(kind, records):
        return record(0x809, pack("<HH12x", version, kind)) + records + record(0x0A)

    def workbook(at):
        listed = b""
        for name, records in sheets.items():
            old_name = bytes([len(name)]) + name.encode("ascii", "replace")
            label = xls_string(name, "B") if version == 0x600 else old_name
            listed += record(0x85, pack("<IH", at, 0) + label)
            at += len(substream(0x10, records))
        return substream(5, settings + listed)

    return workbook(len(workbook(0))) + b"".join(substream(0x10, one) for one in sheets.values())


def xls(sheets, settings=b"", version=0x600, **more):
    name = "Workbook" if version == 0x600 else "Book"
    return compound_file({name: xls_stream(sheets, settings, version)} | more)


def xlsb_record(kind, body=b""):
    return varint(kind) + varint(len(body)) + body


def xlsb_string(text):
    return pack("<I", len(text)) + wide(text)


def atom(kind, body, instance=0):
    return pack("<HHI", instance << 4, kind, len(body)) + body


def container(kind, *children, instance=0):
    body = b"".join(children)
    return pack("<HHI", instance << 4 | 15, kind, len(body)) + body


def text_box(text):
    return container(0xF004, container(0xF00D, atom(4000, wide(text))))


def _encrypted(stored, password):
    """By [MS-OFFCRYPTO], 2.3.5, with 128 bits. The encryption header gets the id 2."""
    salt, verifier = b"s" * 16, b"v" * 16

    def cipher(block, data):
        key = sha1(sha1(salt + wide(password)).digest() + pack("<I", block)).digest()
        return rc4(key[:16], data)

    check = cipher(0, verifier + sha1(verifier).digest())
    header = pack("<HHII16xI12xI", 4, 2, 4, 32, 128, 16) + salt + check[:16] + pack("<I", 20)
    encrypted = {id_: cipher(id_, content) for id_, content in stored.items()}
    return encrypted | {2: atom(12052, header + check[16:])}


def ppt_streams(*slides, objects=(), margins=b"", password=""):
    """A slide is its title, its shapes and its notes. An earlier save has other text in each."""
    stored, listed, notes_listed = {}, b"", b""
    for at, (title, shapes, notes) in enumerate(slides):
        id_ = 100 - 2 * at
        stored[id_] = container(1006, atom(1007, pack("<16xI4x", id_)), shapes)
        stored[id_ + 1] = container(1008, text_box(notes))
        listed += atom(1011, pack("<I8xI4x", id_, 256 + at)) + atom(4008, title.encode("cp1252"))
        notes_listed = atom(1011, pack("<I8xI4x", id_ + 1, id_)) + notes_listed
    holders = b""
    for id_, content in enumerate(objects, 200):
        stored[id_] = atom(4113, pack("<I", len(content)) + zlib.compress(content), 1)
        holders += container(4044, atom(4035, pack("<16xI4x", id_)))
    lists = container(4080, listed) + container(4080, notes_listed, instance=2)
    stored[1] = container(1000, container(1033, holders), container(4057, margins), lists)
    lock = b""
    if password:
        stored, lock = _encrypted(stored, password), pack("<I", 2)
    data, last = b"", 0
    for save in (dict.fromkeys(stored, container(1006, text_box("stale"))), stored):
        directory = b""
        for id_, content in save.items():
            directory += pack("<II", id_ | 1 << 20, len(data))
            data += content
        edit = atom(4085, pack("<8x3I8x", last, len(data), 1) + lock)
        data += atom(6002, directory)
        data, last = data + edit, len(data)
    return {
        "Current User": atom(4086, pack("<3I", 20, 0xE391C05F, last)),
        "PowerPoint Document": data,
    }


def ppt(*slides, **more):
    return compound_file(ppt_streams(*slides, **more))
