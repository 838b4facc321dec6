"""PowerPoint presentations."""

from lmdesk.readers.archives.zip_package import dispensable
from lmdesk.readers.document import Reading
from lmdesk.readers.markup.xml_stream import prefixed
from lmdesk.readers.office.ooxml import Package
from lmdesk.readers.source import Source


def read(source: Source) -> Reading:
    package = Package(source)
    links = package.links(package.main)
    listed = package.archive.elements(package.main, "sldId")
    # Sections list the slides a second time, without links.
    link_ids = filter(None, (prefixed(slide.attributes, "id") for slide in listed))
    for number, link_id in enumerate(link_ids, 1):
        label = f"Slide {number}"
        package.flow.place(label)
        with dispensable(package.flow, label):
            package.read_text(links[link_id].part)
            package.read_annexes(links[link_id].part)
    return package.finish()
