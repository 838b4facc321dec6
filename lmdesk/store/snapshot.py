"""One commit, read as if it were a single segment."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.store.catalog import Commit
from lmdesk.store.postings import Postings
from lmdesk.store.segment import DocumentInfo, Segment


class Occurrences(NamedTuple):
    """The live documents that hold a term, ascending, and its count in each."""

    documents: Integers
    counts: Floats

    def count_in(self, document: int) -> int:
        at = int(np.searchsorted(self.documents, document))
        return int(self.counts[at]) if document in self.documents[at : at + 1] else 0


NOWHERE = Occurrences(np.empty(0, np.intp), np.empty(0))


class Snapshot:
    """Documents are numbered across segments. A deleted one keeps its slot and counts nowhere."""

    def __init__(
        self, directory: Path, commit: Commit, already_open: Mapping[str, Segment] | None = None
    ) -> None:
        self.directory = directory
        self.commit = commit
        names = [member.info.name for member in commit.segments]
        self.segments = [
            (already_open or {}).get(name) or Segment(directory, name) for name in names
        ]
        self._bases = [0]
        for segment in self.segments:
            self._bases.append(self._bases[-1] + len(segment))
        self.slots = self._bases[-1]
        self.live = np.concatenate([np.empty(0, np.bool_), *(one.live for one in commit.segments)])
        self.document_count = int(self.live.sum())
        self.lengths = _joined(segment.lengths for segment in self.segments)
        self.distinct = _joined(segment.distinct for segment in self.segments)
        self.name_lengths = _joined(segment.name_lengths for segment in self.segments)
        self.name_distinct = _joined(segment.name_distinct for segment in self.segments)

    def total(self, per_document: Floats) -> float:
        return float(per_document[self.live].sum())

    def occurrences(self, term: str, *, with_names: bool) -> tuple[Occurrences, Occurrences]:
        """Where a term is in bodies and, if asked for, in names."""
        found = [
            (base, segment, term_id)
            for base, segment in zip(self._bases, self.segments, strict=False)
            if (term_id := segment.terms.find(term)) is not None
        ]
        body = self._gather([(base, segment.body, at) for base, segment, at in found])
        if not with_names:
            return body, NOWHERE
        return body, self._gather([(base, segment.names, at) for base, segment, at in found])

    def _gather(self, runs: list[tuple[int, Postings, int]]) -> Occurrences:
        document_parts, count_parts = [], []
        for base, postings, term_id in runs:
            start, end = postings.offsets[term_id : term_id + 2].tolist()
            if end > start:
                document_parts.append(np.add(postings.documents[start:end], base, dtype=np.intp))
                count_parts.append(postings.counts[start:end])
        if not document_parts:
            return NOWHERE
        documents = np.concatenate(document_parts)
        counts = np.concatenate(count_parts, dtype=np.float64)
        if self.document_count == self.slots:
            return Occurrences(documents, counts)
        live = self.live[documents]
        return Occurrences(documents[live], counts[live])

    def locate(self, document: int) -> tuple[Segment, int]:
        """A document's segment, and its number there."""
        at = bisect_right(self._bases, document) - 1
        return self.segments[at], document - self._bases[at]

    def id_of(self, document: int) -> str:
        segment, local = self.locate(document)
        return segment.ids[local]

    def info(self, document: int) -> DocumentInfo:
        segment, local = self.locate(document)
        return segment.info(local)

    @cached_property
    def numbers_by_id(self) -> dict[str, int]:
        """The live documents, in the order of their ids."""
        ids = [one for segment in self.segments for one in segment.ids.to_list()]
        ordered = sorted(np.flatnonzero(self.live).tolist(), key=ids.__getitem__)
        return {ids[document]: document for document in ordered}

    @cached_property
    def id_ranks(self) -> Integers:
        """Each live document's place in the order of ids."""
        ranks = np.zeros(self.slots, np.intp)
        ranks[list(self.numbers_by_id.values())] = np.arange(self.document_count)
        return ranks

    def frequent_words(self, prefix: str, limit: int) -> list[str]:
        """Words with this prefix, most frequent first. Some may be in deleted documents alone."""
        frequencies: Counter[str] = Counter()
        for segment in self.segments:
            span = segment.words.starting_with(prefix)
            counts = segment.word_frequencies[span.start : span.stop].astype(np.int64)
            for at in np.argsort(-counts, kind="stable")[:limit].tolist():
                frequencies[segment.words[span.start + at]] += int(counts[at])
        return sorted(frequencies, key=lambda word: (-frequencies[word], word))[:limit]


def _joined(parts: Iterable[Integers]) -> Floats:
    return np.concatenate([np.empty(0), *parts], dtype=np.float64)
