"""The folders and the file types of many paths, as numbers that arrays can count."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import NamedTuple, Self

import numpy as np

from lmdesk.arrays import Integers, offsets_of, run_positions
from lmdesk.store.strings import StringTable

_DOT, _SLASH = b"./"


class Categories(NamedTuple):
    """A category for each document. Document ``d`` is in ``names[codes[d]]``."""

    names: list[str]
    codes: Integers

    @classmethod
    def of(cls, values: Iterable[str]) -> Self:
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        codes = np.fromiter(map(numbers.__getitem__, values), np.int32)
        return cls(list(numbers), codes)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        names, places = cls.of(name for part in parts for name in part.names)
        codes, first = [places[:0]], 0
        for part in parts:
            codes.append(places[first + part.codes])
            first += len(part.names)
        return cls(names, np.concatenate(codes))

    def counts(self, documents: Integers) -> dict[str, int]:
        """The categories that have any of these documents, the fullest first."""
        counts = np.bincount(self.codes[documents], minlength=len(self.names))
        found = [(self.names[at], int(counts[at])) for at in np.flatnonzero(counts).tolist()]
        return dict(sorted(found, key=lambda pair: (-pair[1], pair[0])))


class PathParts:
    """The names, folders and extensions of some documents.

    A folder ends in ``/``, or is empty at the top. An extension is lower case, with no dot. An
    archive's member has its own name, and the archive's folder.
    """

    def __init__(self, paths: StringTable, members: StringTable) -> None:
        self._paths, self._members = paths, members

    @cached_property
    def names(self) -> list[str]:
        pairs = zip(self._paths.to_list(), self._members.to_list(), strict=True)
        return [(own or path).rpartition("/")[2] for path, own in pairs]

    @cached_property
    def folders(self) -> Categories:
        return Categories.of(path[: path.rfind("/") + 1] for path in self._paths.to_list())

    @cached_property
    def extensions(self) -> Categories:
        """In bulk, since the first hits wait for them to be counted."""
        has_members = self._members.text.any()
        written = _endings(StringTable.of(self.names) if has_members else self._paths)
        names, codes = Categories.of(written.to_list())
        lowered = Categories.of(map(str.lower, names))
        return Categories(lowered.names, lowered.codes[codes])


def _endings(paths: StringTable) -> StringTable:
    """What ``extension_of`` gives for each one's name, but in the case that it is written in."""
    text, ends = paths.text, paths.offsets[1:].astype(np.intp) - 1
    marks = np.flatnonzero((text == _DOT) | (text == _SLASH) | (text == 0))
    last = marks[marks.searchsorted(ends) - 1]
    has_stem = (text[last - 1] != _SLASH) & (text[last - 1] != 0)
    starts = np.where((text[last] == _DOT) & has_stem, last + 1, ends)
    sizes = ends + 1 - starts
    return StringTable(text[run_positions(starts, sizes)], offsets_of(sizes))


def extension_of(name: str) -> str:
    stem, _, extension = name.rpartition(".")
    return extension.lower() if stem else ""
