"""Which documents hold each term, and how often."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Self

import numpy as np

from lmdesk.arrays import (
    Flags,
    Floats,
    Integers,
    first_places,
    narrowest,
    offsets_of,
    run_positions,
    sizes_of,
)
from lmdesk.store.small_numbers import SmallNumbers
from lmdesk.store.term_ranges import Ranges, TermRanges, pack_ranges, unpack_ranges

_MANY_TERMS = 40
# So many words are sorted at once, which keeps them in the processor's cache.
_STEP_BITS = 17
_COUNT_BITS = _STEP_BITS + 1
_NONE = np.empty(0, np.uint8)


class Postings(NamedTuple):
    """The documents that hold each term, and how often.

    Each term owns a range of the documents and of their counts, in document order.
    """

    ranges: Ranges
    documents: Integers
    stored_counts: SmallNumbers

    @classmethod
    def of(cls, frequencies: Integers, documents: Integers, counts: Integers) -> Self:
        return cls(TermRanges(narrowest(offsets_of(frequencies))), documents, SmallNumbers(counts))

    @classmethod
    def invert(cls, ids: Integers, lengths: Integers, terms: Integers, term_count: int) -> Self:
        """From documents laid end to end, as places in ``terms``, by sorting packed keys."""
        offsets, document_bits = offsets_of(lengths), len(lengths).bit_length()
        key_type = np.uint32 if term_count.bit_length() + document_bits <= 32 else np.uint64
        shifted: Integers = terms.astype(key_type)
        shifted <<= document_bits
        counted: list[Integers] = [np.empty(0, np.uint64)]
        for start in range(0, len(ids), 1 << _STEP_BITS):
            stop = min(len(ids), start + (1 << _STEP_BITS))
            first, last = offsets.searchsorted([start, stop - 1], "right") - 1
            sizes = sizes_of(offsets[first : last + 2].clip(start, stop))
            keys = shifted.take(ids[start:stop])
            keys |= np.repeat(np.arange(first, last + 1, dtype=key_type), sizes)
            keys.sort()
            firsts = first_places(keys)
            counts = np.diff(firsts, append=len(keys)).astype(np.uint64)
            counted.append(keys[firsts].astype(np.uint64) << _COUNT_BITS | counts)
        packed = np.concatenate(counted)
        del counted
        packed.sort()
        # A document that lies in two steps has been counted in each.
        firsts = first_places(packed >> _COUNT_BITS)
        counts = np.add.reduceat((packed & ((1 << _COUNT_BITS) - 1)).astype(np.uint32), firsts)
        distinct = (packed[firsts] >> _COUNT_BITS).view(np.int64)
        return cls.of(
            np.bincount(distinct >> document_bits, minlength=term_count),
            narrowest(distinct & ((1 << document_bits) - 1)),
            narrowest(counts),
        )

    @classmethod
    def unpack(cls, name: str, arrays: Mapping[str, Integers], term_count: int) -> Self:
        """Postings that were not stored are empty."""
        ranges = unpack_ranges(name, arrays, term_count)
        if f"{name}.documents" not in arrays:
            return cls(ranges, _NONE, SmallNumbers(_NONE))
        counts = SmallNumbers.unpack(f"{name}.counts", arrays)
        return cls(ranges, arrays[f"{name}.documents"], counts)

    def pack(self, name: str) -> dict[str, Integers]:
        arrays = pack_ranges(name, self.ranges.sizes()) | self.stored_counts.pack(f"{name}.counts")
        return arrays | {f"{name}.documents": narrowest(self.documents)}

    @property
    def counts(self) -> Integers:
        """All of them, which may take a pass to unpack."""
        return self.stored_counts.all()

    @property
    def document_frequencies(self) -> Integers:
        return self.ranges.sizes()

    @property
    def collection_frequencies(self) -> Integers:
        return _sums(self.counts, self.document_frequencies)

    def of_term(self, term: int) -> tuple[Integers, Integers]:
        """Its documents and its counts."""
        start, stop = self.ranges.of_term(term)
        if start == stop:
            return _NONE, _NONE
        return self.documents[start:stop], self.stored_counts.between(start, stop)

    def of_terms(self, terms: Sequence[int] | Integers) -> tuple[Integers, Integers]:
        """The documents and the counts of each term in turn."""
        if len(terms) == 1:
            return self.of_term(int(terms[0]))
        if len(terms) > _MANY_TERMS:
            at = run_positions(*self.ranges.of_terms(np.asarray(terms, np.intp)))
            return self.documents[at], self.stored_counts.take(at)
        runs = [run for run in map(self.of_term, map(int, terms)) if len(run[0])]
        if len(runs) > 1:
            documents, counts = zip(*runs, strict=True)
            return np.concatenate(documents), np.concatenate(counts)
        return runs[0] if runs else (_NONE, _NONE)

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
        frequencies = _sums(stays.view(np.uint8), self.document_frequencies)
        return Postings.of(frequencies, self.documents[stays], self.counts[stays])


def _sums(values: Integers, sizes: Integers) -> Integers:
    """Of each run. ``reduceat`` alone would give an empty run the value that follows it."""
    is_filled = sizes > 0
    sums = np.zeros(len(sizes), np.int64)
    sums[is_filled] = np.add.reduceat(values, offsets_of(sizes)[:-1][is_filled], dtype=np.int64)
    return sums
