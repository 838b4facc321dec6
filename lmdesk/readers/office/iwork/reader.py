"""Finds the content of an iWork file, which is XML until 2009 and a graph of objects since 2013."""

import posixpath
import re
from collections.abc import Iterator

from lmdesk.readers.archives.zip_package import Archive, dispensable
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.markup import xml_stream
from lmdesk.readers.office.iwork import objects
from lmdesk.readers.office.iwork.document import write_document
from lmdesk.readers.office.iwork.xml_2009 import IworkXml
from lmdesk.readers.plain import plain_text
from lmdesk.readers.source import Source

_XML_NAMESPACE = b"http://developer.apple.com/namespaces/"
# A document that is a folder on a Mac is often zipped whole, with that folder's name.
_CONTENT = re.compile(r"(?:[^/]+/)?(?:index/document\.iwa|index\.(?:zip|(?:xml|apxl)(?:\.gz)?))")
# Styles, the layouts of slides with their prompts, and what was selected.
_UNREAD = re.compile(r".*stylesheet|masterslide|templateslide|viewstate|metadata|\._")
_KEYS = (".iwpv2", ".iwph", ".iwpv")


def read(source: Source) -> Reading:
    flow = Flow()
    if source.head.startswith(b"PK"):
        archive = Archive(source)
        if any(posixpath.basename(name) in _KEYS for name in archive.names()):
            raise UnreadableFileError.password()
        name = min(filter(_CONTENT.fullmatch, archive.names()), key=len, default="")
        if not name:
            raise UnreadableFileError("damaged", "Its index is missing.")
        if name.endswith((".zip", ".gz")):
            inner_name = "index.pages" if name.endswith(".zip") else posixpath.basename(name)
            return source.read_any(source.inner(inner_name, archive.content(name)))
        if name.endswith(".iwa"):
            write_document(dict(_objects(archive, name, flow)), flow, source.budget)
        else:
            archive.parse(name, IworkXml(flow))
    elif _XML_NAMESPACE in source.head and source.head.startswith(b"<"):
        source.check_size()
        source.file.seek(0)
        xml_stream.parse(source.file, IworkXml(flow))
    else:
        # Keys and licences are named ``key`` too.
        return plain_text.read(source)
    return flow.finish()


def _objects(archive: Archive, main: str, flow: Flow) -> Iterator[tuple[int, objects.Stored]]:
    budget = archive.source.budget
    yield from objects.parse(archive.content(main), budget)
    for name in archive.names():
        if name.endswith(".iwa") and name != main and not _UNREAD.match(posixpath.basename(name)):
            with dispensable(flow, name):
                # The history of a shared document is packed in another way, and has no text.
                if (content := archive.content(name)).startswith(b"\0"):
                    yield from objects.parse(content, budget)
