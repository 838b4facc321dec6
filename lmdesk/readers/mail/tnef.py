"""The winmail.dat ([MS-OXTNEF]) in which Outlook wraps a message's body and attachments."""

import calendar
import struct
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from lmdesk.readers.document import FILETIME_EPOCH, Reading, SkippedPart, UnreadableFileError
from lmdesk.readers.mail import outlook
from lmdesk.readers.mail.message import read_message
from lmdesk.readers.mail.outlook import OutlookAttachment, OutlookItem
from lmdesk.readers.mail.properties import (
    BINARY,
    FIXED_SIZES,
    MESSAGE_CODE_PAGE,
    MULTIPLE,
    OBJECT,
    STRING8,
    TIME,
    Properties,
)
from lmdesk.readers.source import Source

_SIGNATURE = b"\x78\x9f\x3e\x22"
_GUID_SIZE, _GUID_TYPE = 16, 0x48
_FROM, _NEW_ATTACHMENT, _CODE_PAGE = 0x8000, 0x9002, 0x9007
_MESSAGE_PROPERTIES, _RECIPIENTS, _ATTACHMENT_PROPERTIES = 0x9003, 0x9004, 0x9005
# The attributes that are older than properties, and what each stands for.
_MESSAGE_STRINGS = {0x8004: outlook.SUBJECT, 0x800C: outlook.BODY}
_MESSAGE_DATES = {0x8005: outlook.SENT, 0x8006: outlook.DELIVERED}
_ATTACHMENT_VALUES = {
    0x8010: (outlook.SHORT_NAME, STRING8),
    0x800F: (outlook.ATTACHED_DATA, BINARY),
}


def read(source: Source) -> Reading:
    parser = _Parser(source)
    item = parser.item(source.content())
    try:
        yield from read_message(outlook.as_message(item, source), source)
    except UnreadableFileError:
        if not parser.is_damaged:
            raise
        raise UnreadableFileError.cut_short() from None
    if parser.is_damaged:
        yield SkippedPart("", "damaged", "The end: The file is broken or cut short.")


class _Cursor:
    """A place in bytes, which raises ``EOFError`` where they are fewer than is claimed."""

    def __init__(self, data: bytes) -> None:
        self._data, self._at = data, 0

    @property
    def left(self) -> int:
        return len(self._data) - self._at

    def take(self, size: int) -> bytes:
        if size > self.left:
            raise EOFError
        self._at += size
        return self._data[self._at - size : self._at]

    def take_padded(self, size: int) -> bytes:
        data = self.take(size)
        self._at += min(-size % 4, self.left)
        return data

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little")


class _Parser:
    """The parser of a winmail.dat.

    It keeps what comes before any damage, and notes that there was some.
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self.is_damaged = False

    def item(self, data: bytes) -> OutlookItem:
        if not data.startswith(_SIGNATURE):
            raise UnreadableFileError("damaged", "It is broken, or not from Outlook.")
        message = Properties()
        recipients: list[Properties] = []
        attachments: list[Properties] = []
        try:
            for name, value in _attributes(data):
                if name == _NEW_ATTACHMENT:
                    attachments.append(Properties())
                elif name == _ATTACHMENT_PROPERTIES and attachments:
                    _read_properties(_Cursor(value), attachments[-1])
                elif name in _ATTACHMENT_VALUES and attachments:
                    attachments[-1].add(*_ATTACHMENT_VALUES[name], value)
                elif name == _RECIPIENTS:
                    rows = _Cursor(value)
                    for _ in range(rows.number()):
                        recipients.append(_read_properties(rows, Properties()))
                else:
                    _read_message_attribute(name, value, message)
        except (EOFError, struct.error):
            self.is_damaged = True
        return OutlookItem(message, recipients, list(map(self._attachment, attachments)))

    def _attachment(self, properties: Properties) -> OutlookAttachment:
        data = properties.data(outlook.ATTACHED_DATA)
        if data.startswith(_SIGNATURE):
            return OutlookAttachment(properties, partial(self._inner_item, data))
        return OutlookAttachment(properties)

    def _inner_item(self, data: bytes) -> OutlookItem:
        self._source.budget.spend(len(data))
        return self.item(data)


def _attributes(data: bytes) -> Iterator[tuple[int, bytes]]:
    cursor = _Cursor(data)
    cursor.take(len(_SIGNATURE) + 2)
    # Some gateways add a line end.
    while cursor.left > len(b"\r\n"):
        _, name, _, size = struct.unpack("<BHHI", cursor.take(9))
        yield name, cursor.take(size)
        cursor.take(2)


def _read_message_attribute(name: int, value: bytes, message: Properties) -> None:
    if name == _MESSAGE_PROPERTIES:
        _read_properties(_Cursor(value), message)
    elif name == _CODE_PAGE:
        message.add(MESSAGE_CODE_PAGE, 0x3, value[:4])
    elif name in _MESSAGE_STRINGS:
        message.add(_MESSAGE_STRINGS[name], STRING8, value)
    elif name in _MESSAGE_DATES:
        with suppress(ValueError, OverflowError):
            ticks = (calendar.timegm(struct.unpack_from("<6H", value)) + FILETIME_EPOCH) * 10**7
            message.add(_MESSAGE_DATES[name], TIME, ticks.to_bytes(8, "little"))
    elif name == _FROM:
        (length,) = struct.unpack_from("<4xH", value)
        message.add(outlook.SENDER_NAME, STRING8, value[8 : 8 + length])
        message.add(outlook.SENDER_ADDRESS, STRING8, value[8 + length :].partition(b":")[2])


def _read_properties(cursor: _Cursor, properties: Properties) -> Properties:
    for _ in range(cursor.number()):
        type_, id_ = cursor.number(2), cursor.number(2)
        if id_ >= 0x8000:
            cursor.take(_GUID_SIZE)
            is_named_in_words, number_or_length = cursor.number(), cursor.number()
            cursor.take_padded(number_or_length if is_named_in_words else 0)
        single = type_ & ~MULTIPLE
        size = _GUID_SIZE if single == _GUID_TYPE else FIXED_SIZES.get(single)
        for _ in range(cursor.number() if type_ & MULTIPLE or size is None else 1):
            value = cursor.take_padded(size or cursor.number())
            properties.add(id_, type_, value[_GUID_SIZE:] if type_ == OBJECT else value)
    return properties
