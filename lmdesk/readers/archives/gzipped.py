"""One gzipped file, read as whatever it holds."""

import gzip
from dataclasses import replace

from lmdesk.readers.document import ExtractedText, Reading, UnreadableFileError
from lmdesk.readers.plain.encodings import SAMPLE_BYTES, could_be_text
from lmdesk.readers.source import Source

_CHUNK_BYTES = 1 << 20
_DOCUMENT_SIGNATURES = (b"%PDF-", b"PK\x03\x04")
_TAR_SIGNATURE = slice(257, 262)


def read(source: Source) -> Reading:
    source.file.seek(0)
    with gzip.GzipFile(fileobj=source.file, mode="rb") as stream:
        head = stream.read(SAMPLE_BYTES)
        is_readable = could_be_text(head) or head.startswith(_DOCUMENT_SIGNATURES)
        if not is_readable or head[_TAR_SIGNATURE] == b"ustar":
            raise UnreadableFileError.binary()
        source.check_size()
        # Measured before it is kept, so that a refusal takes no memory. The size that gzip
        # records is no help: it wraps at 4 GB and covers only the last member.
        stream.seek(0)
        while chunk := stream.read(_CHUNK_BYTES):
            source.budget.spend(len(chunk))
        size = stream.tell()
        stream.seek(0)
        data = stream.read(size)
    name = source.name[:-3] if source.name.lower().endswith(".gz") else source.name
    for item in source.read_any(source.inner(name, data)):
        yield replace(item, encoding="") if isinstance(item, ExtractedText) else item
