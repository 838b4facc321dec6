"""What a reader gives back, and how it declines a file."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple


class Place(NamedTuple):
    """A page, slide, sheet or attachment: from ``offset``, in code points, to the next place."""

    offset: int
    label: str


class Origin(NamedTuple):
    """What a message or an archive's member has of its own, in place of its file's.

    ``name`` is a member's path in its archive, with ``/``.
    """

    name: str = ""
    size: int | None = None
    modified_ns: int | None = None


class Envelope(NamedTuple):
    """Who sent a message and who received it, with names and addresses as they are shown."""

    sender: str
    recipients: str


@dataclass(frozen=True)
class ExtractedText:
    """One document's text, with ``\\n`` line ends. ``title`` is empty if it declares none.

    ``encoding`` is set only if the text is just the decoded file, and so can be read again.
    ``key`` tells it from the other documents of its file: a mailbox numbers its messages from 1.
    ``aliases`` are further names that it goes by. Only a message has an ``envelope``.
    ``is_recognised`` says that some of the text was read from pictures, and so may have mistakes.
    """

    text: str
    title: str
    encoding: str
    places: tuple[Place, ...] = ()
    key: str = ""
    origin: Origin = field(default_factory=Origin)
    aliases: tuple[str, ...] = ()
    envelope: Envelope | None = None
    is_recognised: bool = False


@dataclass(frozen=True)
class SkippedPart:
    """A message, a member or an attachment that could not be read, in a file whose rest could."""

    key: str
    reason: str
    detail: str
    origin: Origin = field(default_factory=Origin)


class WordBox(NamedTuple):
    """Pixels from the top left corner. A word broken over two lines has a box on each."""

    word: str
    left: int
    top: int
    width: int
    height: int


@dataclass(frozen=True)
class RenderedPage:
    """``pixels`` is opaque RGBA, a byte for each, in rows of ``stride`` bytes from the top.

    ``is_recognised`` says that the page's words were read from its picture.
    """

    pixels: bytes
    width: int
    height: int
    stride: int
    page_count: int
    boxes: tuple[WordBox, ...]
    is_recognised: bool = False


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

    @classmethod
    def too_large(cls, limit_bytes: int, what: str = "It") -> "UnreadableFileError":
        size = f"{limit_bytes / 2**20:g} MB" if limit_bytes >= 2**20 else f"{limit_bytes:,} bytes"
        return cls("too large", f"{what} is over the limit of {size}.")

    @classmethod
    def binary(cls) -> "UnreadableFileError":
        return cls("binary", "It is neither text nor a format that can be read.")

    @classmethod
    def empty(cls) -> "UnreadableFileError":
        return cls("empty", "There is nothing in it.")

    @classmethod
    def password(cls) -> "UnreadableFileError":
        return cls("password", "It is encrypted. Save a copy without protection to search it.")

    def of_part(self, name: str) -> SkippedPart:
        return SkippedPart("", self.reason, f"{name}: {self.detail}")


Reading = Iterator[ExtractedText | SkippedPart]


@contextmanager
def failures_as_damage() -> Iterator[None]:
    """Parsers, ours and the libraries', fail on broken input in too many ways to list."""
    try:
        yield
    except (UnreadableFileError, MemoryError, ImportError):
        raise
    except Exception as error:
        if isinstance(error, OSError) and error.errno not in (None, errno.EINVAL):
            # The disk's fault. EINVAL is the file's: it sent a parser to before its start.
            raise
        if isinstance(error, LookupError | TypeError | AttributeError):
            # Their messages would tell the user nothing.
            raise UnreadableFileError("damaged", "Its structure is broken.") from error
        cause = " ".join(str(error).split())[:120].rstrip(".") or type(error).__name__
        # The message can quote the file, and must be fit to store.
        cause = cause.encode(errors="replace").decode()
        raise UnreadableFileError("damaged", f"It is broken or cut short ({cause}).") from error
