"""The folders and the file types of many paths, as numbers that arrays can count."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple, Self

import numpy as np

from lmdesk.arrays import Integers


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

    def __init__(self, paths: Sequence[str], members: Sequence[str]) -> None:
        cuts = [path.rfind("/") + 1 for path in paths]
        self.names = [
            (own or path).rpartition("/")[2] for path, own in zip(paths, members, strict=True)
        ]
        self.folders = Categories.of(path[:cut] for path, cut in zip(paths, cuts, strict=True))
        self.extensions = Categories.of(map(extension_of, self.names))


def extension_of(name: str) -> str:
    stem, _, extension = name.rpartition(".")
    return extension.lower() if stem else ""
