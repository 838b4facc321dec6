"""Outlook's saved messages ([MS-OXMSG])."""

import re
import struct
from functools import partial

from lmdesk.readers.compound_file import Storage
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.mail.message import read_message
from lmdesk.readers.mail.outlook import ATTACHED_DATA, OutlookAttachment, OutlookItem, as_message
from lmdesk.readers.mail.properties import BINARY, FIXED_SIZES, OBJECT, Properties, Property
from lmdesk.readers.plain import plain_text
from lmdesk.readers.plain.encodings import could_be_text
from lmdesk.readers.source import Source

_FIXED_VALUES = "__properties_version1.0"
_ENTRY = struct.Struct("<HH4x8s")
_STREAM = re.compile(r"__substg1\.0_([0-9A-F]{4})([0-9A-F]{4})", re.IGNORECASE)
_ATTACHED_OBJECT = "__substg1.0_3701000D"
# Where another program's object keeps its document.
_OBJECT_STREAMS = ("Package", "CONTENTS")


def read(source: Source) -> Reading:
    if source.storage is None and could_be_text(source.head):
        # Message catalogues and the mail of other programs go by this name too.
        return plain_text.read(source)
    storage = Storage.of(source)
    if _FIXED_VALUES not in storage:
        raise UnreadableFileError("damaged", "It is broken, or not an Outlook message.")
    return read_message(as_message(_item(storage), source), source)


def _item(storage: Storage) -> OutlookItem:
    recipients, attachments = [], []
    for child in storage.storages():
        if child.name.lower().startswith("__recip_"):
            recipients.append(_properties(child))
        elif child.name.lower().startswith("__attach_"):
            attachments.append(_attachment(child))
    return OutlookItem(_properties(storage, is_message=True), recipients, attachments)


def _attachment(storage: Storage) -> OutlookAttachment:
    properties = _properties(storage)
    if _ATTACHED_OBJECT in storage:
        inner = storage.storage(_ATTACHED_OBJECT)
        if _FIXED_VALUES in inner:
            return OutlookAttachment(properties, partial(_item, inner))
        for name in filter(inner.__contains__, _OBJECT_STREAMS):
            properties[ATTACHED_DATA] = Property(BINARY, partial(inner.stream, name))
    return OutlookAttachment(properties)


def _properties(storage: Storage, *, is_message: bool = False) -> Properties:
    properties = Properties()
    table = storage.stream(_FIXED_VALUES) if _FIXED_VALUES in storage else b""
    # A message's header has 32 bytes, or 24 if it is attached to another.
    start = (24 if len(table) % _ENTRY.size == 8 else 32) if is_message else 8
    for at in range(start, len(table) - _ENTRY.size + 1, _ENTRY.size):
        type_, id_, value = _ENTRY.unpack_from(table, at)
        if type_ in FIXED_SIZES:
            properties.add(id_, type_, value[: FIXED_SIZES[type_]])
    for name in storage.names():
        if (tag := _STREAM.fullmatch(name)) and (type_ := int(tag[2], 16)) != OBJECT:
            properties[int(tag[1], 16)] = Property(type_, partial(storage.stream, name))
    return properties
