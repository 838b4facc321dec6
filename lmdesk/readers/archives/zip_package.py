"""The zip archive around an Office, OpenDocument or EPUB file."""

import posixpath
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO
from urllib.parse import unquote

from lmdesk.readers.document import UnreadableFileError, failures_as_damage
from lmdesk.readers.flow import Flow
from lmdesk.readers.markup import xml_stream
from lmdesk.readers.source import COMPOUND_FILE_SIGNATURE, Source

_ENCRYPTED_STREAM = "EncryptedPackage".encode("utf-16-le")
ENCRYPTED_FLAG, UTF8_FLAG = 1, 0x800


def member_names(source: Source) -> list[str]:
    """What a zip archive holds: nothing if it is broken, or over the limit."""
    if source.size > source.budget.limit:
        return []
    try:
        with failures_as_damage(), zipfile.ZipFile(source.file) as archive:
            return archive.namelist()
    except UnreadableFileError:
        return []


def resolve(base: str, link: str) -> str:
    """The member that a link in the member ``base`` points to."""
    path = posixpath.join("/", posixpath.dirname(base), unquote(link.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")


class Archive:
    """The zip archive around a document.

    Members are found without regard to case, and each is paid for before it is unpacked.
    """

    def __init__(self, source: Source) -> None:
        source.check_size()
        # Office wraps a protected file in the container of its older formats.
        if (
            source.head.startswith(COMPOUND_FILE_SIGNATURE)
            and _ENCRYPTED_STREAM in source.content()
        ):
            raise UnreadableFileError.password()
        self.source = source
        self._zip = zipfile.ZipFile(source.file)
        self._members = {_key(_name(member)): member for member in self._zip.infolist()}

    def names(self) -> list[str]:
        """In lower case."""
        return list(self._members)

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._members

    def open(self, name: str) -> IO[bytes]:
        member = self._members.get(_key(name))
        if member is None:
            raise UnreadableFileError("damaged", f"Its part {name} is missing.")
        if member.flag_bits & ENCRYPTED_FLAG:
            raise UnreadableFileError.password()
        # The formats allow no other method, and zipfile unpacks the others without a bound.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UnreadableFileError("damaged", f"Its part {name} is packed in an unknown way.")
        # zipfile stops at the stated size, so a false one gains nothing.
        self.source.budget.spend(member.file_size)
        return self._zip.open(member)

    def content(self, name: str) -> bytes:
        with self.open(name) as stream:
            # Asked for everything, zipfile would unpack past the stated size before cutting.
            return stream.read(self._members[_key(name)].file_size)

    def parse(self, name: str, handler: xml_stream.Handler) -> None:
        with self.open(name) as stream:
            xml_stream.parse(stream, handler)

    def elements(self, name: str, *element_names: str) -> list[xml_stream.Element]:
        listing = xml_stream.ElementList(*element_names)
        self.parse(name, listing)
        return listing.found

    def title(self, name: str, flow: Flow) -> str:
        """The Dublin Core title in a part of metadata, which all these formats have."""
        with dispensable(flow, name):
            if name in self:
                return next((title.text for title in self.elements(name, "title")), "")
        return ""


@contextmanager
def dispensable(flow: Flow, name: str) -> Iterator[None]:
    """Around the reading of a part whose damage should not cost the rest of the file."""
    try:
        with failures_as_damage():
            yield
    except UnreadableFileError as problem:
        if problem.reason != "damaged":
            raise
        flow.skipped.append(problem.of_part(name))
    flow.end_part()


def _name(member: zipfile.ZipInfo) -> str:
    """These formats' names are in UTF-8, which many writers forget to flag."""
    if not member.flag_bits & UTF8_FLAG:
        with suppress(UnicodeError):
            return member.filename.encode("cp437").decode()
    return member.filename


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", unquote(name)).replace("\\", "/").lstrip("/").lower()
