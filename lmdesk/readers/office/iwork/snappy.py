"""Unpacks an ``iwa`` file: blocks packed with Snappy, in a frame of Apple's own."""

from collections.abc import Iterator

from lmdesk.readers.budget import Budget
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.office.binary import exactly, varint


def unpacked(content: bytes, budget: Budget) -> bytes:
    return b"".join(_blocks(content, budget))


def _blocks(content: bytes, budget: Budget) -> Iterator[bytearray]:
    at = 0
    while at < len(content):
        if content[at]:
            raise UnreadableFileError("damaged", "It is packed in an unknown way.")
        size = int.from_bytes(content[at + 1 : at + 4], "little")
        yield _unpacked_block(exactly(content, at + 4, size), budget)
        at += 4 + size


def _unpacked_block(block: bytes, budget: Budget) -> bytearray:
    """Each element is some bytes, or a copy of earlier ones."""
    size, at = varint(block, 0)
    # No element unpacks to more than 22 times its size.
    if size > 22 * len(block):
        raise UnreadableFileError.cut_short()
    budget.spend(size)
    data = bytearray()
    while len(data) < size:
        length, kind = divmod(block[at], 4)
        extra = (max(0, length - 59), 1, 2, 4)[kind]
        operand = int.from_bytes(block[at + 1 : at + 1 + extra], "little")
        at += 1 + extra
        if kind == 0:
            length = 1 + (operand if extra else length)
            data += exactly(block, at, length)
            at += length
            continue
        if kind == 1:
            length, operand = 3 + length % 8, operand + (length // 8 << 8)
        if not 0 < operand <= len(data):
            raise UnreadableFileError.cut_short()
        start = len(data) - operand
        # A copy that is longer than its distance repeats.
        data += (data[start : start + length + 1] * (length // operand + 1))[: length + 1]
    return data
