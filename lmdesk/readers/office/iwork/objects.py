"""The objects in an ``iwa`` file, which are Protocol Buffers messages."""

from collections.abc import Iterator
from typing import NamedTuple

from lmdesk.readers.budget import Budget
from lmdesk.readers.office.binary import exactly, varint
from lmdesk.readers.office.iwork.snappy import unpacked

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
    data, at = unpacked(content, budget), 0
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
