"""Text files of any extension and encoding."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from io import BytesIO
from typing import BinaryIO

from lmdesk.readers.document import ExtractedText, Reading, UnreadableFileError
from lmdesk.readers.opening import opened
from lmdesk.readers.plain.encodings import (
    SAMPLE_BYTES,
    could_be_text,
    decode,
    decode_declared,
    detect_encoding,
    is_stateless,
)
from lmdesk.readers.plain.front_matter import FrontMatter, front_matter
from lmdesk.readers.plain.long_text import LongText
from lmdesk.readers.plain.titles import MARKDOWN_SUFFIXES, declared_title, opening_heading
from lmdesk.readers.source import Source
from lmdesk.text.words import has_words

# Text with escapes or timings in it, and the module whose ``shown`` undoes them.
_NOTATIONS = {
    suffix: module
    for module, suffixes in {
        "json_text": "json jsonl ndjson jsonc json5 geojson har properties",
        "cards": "vcf vcard ics ical vcs",
        "latex": "tex ltx latex bib bbl",
        "subtitles": "srt vtt sbv ass ssa sub lrc",
    }.items()
    for suffix in suffixes.split()
}
_CARD = re.compile(rb"(?:\xef\xbb\xbf)?BEGIN:V(?:CARD|CALENDAR)\r?\n", re.IGNORECASE)
# A card's lines are folded by bytes, and so at times within a character.
_FOLD = re.compile(rb"(?<=[\x80-\xff])\r?\n[ \t]")
_LONG_BYTES = 8 << 20
_NOTE_SUFFIXES = MARKDOWN_SUFFIXES | {"", "txt"}


def read(source: Source) -> Reading:
    yield _extracted(_text_bytes(source), source.name, is_on_disk=source.depth == 0)


def decoded(source: Source, declared: str = "") -> str:
    """The whole of a file whose format is written in text."""
    return decode_declared(_text_bytes(source), declared)


def narrowed(source: Source) -> Source:
    """A format made of ASCII lines, restored if an editor saved it as UTF-16 or with bare CRs."""
    if not could_be_text(source.head):
        raise UnreadableFileError.binary()
    if b"\0" in source.head[:4]:
        data = decoded(source).encode(errors="replace")
    elif b"\r" in source.head and b"\n" not in source.head:
        data = source.content().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    else:
        return source
    return replace(source, file=BytesIO(data), size=len(data), head=data[:SAMPLE_BYTES])


def _text_bytes(source: Source) -> bytes:
    if not could_be_text(source.head):
        raise UnreadableFileError.binary()
    return source.content()


def _extracted(data: bytes, name: str, *, is_on_disk: bool) -> ExtractedText:
    if _CARD.match(data):
        return _shown("cards", decode_declared(_FOLD.sub(b"", data), ""), "")
    encoding = detect_encoding(data)
    if encoding is None:
        raise UnreadableFileError.binary()
    _, dot, suffix = name.lower().rpartition(".")
    suffix = suffix if dot else ""
    if is_on_disk and len(data) > _LONG_BYTES and (long := _long(data, encoding, suffix)):
        return long
    text = decode(data, encoding)
    if not text or text.isspace():
        raise UnreadableFileError.empty()
    if suffix in _NOTATIONS:
        return _shown(_NOTATIONS[suffix], text, encoding)
    return _titled(text, encoding, suffix)


def _titled(text: str, encoding: str, suffix: str) -> ExtractedText:
    matter = front_matter(text) if suffix in _NOTE_SUFFIXES else FrontMatter()
    title = matter.title or opening_heading(text[matter.end :], suffix)
    return ExtractedText(text, title, encoding, aliases=matter.aliases)


def _long(data: bytes, encoding: str, suffix: str) -> ExtractedText | None:
    """``None`` if it cannot be taken in stretches, or if its samples do not speak for it."""
    notation = _NOTATIONS.get(suffix)
    if not is_stateless(encoding) or notation not in (None, "json_text"):
        return None
    shown = (lambda text: _shown("json_text", text, "").text) if notation else str
    long = LongText(data, encoding, shown)
    samples = _titled(long.samples(), encoding, suffix)
    return replace(samples, long_text=long) if has_words(samples.text) else None


def _shown(module: str, text: str, encoding: str) -> ExtractedText:
    shown: ExtractedText = import_module(f"lmdesk.readers.plain.{module}").shown(text)
    # A file with nothing to undo need not be stored.
    encoding = encoding if shown.text == text else ""
    return replace(shown, title=declared_title(shown.title.replace("\0", " ")), encoding=encoding)


@contextmanager
def opened_or_held(source: str | bytes) -> Iterator[BinaryIO]:
    """A file by its path, or its content."""
    if isinstance(source, bytes):
        yield BytesIO(source)
    else:
        with opened(source) as (file, _):
            yield file
