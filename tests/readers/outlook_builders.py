"""Builds Outlook's items, and the msg and winmail.dat files that hold one."""

import struct
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from tests.readers.compound_builder import compound_file

SENT = datetime(2014, 3, 3, 10, tzinfo=UTC)
_MESSAGE_INTERFACE = bytes.fromhex("0703020000000000c000000000000046")


class Item(NamedTuple):
    """Properties are values by their ids. An attachment is its properties, and an item or None."""

    properties: dict
    recipients: tuple = ()
    attachments: tuple = ()


def item(body="", subject="", attachments=None, recipients=(), more=None):
    """``attachments`` gives the bytes or the item of each by its name."""
    properties = {0x001A: "IPM.Note", 0x0037: subject, 0x1000: body, 0x0039: SENT} | (more or {})
    attached = [
        ({0x3001: name, 0x3705: 5}, content)
        if isinstance(content, Item)
        else ({0x3707: name, 0x3705: 1, 0x3701: content}, None)
        for name, content in (attachments or {}).items()
    ]
    return Item({id_: value for id_, value in properties.items() if value}, recipients, attached)


def recipient(name, address, kind=1):
    return {0x3001: name, 0x3003: address, 0x0C15: kind}


def narrow(text, encoding):
    return 0x1E, text.encode(encoding)


def encoded(value):
    """A value's type and its bytes."""
    if isinstance(value, str):
        return 0x1F, value.encode("utf-16-le")
    if isinstance(value, int):
        return 0x3, struct.pack("<I", value)
    if isinstance(value, datetime):
        ticks = (value - datetime(1601, 1, 1, tzinfo=UTC)) // timedelta(microseconds=1) * 10
        return 0x40, struct.pack("<Q", ticks)
    return (0x102, value) if isinstance(value, bytes) else value


def msg(item):
    return compound_file(_message_storage(item, 32))


def _message_storage(item, header_size):
    tree = _storage(item.properties, header_size)
    for number, properties in enumerate(item.recipients):
        tree[f"__recip_version1.0_#{number:08X}"] = _storage(properties, 8)
    for number, (properties, forwarded) in enumerate(item.attachments):
        tree[f"__attach_version1.0_#{number:08X}"] = storage = _storage(properties, 8)
        if forwarded:
            storage["__substg1.0_3701000D"] = _message_storage(forwarded, 24)
    return tree


def _storage(properties, header_size):
    tree, table = {}, bytes(header_size)
    for id_, value in properties.items():
        type_, data = encoded(value)
        if type_ not in (0x3, 0x40):
            tree[f"__substg1.0_{id_:04X}{type_:04X}"] = data
            data = struct.pack("<I", len(data))
        table += struct.pack("<HHI8s", type_, id_, 6, data)
    return tree | {"__properties_version1.0": table}


def tnef(item, older=b""):
    """``older`` are attributes from before there were properties."""
    data = b"\x78\x9f\x3e\x22\x01\x00" + attribute(1, 0x89006, b"\0\0\1\0") + older
    rows = struct.pack("<I", len(item.recipients)) + b"".join(map(_listed, item.recipients))
    data += attribute(1, 0x69004, rows) + attribute(1, 0x69003, _listed(item.properties))
    for properties, forwarded in item.attachments:
        data += attribute(2, 0x69002, bytes(14))
        properties = dict(properties)
        if forwarded:
            properties[0x3701] = (0xD, _MESSAGE_INTERFACE + tnef(forwarded))
        else:
            data += attribute(2, 0x6800F, properties.pop(0x3701))
        data += attribute(2, 0x69005, _listed(properties))
    return data


def attribute(level, id_, data):
    return struct.pack("<BII", level, id_, len(data)) + data + struct.pack("<H", sum(data) % 65536)


def _listed(properties):
    listed = struct.pack("<I", len(properties))
    for id_, value in properties.items():
        type_, data = encoded(value)
        listed += struct.pack("<HH", type_, id_)
        if id_ >= 0x8000:
            listed += bytes(16) + struct.pack("<II8s", 1, 6, "ab".encode("utf-16-le"))
        if type_ not in (0x3, 0x40):
            listed += struct.pack("<II", 1, len(data))
        listed += data + bytes(-len(data) % 4)
    return listed
