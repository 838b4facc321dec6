"""What the index knows of a document beside its words."""

from typing import NamedTuple


class DocumentInfo(NamedTuple):
    """A document's file and title. Equal texts share a digest.

    ``encoding`` is set if the text is read again from the file. ``member`` is its path in an
    archive. A file that is known by its name alone says why in ``unread``.
    """

    id: str
    path: str
    title: str
    encoding: str
    size: int
    modified_ns: int
    digest: int
    member: str = ""
    unread: str = ""
    sender: str = ""
    recipients: str = ""
    is_mail: bool = False
    is_recognised: bool = False


class Whereabouts(NamedTuple):
    """A document's folders, with the archive or mailbox that it is in, and its own file's name."""

    folders: str
    name: str


def whereabouts(id_: str, path: str, member: str) -> Whereabouts:
    """A message is not named by the file that it shares with others."""
    if member or id_ == path:
        folders, _, name = (f"{path}/{member}" if member else path).rpartition("/")
        return Whereabouts(folders, name)
    # A test collection's documents have ids of their own, and lie nowhere.
    return Whereabouts(path if id_.startswith(f"{path}#") else "", "")
