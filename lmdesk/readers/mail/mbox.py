"""Mailboxes (RFC 4155): a document for each message, with one message in memory at a time."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import replace

from lmdesk.readers.document import Reading, SkippedPart, UnreadableFileError, failures_as_damage
from lmdesk.readers.mail import eml
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Budget, Source

_LONGEST_LINE = 1 << 16
_DATED = re.compile(rb"From .{0,300}? [A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d.{0,16} \d{4}")
_HEADER = re.compile(rb"(?:From|To|Date|Subject|Received|Return-Path|Message-ID|X-[\w-]+):", re.I)
_ESCAPED = re.compile(rb">+From ")


def read(source: Source) -> Reading:
    source = plain_text.narrowed(source)
    limit = source.budget.limit
    number = 0
    for number, data in enumerate(_messages(source), 1):
        # A mailbox within another file shares that file's budget.
        own = source if source.depth else replace(source, budget=Budget(limit))
        try:
            if len(data) > limit:
                raise UnreadableFileError.too_large(limit, "The message")
            with failures_as_damage():
                items = list(eml.read_message(bytes(data), own))
        except UnreadableFileError as problem:
            items = [SkippedPart("", problem.reason, problem.detail)]
        for item in items:
            yield replace(item, key=str(number))
    if not number:
        raise UnreadableFileError.empty()


def _messages(source: Source) -> Iterator[bytearray]:
    """Of a message over the limit, only enough is kept to show that it is."""
    file, limit = source.file, source.budget.limit
    file.seek(len(codecs.BOM_UTF8) if source.head.startswith(codecs.BOM_UTF8) else 0)
    message = bytearray()
    has_begun = False
    previous, line = b"\n", file.readline(_LONGEST_LINE)
    while line:
        following = file.readline(_LONGEST_LINE)
        if line.startswith(b"From ") and _is_separator(previous, line, following):
            if has_begun:
                yield message
            message, has_begun = bytearray(), True
        elif len(message) <= limit and (has_begun or not line.isspace()):
            message += line[1:] if line.startswith(b">") and _ESCAPED.match(line) else line
            has_begun = True
        previous, line = line, following
    if has_begun:
        yield message


def _is_separator(previous: bytes, line: bytes, following: bytes) -> bool:
    """Not every writer escapes "From " in a body, so that alone is not enough."""
    if _DATED.match(line):
        return previous.endswith(b"\n")
    return previous in (b"\n", b"\r\n") and bool(_HEADER.match(following))
