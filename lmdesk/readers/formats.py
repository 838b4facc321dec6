"""The table of formats, and the one door to the readers."""

from collections.abc import Iterator

from lmdesk.readers.document import ExtractedText, SkippedPart, UnreadableFileError
from lmdesk.readers.plain_text import _opened, read_text_file


def read_documents(path: str, limit_bytes: int) -> Iterator[ExtractedText | SkippedPart]:
    """The documents in a file. Raises ``UnreadableFileError`` if it is skipped as a whole."""
    with _opened(path) as (_, size):
        if size > limit_bytes:
            raise UnreadableFileError("too large", f"The limit is {limit_bytes / 2**20:g} MB.")
    yield read_text_file(path)


def is_plain(path: str) -> bool:
    """Whether reading this file needs no parser but the plain-text one, the only one so far."""
    return True
