"""The table of formats, and the one door to the readers.

A reader is imported when its first file comes, so a folder of plain text loads none of them.
"""

import os
import re
from functools import cache
from importlib import import_module
from types import ModuleType
from typing import BinaryIO, NamedTuple

from lmdesk.readers.budget import NO_HOOKS, Budget, Effort, PartHooks
from lmdesk.readers.document import Reading, UnreadableFileError, failures_as_damage
from lmdesk.readers.ocr.scans import (
    NO_SCANS,
    PHOTO_SIGNATURE,
    PICTURE_SUFFIXES,
    TIFF_SIGNATURE,
    Scans,
)
from lmdesk.readers.opening import first_bytes, opened
from lmdesk.readers.plain import plain_text
from lmdesk.readers.plain.encodings import SAMPLE_BYTES, could_be_text
from lmdesk.readers.source import COMPOUND_FILE_SIGNATURE, Source

_ZIP = b"PK\x03\x04"


class Format(NamedTuple):
    """A row of the table: the module below ``readers`` whose ``read`` takes such a file.

    ``signature`` is a pattern for the first bytes, sure enough to overrule the name. A format that
    is a zip archive has a ``member`` that tells it from the others, and one that is an OLE compound
    file has ``streams``, any of which does. One that ``is_sequential`` is read from front to back,
    and so can have any size even within an archive.
    """

    module: str
    suffixes: str
    signature: bytes = b""
    member: str = ""
    streams: tuple[str, ...] = ()
    is_sequential: bool = False


# Only a mail server writes these headers, so a Maildir's files are known by them.
_DELIVERED = rb"Return-[Pp]ath: <|Delivered-To: \S+@|Received: (?:from|by) \S+\s+(?:\(|by |with )"
# Git opens every patch with such a line, and always with this date.
_FROM_LINE = (
    rb"From (?!.{40,64} Mon Sep 17 00:00:00 2001)"
    rb".{1,200} (?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z][a-z]{2} [ \d]?\d \d\d:\d\d.{5,40}\r?\n"
    # Some versions of Thunderbird write no date there.
    rb"|From [- ]*\r?\n(?:X-Mozilla-Status|X-Account-Key):"
)
_APPLE_MAIL = rb"\d{2,10} *\n(?:Return-[Pp]ath: <|Delivered-To: |Received: |From: .*@)"
_COMPRESSED = rb"\x1f\x8b\x08|BZh[1-9]1AY&SY|\xfd7zXZ\0"
_IWORK_INDEX = "Index/Document.iwa"
_IWORK_XML = rb"<\?xml[^<>]*>\s*<(?:sl:document|ls:document|key:presentation) xmlns:"
# Any zip file that is of no other format.
_ZIP_ARCHIVE = Format("archives.zip", "zip")

FORMATS = (
    Format("pdf.reader", "pdf", rb"%PDF-\d"),
    Format("office.docx", "docx docm dotx dotm", member="word/document.xml"),
    Format("office.pptx", "pptx pptm ppsx ppsm potx potm", member="ppt/presentation.xml"),
    Format("office.xlsx", "xlsx xlsm xltx xltm", member="xl/workbook.xml"),
    Format("office.xlsb", "xlsb", member="xl/workbook.bin"),
    # A protected file of the newer formats is a compound file too, and any of these says so.
    Format("office.doc", "doc", streams=("WordDocument", "EncryptedPackage")),
    Format("office.xls", "xls xlt", streams=("Workbook", "Book")),
    Format("office.ppt", "ppt pps", streams=("PowerPoint Document",)),
    Format("office.iwork.reader", "pages numbers key", member=_IWORK_INDEX),
    Format("office.iwork.reader", "pages numbers key", _IWORK_XML, "buildVersionHistory.plist"),
    Format("markup.epub", "epub", member="META-INF/container.xml"),
    Format("office.opendocument", "odt ods odp odg ott ots otp", member="content.xml"),
    Format("office.rtf", "rtf", rb"\{\\rtf"),
    Format("markup.html", "html htm xhtml shtml"),
    Format("markup.xml", "xml rss atom svg"),
    Format("markup.fictionbook", "fb2"),
    Format("markup.evernote", "enex"),
    Format("markup.notebook", "ipynb"),
    Format("mail.eml", "eml mht mhtml", _DELIVERED),
    Format("mail.mbox", "mbox mbx", _FROM_LINE, is_sequential=True),
    Format("mail.emlx", "emlx", _APPLE_MAIL),
    Format("mail.msg", "msg oft", streams=("__properties_version1.0",)),
    Format("mail.pst.reader", "pst ost", rb"!BDN(?s:.{4})S[MO]"),
    Format("mail.tnef", "tnef", rb"\x78\x9f\x3e\x22"),
    Format("ocr.pictures", PICTURE_SUFFIXES, TIFF_SIGNATURE, is_sequential=True),
    _ZIP_ARCHIVE,
    Format("archives.tar", "tar", rb"(?s:.{257})ustar(?:\0|  \0)", is_sequential=True),
    Format("archives.sevenzip", "7z", rb"7z\xbc\xaf\x27\x1c"),
    Format("archives.compressed", "gz bz2 xz tgz tbz tbz2 txz", _COMPRESSED),
)


def read_documents(
    path: str, limit_bytes: int, scans: Scans = NO_SCANS, hooks: PartHooks = NO_HOOKS
) -> Reading:
    """The documents in a file. Raises ``UnreadableFileError`` if it is skipped as a whole."""
    with opened(path) as (file, size):
        yield from _read(file_source(path, file, size, limit_bytes, scans, hooks))


def file_source(
    path: str,
    file: BinaryIO,
    size: int,
    limit_bytes: int,
    scans: Scans = NO_SCANS,
    hooks: PartHooks = NO_HOOKS,
) -> Source:
    head = file.read(SAMPLE_BYTES)
    budget = Budget(limit_bytes, Effort(file, size, limit_bytes, hooks))
    return Source(os.path.basename(path), file, size, head, budget, _read, scans=scans)


def reader_of(source: Source) -> tuple[ModuleType, Source]:
    """The module that reads a file, and the file as that module needs it."""
    if not source.head:
        raise UnreadableFileError.empty()
    if source.is_stream and source.head.startswith((_ZIP, COMPOUND_FILE_SIGNATURE)):
        source = source.in_memory()
    row = _format_of(source)
    # A film is refused by its first bytes, so no more of it is unpacked.
    if source.is_stream and (not row.is_sequential if row else could_be_text(source.head)):
        source = source.in_memory()
    return import_module(f"lmdesk.readers.{row.module}") if row else plain_text, source


def has_parser(path: str) -> bool:
    """Whether the name alone says that it is no plain text."""
    return _by_name(os.path.basename(path)) is not None


def holds_many(path: str) -> bool:
    """Whether the name says that it is read piece by piece, whatever its size."""
    row = _by_name(os.path.basename(path))
    return row is not None and row.module.startswith(("archives.", "mail.mbox", "mail.pst"))


def is_photo(path: str) -> bool:
    """Whether its name and its first bytes agree that it is a picture, and not a scanner's TIFF."""
    row = _by_name(path)
    is_named = row is not None and row.suffixes == PICTURE_SUFFIXES
    return is_named and bool(PHOTO_SIGNATURE.match(first_bytes(path, 16)))


def is_plain(path: str) -> bool:
    """Whether reading this file, as it is now, needs no parser but the plain-text one."""
    if has_parser(path):
        return False
    try:
        with opened(path) as (file, _):
            head = file.read(SAMPLE_BYTES)
    except UnreadableFileError:
        return True
    return not (head.startswith((_ZIP, COMPOUND_FILE_SIGNATURE)) or _by_signature(head))


def _read(source: Source) -> Reading:
    with failures_as_damage():
        reader, source = reader_of(source)
        yield from reader.read(source)


def _format_of(source: Source) -> Format | None:
    named = _by_name(source.name)
    found = _by_member(source, named) or _by_signature(source.head) or _by_stream(source)
    # A saved message often opens as a mailbox does, so between these two the name decides.
    if named and found and {named.module, found.module} == {"mail.eml", "mail.mbox"}:
        return named
    return found or named


def _by_name(name: str) -> Format | None:
    _, dot, suffix = name.rpartition(".")
    return _suffixes().get(suffix.lower()) if dot else None


def _by_signature(head: bytes) -> Format | None:
    match = _signatures().match(head)
    return FORMATS[match.lastindex - 1] if match and match.lastindex else None


def _by_member(source: Source, named: Format | None) -> Format | None:
    if not source.head.startswith(_ZIP):
        return None
    from lmdesk.readers.archives.zip_package import member_names

    names = member_names(source)
    # A person's archive may well hold a file called content.xml.
    if named is _ZIP_ARCHIVE and not {"mimetype", "_rels/.rels", _IWORK_INDEX}.intersection(names):
        return named
    found = next((row for row in FORMATS if row.member and row.member in names), None)
    return found or (named if named and named.member else _ZIP_ARCHIVE)


def _by_stream(source: Source) -> Format | None:
    if not source.head.startswith(COMPOUND_FILE_SIGNATURE):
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
