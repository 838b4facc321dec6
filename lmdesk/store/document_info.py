"""What the index knows of a document beside its words."""

from typing import NamedTuple


class DocumentInfo(NamedTuple):
    """A document's file and title. Equal texts share a digest.

    ``encoding`` is set if the text is read again from the file.
    """

    id: str
    path: str
    title: str
    encoding: str
    size: int
    modified_ns: int
    digest: int
