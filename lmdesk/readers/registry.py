"""The table of formats, and the one door to the readers.

A reader is imported when its first file comes, so a folder of plain text loads none of them.
"""

import os
import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.ocr.scans import NO_SCANS, Scans
from lmdesk.readers.plain import plain_text
from lmdesk.readers.plain.encodings import SAMPLE_BYTES
from lmdesk.readers.source import Budget, Source

Reader = Callable[[Source], Reading]
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


class Format(NamedTuple):
    """A row of the table: the module below ``readers`` whose ``read`` takes such a file.

    ``signature`` is a pattern for the first bytes, sure enough to overrule the name. A format that
    is a zip archive has a ``member`` that tells it from the others, and one that is an OLE compound
    file has ``streams``, any of which does.
    """

    module: str
    suffixes: str
    signature: bytes = b""
    member: str = ""
    streams: tuple[str, ...] = ()


# Only a mail server writes these headers, so a Maildir's files are known by them.
_DELIVERED = rb"Return-[Pp]ath: <|Delivered-To: \S+@|Received: (?:from|by) \S+\s+(?:\(|by |with )"
# Git opens every patch with such a line, and always with this date.
_FROM_LINE = (
    rb"From (?!.{40,64} Mon Sep 17 00:00:00 2001)"
    rb".{1,200} (?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d.{5,40}\r?\n"
)

FORMATS = (
    Format("pdf.reader", "pdf", rb"%PDF-\d"),
    Format("office.docx", "docx docm dotx dotm", member="word/document.xml"),
    Format("office.pptx", "pptx pptm ppsx ppsm potx potm", member="ppt/presentation.xml"),
    Format("office.xlsx", "xlsx xlsm xltx xltm", member="xl/workbook.xml"),
    Format("markup.epub", "epub", member="META-INF/container.xml"),
    Format("office.opendocument", "odt ods odp odg ott ots otp", member="content.xml"),
    Format("office.rtf", "rtf", rb"\{\\rtf"),
    Format("markup.html", "html htm xhtml shtml"),
    Format("markup.xml", "xml rss atom svg"),
    Format("markup.notebook", "ipynb"),
    Format("mail.eml", "eml mht mhtml", _DELIVERED),
    Format("mail.mbox", "mbox mbx", _FROM_LINE),
    Format("archives.gzipped", "gz", rb"\x1f\x8b\x08"),
)


def read_documents(path: str, limit_bytes: int, scans: Scans = NO_SCANS) -> Reading:
    """The documents in a file. Raises ``UnreadableFileError`` if it is skipped as a whole."""
    with plain_text.opened(path) as (file, size):
        head = file.read(SAMPLE_BYTES)
        name = os.path.basename(path)
        yield from _read(Source(name, file, size, head, Budget(limit_bytes), _read, scans=scans))


def has_parser(path: str) -> bool:
    """Whether the name alone says that it is no plain text."""
    return _by_name(os.path.basename(path)) is not None


def is_plain(path: str) -> bool:
    """Whether reading this file, as it is now, needs no parser but the plain-text one."""
    if has_parser(path):
        return False
    try:
        with plain_text.opened(path) as (file, _):
            head = file.read(SAMPLE_BYTES)
    except UnreadableFileError:
        return True
    return not (head.startswith((_ZIP, _COMPOUND_FILE)) or _by_signature(head))


def _read(source: Source) -> Reading:
    if not source.head:
        raise UnreadableFileError.empty()
    with failures_as_damage():
        yield from _reader(source)(source)


def _reader(source: Source) -> Reader:
    named = _by_name(source.name)
    found = _by_signature(source.head) or _by_member(source) or _by_stream(source)
    # A saved message often opens as a mailbox does, so between these two the name decides.
    if named and found and {named.module, found.module} == {"mail.eml", "mail.mbox"}:
        found = named
    row = found or named
    read: Reader = import_module(f"lmdesk.readers.{row.module}").read if row else plain_text.read
    return read


def _by_name(name: str) -> Format | None:
    _, dot, suffix = name.rpartition(".")
    return _suffixes().get(suffix.lower()) if dot else None


def _by_signature(head: bytes) -> Format | None:
    match = _signatures().match(head)
    return FORMATS[match.lastindex - 1] if match and match.lastindex else None


def _by_member(source: Source) -> Format | None:
    if not source.head.startswith(_ZIP):
        return None
    from lmdesk.readers.archives.zip_package import member_names

    names = member_names(source)
    return next((row for row in FORMATS if row.member and row.member in names), None)


def _by_stream(source: Source) -> Format | None:
    if not source.head.startswith(_COMPOUND_FILE):
        return None
    from lmdesk.readers.compound_file import stream_names

    names = {name.lower() for name in stream_names(source)}
    return next((row for row in FORMATS if names.intersection(map(str.lower, row.streams))), None)


@cache
def _suffixes() -> dict[str, Format]:
    return {suffix: row for row in FORMATS for suffix in row.suffixes.split()}


@cache
def _signatures() -> re.Pattern[bytes]:
    """One pattern with a group for each row, so that a plain file costs one failed match."""
    groups = b"|".join(b"(%s)" % (row.signature or b"(?!)") for row in FORMATS)
    return re.compile(rb"(?:\xef\xbb\xbf)?(?:%s)" % groups)
