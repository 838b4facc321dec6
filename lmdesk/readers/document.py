"""What a reader gives back, and how it declines a file."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from lmdesk.readers.plain.long_text import LongText

DEEPEST_NESTING = 16
# The seconds from 1601, where Windows begins to count, to 1970.
FILETIME_EPOCH = 11_644_473_600
_YEAR_2200 = 7_258_118_400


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


def nanoseconds(seconds: float) -> int | None:
    """A time for an ``Origin``, or ``None`` for one that can only be a placeholder or a mistake."""
    return int(seconds) * 10**9 if 0 < seconds < _YEAR_2200 else None


def filetime_ns(ticks: int) -> int | None:
    return nanoseconds(ticks // 10**7 - FILETIME_EPOCH)


class Envelope(NamedTuple):
    """Who sent a message and who received it, with names and addresses as they are shown.

    ``recipients`` has up to three lines: To, Cc and Bcc.
    """

    sender: str
    recipients: str


@dataclass(frozen=True)
class ExtractedText:
    """One document's text, with ``\\n`` line ends. ``title`` is empty if it declares none.

    ``encoding`` is set only if the text is just the decoded file, and so can be read again.
    ``key`` tells it from the other documents of its file: a mailbox numbers its messages from 1.
    ``aliases`` are further names that it goes by. Only a message has an ``envelope``.
    ``is_recognised`` says that some of the text was read from pictures, and so may have mistakes.
    Of a very long plain file on disk, ``text`` has only samples, and ``long_text`` has all.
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
    long_text: LongText | None = None


@dataclass(frozen=True)
class SkippedPart:
    """A message, a member or an attachment that could not be read, in a file whose rest could."""

    key: str
    reason: str
    detail: str
    origin: Origin = field(default_factory=Origin)


class WordBox(NamedTuple):
    """Where a word is on a rendered page.

    Pixels from the top left corner. A word broken over two lines has a box on each.
    """

    word: str
    left: int
    top: int
    width: int
    height: int


class RenderedPage(NamedTuple):
    """A page as a picture, with the boxes of its hits.

    ``pixels`` is opaque RGBA, a byte for each, in rows of ``stride`` bytes from the top.
    ``is_recognised`` says that the page's words were read from its picture. ``words`` are all of
    them in reading order, each as it should be copied, with the space or line end that follows it.
    """

    pixels: bytes
    width: int
    height: int
    stride: int
    page_count: int
    boxes: tuple[WordBox, ...]
    is_recognised: bool = False
    words: tuple[WordBox, ...] = ()


class UnreadableFileError(Exception):
    """Why a file is skipped: ``reason`` is a short fixed label, ``detail`` is for people."""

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
    def too_deep(cls) -> "UnreadableFileError":
        return cls("too large", f"It is nested deeper than the limit of {DEEPEST_NESTING} files.")

    @classmethod
    def cut_short(cls) -> "UnreadableFileError":
        return cls("damaged", "It is broken or cut short.")

    @classmethod
    def unknown_packing(cls) -> "UnreadableFileError":
        return cls("damaged", "It is packed by a method that cannot be read.")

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
        if isinstance(error, RecursionError):
            raise UnreadableFileError.too_deep() from error
        if isinstance(error, LookupError | TypeError | AttributeError):
            # Their messages would tell the user nothing.
            raise UnreadableFileError("damaged", "Its structure is broken.") from error
        cause = " ".join(str(error).split())[:120].rstrip(".") or type(error).__name__
        # The message can quote the file, and must be fit to store.
        cause = cause.encode(errors="replace").decode()
        raise UnreadableFileError("damaged", f"It is broken or cut short ({cause}).") from error
