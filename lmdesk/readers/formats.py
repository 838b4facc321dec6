"""The table of formats, and the one door to the readers.

A reader is imported when its first file comes, so a folder of plain text loads none of them.
"""

import os
import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from lmdesk.readers import plain_text
from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.encodings import SAMPLE_BYTES
from lmdesk.readers.source import Budget, Source

Reader = Callable[[Source], Reading]
_ZIP = b"PK\x03\x04"


class Format(NamedTuple):
    read: Reader
    suffixes: tuple[str, ...]
    # A pattern for the first bytes, sure enough to overrule the name.
    signature: bytes
    # For a format that is a zip archive: the member that tells it from the others.
    member: str


FORMATS: list[Format] = []


def _format(suffixes: str, signature: bytes = b"", member: str = "") -> Callable[[Reader], Reader]:
    def add_row(read: Reader) -> Reader:
        FORMATS.append(Format(read, tuple(suffixes.split()), signature, member))
        return read

    return add_row


@_format("pdf", rb"%PDF-\d")
def _pdf(source: Source) -> Reading:
    from lmdesk.readers import pdf

    return pdf.read(source)


@_format("docx docm dotx dotm", member="word/document.xml")
def _docx(source: Source) -> Reading:
    from lmdesk.readers import docx

    return docx.read(source)


@_format("pptx pptm ppsx ppsm potx potm", member="ppt/presentation.xml")
def _pptx(source: Source) -> Reading:
    from lmdesk.readers import pptx

    return pptx.read(source)


@_format("xlsx xlsm xltx xltm", member="xl/workbook.xml")
def _xlsx(source: Source) -> Reading:
    from lmdesk.readers import xlsx

    return xlsx.read(source)


@_format("epub", member="META-INF/container.xml")
def _epub(source: Source) -> Reading:
    from lmdesk.readers import epub

    return epub.read(source)


@_format("odt ods odp odg ott ots otp", member="content.xml")
def _opendocument(source: Source) -> Reading:
    from lmdesk.readers import opendocument

    return opendocument.read(source)


@_format("rtf", rb"\{\\rtf")
def _rtf(source: Source) -> Reading:
    from lmdesk.readers import rtf

    return rtf.read(source)


@_format("html htm xhtml shtml")
def _html(source: Source) -> Reading:
    from lmdesk.readers import html

    return html.read(source)


@_format("xml rss atom svg")
def _xml(source: Source) -> Reading:
    from lmdesk.readers import xml

    return xml.read(source)


# Only a mail server writes these headers, so a Maildir's files are known by them.
@_format(
    "eml mht mhtml",
    rb"Return-[Pp]ath: <|Delivered-To: \S+@|Received: (?:from|by) \S+\s+(?:\(|by |with )",
)
def _eml(source: Source) -> Reading:
    from lmdesk.readers import eml

    return eml.read(source)


# Git opens every patch with such a line, and always with this date.
@_format(
    "mbox mbx",
    rb"From (?!.{40,64} Mon Sep 17 00:00:00 2001)"
    rb".{1,200} (?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d.{5,40}\r?\n",
)
def _mbox(source: Source) -> Reading:
    from lmdesk.readers import mbox

    return mbox.read(source)


@_format("ipynb")
def _notebook(source: Source) -> Reading:
    from lmdesk.readers import notebook

    return notebook.read(source)


@_format("gz", rb"\x1f\x8b\x08")
def _gzipped(source: Source) -> Reading:
    from lmdesk.readers import gzipped

    return gzipped.read(source)


def read_documents(path: str, limit_bytes: int) -> Reading:
    """The documents in a file. Raises ``UnreadableFileError`` if it is skipped as a whole."""
    with plain_text.opened(path) as (file, size):
        head = file.read(SAMPLE_BYTES)
        name = os.path.basename(path)
        yield from _read(Source(name, file, size, head, Budget(limit_bytes), _read))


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
    return not (head.startswith(_ZIP) or _by_signature(head))


def _read(source: Source) -> Reading:
    if not source.head:
        raise UnreadableFileError.empty()
    with failures_as_damage():
        yield from _reader(source)(source)


def _reader(source: Source) -> Reader:
    named = _by_name(source.name)
    found = _by_signature(source.head) or _by_member(source)
    # A saved message often opens as a mailbox does, so between these two the name decides.
    if named and found and {named.read, found.read} == {_eml, _mbox}:
        return named.read
    row = found or named
    return row.read if row else plain_text.read


def _by_name(name: str) -> Format | None:
    _, dot, suffix = name.rpartition(".")
    return _suffixes().get(suffix.lower()) if dot else None


def _by_signature(head: bytes) -> Format | None:
    match = _signatures().match(head)
    return FORMATS[match.lastindex - 1] if match and match.lastindex else None


def _by_member(source: Source) -> Format | None:
    if not source.head.startswith(_ZIP):
        return None
    from lmdesk.readers.archive import member_names

    names = member_names(source)
    return next((row for row in FORMATS if row.member and row.member in names), None)


@cache
def _suffixes() -> dict[str, Format]:
    return {suffix: row for row in FORMATS for suffix in row.suffixes}


@cache
def _signatures() -> re.Pattern[bytes]:
    """One pattern with a group for each row, so that a plain file costs one failed match."""
    groups = b"|".join(b"(%s)" % (row.signature or b"(?!)") for row in FORMATS)
    return re.compile(rb"(?:\xef\xbb\xbf)?(?:%s)" % groups)
