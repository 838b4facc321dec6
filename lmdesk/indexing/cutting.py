"""Cuts a document's text into the blocks that snippets and previews are read from."""

import codecs
import re
import zlib
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lmdesk.readers.document import ExtractedText, Place
from lmdesk.readers.plain.encodings import is_stateless
from lmdesk.readers.plain.long_text import Stretch
from lmdesk.store.blocks import Block
from lmdesk.store.strings import to_blob

_BLOCK_CHARACTERS = 16_000
_BETWEEN_WORDS = re.compile(r"[\s,;:()\[\]{}<>=/|\"、。]")
# Higher levels take twice as long, to save a tenth.
_COMPRESSION_LEVEL = 3


class CutText(NamedTuple):
    """Each block with its text as UTF-8. With an ``encoding``, some are left in the file."""

    blocks: Iterable[tuple[Block, bytes]]
    encoding: str


def cut_text(extracted: ExtractedText, file_size: int) -> CutText:
    text, encoding = extracted.text, extracted.encoding
    if extracted.long_text is not None:
        return CutText(map(_of_stretch, extracted.long_text.stretches(_BLOCK_CHARACTERS)), encoding)
    if encoding and len(text) <= _BLOCK_CHARACTERS:
        return CutText([(Block(file_size), to_blob(text))], encoding)
    spans = list(_spans(text, extracted.places))
    parts = [to_blob(text[start:end]) for start, end, _ in spans]
    if encoding and (sizes := _sizes_in_file(parts, encoding, file_size)):
        return CutText(zip(map(Block, sizes), parts, strict=True), encoding)
    blocks = [
        (Block(len(part), place.replace("\0", " "), zlib.compress(part, _COMPRESSION_LEVEL)), part)
        for part, (_, _, place) in zip(parts, spans, strict=True)
    ]
    return CutText(blocks, "")


def _of_stretch(stretch: Stretch) -> tuple[Block, bytes]:
    part = to_blob(stretch.text)
    packed = b"" if stretch.is_verbatim else zlib.compress(part, _COMPRESSION_LEVEL)
    return Block(stretch.size, "", packed), part


def _spans(text: str, places: tuple[Place, ...]) -> Iterator[tuple[int, int, str]]:
    stops = [*(place.offset for place in places), len(text)]
    for (start, label), stop in zip([Place(0, ""), *places], stops, strict=True):
        while start < stop:
            end = _block_end(text, start, stop)
            yield start, end, label
            start = end


def _block_end(text: str, start: int, stop: int) -> int:
    """After a line if one ends nearby, or else between two words if any two part nearby."""
    target = start + _BLOCK_CHARACTERS
    if stop <= target:
        return stop
    line_end = text.rfind("\n", start + _BLOCK_CHARACTERS // 2, target)
    if line_end >= 0:
        # A blank line ends a sentence only if both of its line ends are in one block.
        return min(stop, line_end + 1 + text.startswith("\n", line_end + 1))
    reach = min(stop, target + 3 * _BLOCK_CHARACTERS)
    gap = _BETWEEN_WORDS.search(text, target, reach)
    return gap.end() if gap else reach


def _sizes_in_file(parts: list[bytes], encoding: str, file_size: int) -> list[int] | None:
    """Each part's size in the file, or ``None`` if they do not add up, as with mixed line ends."""
    if not is_stateless(encoding):
        return None
    name = codecs.lookup(encoding).name
    sizes = list(map(len, parts))
    if name != "utf-8":
        sizes = [len(part.decode(errors="replace").encode(name, "replace")) for part in parts]
    if sum(sizes) == file_size:
        return sizes
    unit, mark = len("\r".encode(name)), len("\ufeff".encode(name, "ignore"))
    with_returns = [
        size + unit * part.count(b"\n") for size, part in zip(sizes, parts, strict=True)
    ]
    for guess in (sizes, with_returns):
        if (missing := file_size - sum(guess)) in (0, mark):
            return [guess[0] + missing, *guess[1:]]
    return None
