"""The objects in an ``iwa`` file: Protocol Buffers messages, in blocks packed with Snappy."""

from collections.abc import Iterator
from typing import NamedTuple

from lmdesk.readers.budget import Budget
from lmdesk.readers.document import UnreadableFileError
from lmdesk.readers.office.binary import exactly, varint

_NUMBER, _SIZED = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


class Fields:
    """A message's fields, by their numbers. One that is absent is zero, or empty."""

    def __init__(self, data: bytes) -> None:
        self._numbers: dict[int, list[int]] = {}
        self._sized: dict[int, list[bytes]] = {}
        at = 0
        while at < len(data):
            key, at = varint(data, at)
            if key & 7 == _NUMBER:
                value, at = varint(data, at)
                self._numbers.setdefault(key >> 3, []).append(value)
            else:
                size, at = varint(data, at) if key & 7 == _SIZED else (_FIXED_SIZES[key & 7], at)
                self._sized.setdefault(key >> 3, []).append(exactly(data, at, size))
                at += size

    def number(self, field: int) -> int:
        return self._numbers.get(field, [0])[0]

    def numbers(self, field: int) -> list[int]:
        """Whether they are packed together or not."""
        found, packed, at = list(self._numbers.get(field, [])), self.data(field), 0
        while at < len(packed):
            value, at = varint(packed, at)
            found.append(value)
        return found

    def data(self, field: int) -> bytes:
        return b"".join(self._sized.get(field, []))

    def text(self, field: int) -> str:
        return self.data(field).decode(errors="replace")

    def message(self, field: int) -> "Fields":
        return Fields(self.data(field))

    def messages(self, field: int) -> list["Fields"]:
        return [Fields(data) for data in self._sized.get(field, [])]

    def link(self, field: int) -> int:
        """The id of the object that a field refers to."""
        return self.message(field).number(1)

    def links(self, field: int) -> list[int]:
        return [reference.number(1) for reference in self.messages(field)]


class Stored(NamedTuple):
    """An object, with the ids of all those that it refers to."""

    kind: int
    data: bytes
    links: list[int]


def parse(content: bytes, budget: Budget) -> Iterator[tuple[int, Stored]]:
    data, at = b"".join(_blocks(content, budget)), 0
    while at < len(data):
        size, at = varint(data, at)
        header = Fields(exactly(data, at, size))
        at += size
        # After the first message come changes to it, for other versions of the program.
        for number, info in enumerate(header.messages(2)):
            body = exactly(data, at, info.number(3))
            at += len(body)
            if number == 0:
                yield header.number(1), Stored(info.number(1), body, info.numbers(5))


def _blocks(content: bytes, budget: Budget) -> Iterator[bytearray]:
    at = 0
    while at < len(content):
        if content[at]:
            raise UnreadableFileError("damaged", "It is packed in an unknown way.")
        size = int.from_bytes(content[at + 1 : at + 4], "little")
        yield _unpacked(exactly(content, at + 4, size), budget)
        at += 4 + size


def _unpacked(block: bytes, budget: Budget) -> bytearray:
    """Snappy: each element is some bytes, or a copy of earlier ones."""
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
