"""What a reader gives back, and how it declines a file."""

from dataclasses import dataclass
from typing import NamedTuple


class Place(NamedTuple):
    """A page, slide, sheet or attachment: from ``offset``, in code points, to the next place."""

    offset: int
    label: str


@dataclass(frozen=True)
class ExtractedText:
    """``text`` has ``\\n`` line ends. ``title`` is empty if the file declares none.

    ``encoding`` is set only if the text is just the decoded file, and so can be read again.
    ``key`` numbers the messages of a mailbox from 1, and is empty for any other file.
    """

    text: str
    title: str
    encoding: str
    places: tuple[Place, ...] = ()
    key: str = ""


@dataclass(frozen=True)
class SkippedPart:
    """A message or an attachment that could not be read, in a file whose rest could."""

    key: str
    reason: str
    detail: str


class UnreadableFileError(Exception):
    """This file is skipped: ``reason`` is a short fixed label, ``detail`` is for people."""

    def __init__(self, reason: str, detail: str) -> None:
        super().__init__(detail)
        self.reason = reason
        self.detail = detail

    @classmethod
    def from_os_error(cls, error: OSError) -> "UnreadableFileError":
        if isinstance(error, PermissionError):
            return cls("permission", "You are not allowed to read it.")
        return cls("unreadable", f"{error.strerror or error}.")
