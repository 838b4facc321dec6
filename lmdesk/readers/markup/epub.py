"""EPUB 2 and 3 books."""

from lmdesk.readers.archives.zip_package import Archive, dispensable, resolve
from lmdesk.readers.document import Reading, UnreadableFileError
from lmdesk.readers.flow import Flow
from lmdesk.readers.markup import html
from lmdesk.readers.plain.encodings import decode_declared
from lmdesk.readers.source import Source

_ENCRYPTION = "META-INF/encryption.xml"


def read(source: Source) -> Reading:
    archive = Archive(source)
    roots = archive.elements("META-INF/container.xml", "rootfile")
    if not roots:
        raise UnreadableFileError("damaged", "It names no package file.")
    package = resolve("", roots[0].attributes["full-path"])
    found = archive.elements(package, "title", "creator", "item", "itemref")
    items = {item.attributes.get("id"): item.attributes for item in found if item.name == "item"}
    spine = [items.get(ref.attributes.get("idref")) for ref in found if ref.name == "itemref"]
    chapters = [
        resolve(package, item.get("href", ""))
        for item in spine
        if item and not item.get("media-type", "").endswith(("jpeg", "png", "gif", "webp"))
    ]
    # Many a free book has this list too, for its fonts alone.
    if _ENCRYPTION in archive:
        references = archive.elements(_ENCRYPTION, "CipherReference")
        if {resolve("", found.attributes.get("URI", "")) for found in references} & {*chapters}:
            raise UnreadableFileError.password()
    flow = Flow()
    for credit in found:
        if credit.name in ("title", "creator"):
            flow.write_apart(credit.text)
    for chapter in dict.fromkeys(chapters):
        with dispensable(flow, chapter):
            data = archive.content(chapter)
            html.write_page(decode_declared(data, html.declared_charset(data)), flow)
    return flow.finish(next((title.text for title in found if title.name == "title"), ""))
