"""Mailboxes (RFC 4155): a document for each message, with one message in memory at a time."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.mail import eml
from lmdesk.readers.mail.headers import parsed_date
from lmdesk.readers.mail.mailbox import StoredMessage, read_mailbox
from lmdesk.readers.mail.message import read_message
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Source

_LONGEST_LINE = 1 << 16
_DATED = re.compile(
    rb"From .{0,300}? ([A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d.{0,16} \d{4})"
)
_HEADER = re.compile(rb"(?:From|To|Date|Subject|Received|Return-Path|Message-ID|X-[\w-]+):", re.I)
_ESCAPED = re.compile(rb">+From ")
_END_OF_HEADERS = re.compile(rb"\n\r?\n|\Z")
# Thunderbird only marks what is deleted or moved, until the folder is compacted.
_STATUS = re.compile(rb"^X-Mozilla-Status(2?): *([0-9a-f]{4,8})\s", re.I | re.M)
_DELETED_FLAGS = {b"": 0x8, b"2": 0x200000}


def read(source: Source) -> Reading:
    return read_mailbox(source, messages(source))


def messages(source: Source) -> Iterator[StoredMessage]:
    source = plain_text.narrowed(source)
    for number, (separator, data) in enumerate(_split(source), 1):
        if not _is_deleted(data):
            yield StoredMessage(number, partial(_read, separator, data), partial(_whole, data))


def _read(separator: bytes, data: bytearray, source: Source) -> Reading:
    message = eml.parse(_whole(data, source), source)
    if message.sent_ns is None and (dated := _DATED.match(separator)):
        message = replace(message, sent_ns=parsed_date(dated[1].decode("latin-1")))
    return read_message(message, source, len(data))


def _whole(data: bytearray, source: Source) -> bytes:
    if len(data) > source.budget.limit:
        raise UnreadableFileError.too_large(source.budget.limit, "The message")
    if source.is_stream:
        source.budget.spend(len(data))
    return bytes(data)


def _is_deleted(data: bytearray) -> bool:
    end = _END_OF_HEADERS.search(data)
    statuses = _STATUS.findall(bytes(data[: end.end() if end else 0]))
    return any(int(flags, 16) & _DELETED_FLAGS[which] for which, flags in statuses)


def _split(source: Source) -> Iterator[tuple[bytes, bytearray]]:
    """Each message after its From line. Of one over the limit, only enough to show that it is."""
    file, limit = source.file, source.budget.limit
    file.seek(len(codecs.BOM_UTF8) if source.head.startswith(codecs.BOM_UTF8) else 0)
    separator, message = b"", bytearray()
    has_begun = False
    previous, line = b"\n", file.readline(_LONGEST_LINE)
    while line:
        following = file.readline(_LONGEST_LINE)
        if line.startswith(b"From ") and _is_separator(previous, line, following):
            source.budget.effort.report()
            if has_begun:
                yield separator, message
            separator, message, has_begun = line, bytearray(), True
        elif len(message) <= limit and (has_begun or not line.isspace()):
            message += line[1:] if line.startswith(b">") and _ESCAPED.match(line) else line
            has_begun = True
        previous, line = line, following
    if has_begun:
        yield separator, message


def _is_separator(previous: bytes, line: bytes, following: bytes) -> bool:
    """Not every writer escapes "From " in a body, so that alone is not enough."""
    if _DATED.match(line):
        return previous.endswith(b"\n")
    return previous in (b"\n", b"\r\n") and bool(_HEADER.match(following))
