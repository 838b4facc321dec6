"""Which documents hold each term, and how often."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers, narrowest, offsets_of, run_positions, sizes_of

_MANY_TERMS = 40


@dataclass(frozen=True)
class Postings:
    """Term ``t`` owns ``offsets[t]:offsets[t + 1]`` of the other two, in document order."""

    offsets: Integers
    documents: Integers
    counts: Integers

    @classmethod
    def invert(cls, terms: Integers, lengths: Integers, term_count: int) -> Self:
        """From the terms of documents laid end to end, by sorting packed (term, document) keys."""
        document_bits = len(lengths).bit_length()
        key_type = np.uint32 if term_count.bit_length() + document_bits <= 32 else np.uint64
        keys: Integers = terms.astype(key_type)
        keys <<= document_bits
        keys |= np.repeat(np.arange(len(lengths), dtype=np.uint32), lengths)
        keys.sort()
        is_first = np.ones(len(keys), np.bool_)
        is_first[1:] = keys[1:] != keys[:-1]
        firsts = np.flatnonzero(is_first)
        distinct = keys[firsts].astype(np.int64)
        return cls(
            offsets_of(np.bincount(distinct >> document_bits, minlength=term_count)),
            distinct & ((1 << document_bits) - 1),
            np.diff(firsts, append=len(keys)),
        )

    @classmethod
    def unpack(cls, name: str, arrays: Mapping[str, Integers], term_count: int) -> Self:
        """Postings that were not stored are empty."""
        if f"{name}.offsets" not in arrays:
            nothing = np.zeros(term_count + 1, np.uint8)
            return cls(nothing, nothing[:0], nothing[:0])
        return cls(arrays[f"{name}.offsets"], arrays[f"{name}.documents"], arrays[f"{name}.counts"])

    def pack(self, name: str) -> dict[str, Integers]:
        parts = {"offsets": self.offsets, "documents": self.documents, "counts": self.counts}
        return {f"{name}.{part}": narrowest(array) for part, array in parts.items()}

    @property
    def document_frequencies(self) -> Integers:
        return sizes_of(self.offsets)

    @property
    def collection_frequencies(self) -> Integers:
        return _sums(self.counts, self.offsets)

    def of_terms(self, terms: Sequence[int] | Integers) -> tuple[Integers, Integers]:
        """The documents and the counts of each term in turn."""
        at: slice | Integers
        offsets = self._offsets
        if len(terms) > _MANY_TERMS:
            rows = np.asarray(terms, np.intp)
            starts = self.offsets[rows].astype(np.int64)
            at = run_positions(starts, self.offsets[rows + 1].astype(np.int64) - starts)
            return self.documents[at], self.counts[at]
        runs = [slice(offsets[t], offsets[t + 1]) for t in terms if offsets[t] < offsets[t + 1]]
        if len(runs) > 1:
            documents = np.concatenate([self.documents[run] for run in runs])
            return documents, np.concatenate([self.counts[run] for run in runs])
        at = runs[0] if runs else slice(0)
        return self.documents[at], self.counts[at]

    @cached_property
    def _offsets(self) -> memoryview:
        """Indexing a memory view is several times as fast as indexing an array."""
        return self.offsets.data

    def summed(self, terms: Integers, documents: int) -> Floats:
        """The count of these terms together, in each of so many documents."""
        return np.bincount(*self.of_terms(terms), documents).astype(np.float64)

    def holders(self, terms: Integers, documents: int) -> Flags:
        """Which of so many documents hold any of these terms."""
        flags = np.zeros(documents, np.bool_)
        flags[self.of_terms(terms)[0]] = True
        return flags

    def of_documents(self, kept: Flags) -> "Postings":
        """Without the documents that are not ``kept``; the rest keep their numbers."""
        if kept.all():
            return self
        stays = kept[self.documents]
        offsets = offsets_of(_sums(stays.view(np.uint8), self.offsets))
        return Postings(offsets, self.documents[stays], self.counts[stays])


def _sums(values: Integers, offsets: Integers) -> Integers:
    """Of each run. ``reduceat`` alone would give an empty run the value that follows it."""
    is_filled = sizes_of(offsets) > 0
    sums = np.zeros(len(is_filled), np.int64)
    sums[is_filled] = np.add.reduceat(
        values, offsets[:-1][is_filled].astype(np.intp), dtype=np.int64
    )
    return sums
