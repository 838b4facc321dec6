"""One file under gzip, bzip2 or xz, read as whatever it holds."""

import bz2
import gzip
import lzma
from dataclasses import replace

from lmdesk.readers.document import ExtractedText, Reading
from lmdesk.readers.source import Source
from lmdesk.readers.streams import MeteredStream, Stream

# What takes the place of each extension in the name of the file inside.
_INNER_SUFFIXES = {
    **dict.fromkeys(("gz", "bz2", "xz"), ""),
    **dict.fromkeys(("tgz", "tbz", "tbz2", "txz"), ".tar"),
}


def read(source: Source) -> Reading:
    for item in source.read_any(unpacked(source)):
        yield replace(item, encoding="") if isinstance(item, ExtractedText) else item


def unpacked(source: Source) -> Source:
    stem, _, suffix = source.name.rpartition(".")
    inner_suffix = _INNER_SUFFIXES.get(suffix.lower())
    name = source.name if inner_suffix is None else stem + inner_suffix
    # The size that gzip records is no help: it wraps at 4 GB and covers only the last member.
    return source.streamed(name, MeteredStream(_opened(source), source.budget.effort), None)


def _opened(source: Source) -> Stream:
    source.file.seek(0)
    if source.head.startswith(b"BZh"):
        return bz2.BZ2File(source.file)
    if source.head.startswith(b"\xfd7zXZ"):
        return lzma.LZMAFile(source.file)
    if source.head.startswith(b"\x1f\x8b"):
        return gzip.GzipFile(fileobj=source.file, mode="rb")
    raise ValueError("it is not compressed as its name says")
