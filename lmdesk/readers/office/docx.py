"""Word documents."""

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.office.ooxml import Package
from lmdesk.readers.source import Source


def read(source: Source) -> Reading:
    package = Package(source)
    package.read_text(package.main)
    for kind, part in package.links(package.main).values():
        # Report generators store their text as HTML or RTF, for Word to convert on opening.
        if kind == "aFChunk":
            with dispensable(package.flow, part):
                chunk = source.inner(part, package.archive.content(part))
                package.flow.include(part, source.read_any(chunk))
    package.read_annexes(package.main)
    return package.finish()
