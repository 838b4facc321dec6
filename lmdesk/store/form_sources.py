"""The words that each form was found in, by which a hit on a form is marked."""

from collections.abc import Mapping
from typing import NamedTuple, Self

import numpy as np

from lmdesk.arrays import Integers, distinct, narrowest, offsets_of
from lmdesk.store.term_ranges import Ranges, TermRanges, pack_ranges, unpack_ranges

_NAME = "forms.sources"


class FormSources(NamedTuple):
    """The words that each form was found in. Each term that is a form owns a range of ``words``."""

    ranges: Ranges
    words: Integers

    @classmethod
    def of(cls, terms: Integers, words: Integers, term_count: int) -> Self:
        """From pairs in any order, which may come twice."""
        pairs = distinct(terms.astype(np.int64) << 32 | words)
        ranges = TermRanges(offsets_of(np.bincount(pairs >> 32, minlength=term_count)))
        return cls(ranges, narrowest(pairs & 0xFFFFFFFF))

    @classmethod
    def unpack(cls, arrays: Mapping[str, Integers], term_count: int) -> Self:
        words = arrays.get(_NAME, np.empty(0, np.uint8))
        return cls(unpack_ranges(_NAME, arrays, term_count), words)

    def pack(self) -> dict[str, Integers]:
        return pack_ranges(_NAME, self.ranges.sizes()) | {_NAME: self.words}

    def pairs(self) -> tuple[Integers, Integers]:
        sizes = self.ranges.sizes()
        return np.repeat(np.arange(len(sizes)), sizes), self.words

    def of_term(self, term: int) -> Integers:
        return self.words[slice(*self.ranges.of_term(term))].astype(np.intp)
