"""Tells from a PDF's bytes that it has no annotations but links.

PDFium must parse an annotation to tell its kind, and a manual can have a hundred thousand links.
Whatever is in doubt here is left to PDFium.
"""

import re
import zlib

_OTHER_SUBTYPE = re.compile(
    rb"/Subtype\s*+(?!/(?:Link|Type[013]C?|TrueType|OpenType|CIDFontType[02]C?|Image|Form|XML)\b)"
)
_PACKED_OBJECTS = re.compile(rb"/ObjStm[^>]{0,400}>>\s*stream\r?\n")
_MOST_UNPACKED_BYTES = 64 << 20


def has_only_links(content: bytes) -> bool:
    if _OTHER_SUBTYPE.search(content):
        return False
    room = _MOST_UNPACKED_BYTES
    for name in re.finditer(rb"/ObjStm", content):
        objects = _unpacked_objects(content, name.start(), room)
        if objects is None or _OTHER_SUBTYPE.search(objects):
            return False
        room -= len(objects)
    return True


def _unpacked_objects(content: bytes, at: int, room: int) -> bytes | None:
    """``None`` if the stream is encrypted, packed in another way, or too large."""
    opening = _PACKED_OBJECTS.match(content, at)
    if opening is None or room <= 0:
        return None
    start, end = opening.end(), content.find(b"endstream", opening.end())
    if end < 0 or b"/DecodeParms" in content[content.rfind(b"obj", 0, at) + 1 : start]:
        return None
    unpacker = zlib.decompressobj()
    try:
        objects = unpacker.decompress(content[start:end], room)
    except zlib.error:
        return None
    return objects if unpacker.eof else None
