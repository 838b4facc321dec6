"""One commit, read as if it were a single segment."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple, TypeAlias

import numpy as np

from lmdesk.arrays import Array, Flags, Floats, Integers
from lmdesk.store.array_file import release_pages
from lmdesk.store.commit import Commit
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.fields import FOLDERS
from lmdesk.store.metadata import Metadata
from lmdesk.store.segment import Segment
from lmdesk.text.analyzer import Analyzer, Stems, stem_in
from lmdesk.text.languages import AUTO_LANGUAGE, DEFAULT_LANGUAGE


class Occurrences(NamedTuple):
    """The live documents that hold a term, ascending, and its count in each."""

    documents: Integers
    counts: Floats

    @classmethod
    def of(cls, counts: Floats) -> "Occurrences":
        """From a count for every slot."""
        documents = np.flatnonzero(counts != 0)
        return cls(documents, counts[documents])

    def count_in(self, document: int) -> int:
        at = int(np.searchsorted(self.documents, document))
        return int(self.counts[at]) if document in self.documents[at : at + 1] else 0


NOWHERE = Occurrences(np.empty(0, np.intp), np.empty(0))
# A segment, with its first slot and its live documents.
Part: TypeAlias = tuple[int, Segment, Flags]


class Snapshot:
    """A commit's documents, numbered across segments. A deleted one keeps its slot, and no count.

    ``live`` are the documents with a text, which alone make up the statistics. ``findable`` adds
    the files that are known only by name.

    ``bases`` has each segment's first slot, and ``prefixes`` what goes before its ids and paths.
    A joint snapshot has no ``directory``, so its caches last only as long as it does. Its
    ``shown_prefixes`` say what people read for each prefix, such as ``Downloads/``.
    """

    def __init__(
        self,
        directory: Path | None,
        commit: Commit,
        segments: Sequence[Segment] = (),
        prefixes: Sequence[str] = (),
        shown_prefixes: Mapping[str, str] | None = None,
    ) -> None:
        self.directory = directory
        self.commit = commit
        self.segments = segments
        self.prefixes = prefixes or [""] * len(segments)
        self.shown_prefixes = shown_prefixes or {}
        self.lives = [member.live for member in commit.segments]
        self.unstored_caches: dict[str, tuple[str, Mapping[str, Array]]] = {}
        self.metadata = Metadata(segments, self.prefixes, self.shown_prefixes)
        self.bases = [0]
        for segment in self.segments:
            self.bases.append(self.bases[-1] + len(segment))
        self.slots = self.bases[-1]
        self.findable = np.concatenate([np.empty(0, np.bool_), *self.lives])
        self.lengths = _joined(segment.lengths for segment in self.segments)
        self.live = self.findable & (self.lengths > 0)
        self.document_count = int(self.live.sum())
        self.findable_count = int(self.findable.sum())
        self.distinct = _joined(segment.distinct for segment in self.segments)
        self.name_lengths = _joined(segment.name_lengths for segment in self.segments)
        self.name_distinct = _joined(segment.name_distinct for segment in self.segments)

    @classmethod
    def joint(cls, parts: Mapping[str, "Snapshot"], names: Sequence[str]) -> "Snapshot":
        """Several indexes as one, each with a prefix and a name. The first lends its settings."""
        commits = [part.commit for part in parts.values()]
        commit = replace(
            commits[0],
            id=" ".join(one.id for one in commits),
            content=" ".join(one.content for one in commits),
            segments=tuple(member for one in commits for member in one.segments),
        )
        segments = [segment for part in parts.values() for segment in part.segments]
        prefixes = [prefix for prefix, part in parts.items() for _ in part.segments]
        shown = {prefix: name.rstrip("/") + "/" for prefix, name in zip(parts, names, strict=True)}
        return cls(None, commit, segments, prefixes, shown)

    @cached_property
    def language_shares(self) -> dict[str, float]:
        """The share of the documents that is stemmed in each language, the largest first."""
        counts: Counter[str] = Counter()
        for _, segment, live in self.parts(unread=True):
            counts[segment.language] += int(live.sum()) if segment.has_text else 0
        ordered = sorted(counts, key=lambda language: (-counts[language], language))
        return {language: counts[language] / max(1, self.document_count) for language in ordered}

    @cached_property
    def analyzer(self) -> Analyzer:
        settings = self.commit.settings
        otherwise = DEFAULT_LANGUAGE if settings.stem == AUTO_LANGUAGE else settings.stem
        return Analyzer(tuple(self.language_shares) or (otherwise,), settings.stopwords)

    def parts(self, *, unread: bool = False) -> Iterator[Part]:
        """For the store's own modules, as ``locate`` is. With ``unread``, also those of no text."""
        every = zip(self.bases, self.segments, self.lives, strict=False)
        return (part for part in every if unread or part[1].has_text)

    def release_pages(self) -> None:
        """Stop holding what has been read of the segments. The system's cache still has it."""
        for segment in self.segments:
            release_pages(segment.lengths)

    def total(self, per_document: Floats) -> float:
        return float(per_document[self.live].sum())

    def occurrences(self, term: Stems, *, with_names: bool) -> tuple[Occurrences, Occurrences]:
        """Where a term is in bodies and, if asked for, in names."""
        in_bodies, in_names = [], []
        for base, segment in zip(self.bases, self.segments, strict=False):
            if with_names or segment.has_text:
                at = segment.terms.find(stem_in(term, segment.language))
                if at is not None:
                    in_bodies.append((base, *segment.body.postings.of_term(at)))
                    if with_names:
                        in_names.append((base, *segment.names.postings.of_term(at)))
        return self.gather(in_bodies), self.gather(in_names)

    def holders_by_language(self, term: Stems) -> Counter[str]:
        holders: Counter[str] = Counter()
        for _, segment, live in self.parts():
            if (at := segment.terms.find(stem_in(term, segment.language))) is not None:
                flags = segment.body.postings.holders(np.array([at]), len(segment))
                holders[segment.language] += int(np.count_nonzero(flags & live))
        return holders

    def gather(self, runs: Iterable[tuple[int, Integers, Integers]]) -> Occurrences:
        """From the documents and counts of some segments, each with its first slot."""
        filled = [run for run in runs if len(run[1])]
        if not filled:
            return NOWHERE
        bases, document_parts, count_parts = zip(*filled, strict=True)
        documents = np.concatenate(document_parts, dtype=np.intp)
        counts = np.concatenate(count_parts, dtype=np.float64)
        end = 0
        for base, part in zip(bases, document_parts, strict=True):
            start, end = end, end + len(part)
            if base:
                shifted = documents[start:end]
                shifted += base
        if self.findable_count == self.slots:
            return Occurrences(documents, counts)
        live = self.findable.take(documents)
        return (
            Occurrences(documents, counts)
            if live.all()
            else Occurrences(documents[live], counts[live])
        )

    def flags(self, documents: Integers) -> Flags:
        flags = np.zeros(self.slots, np.bool_)
        flags[documents] = True
        return flags

    def locate(self, document: int) -> tuple[Segment, int]:
        """A document's segment, and its number there."""
        at = bisect_right(self.bases, document) - 1
        return self.segments[at], document - self.bases[at]

    def id_of(self, document: int) -> str:
        at = bisect_right(self.bases, document) - 1
        return self.prefixes[at] + self.segments[at].ids[document - self.bases[at]]

    def info(self, document: int) -> DocumentInfo:
        at = bisect_right(self.bases, document) - 1
        info, prefix = self.segments[at].info(document - self.bases[at]), self.prefixes[at]
        return info._replace(id=prefix + info.id, path=prefix + info.path) if prefix else info

    def find(self, id_: str) -> int | None:
        """The live document with this id, found without listing them all."""
        for (base, segment, live), prefix in zip(
            self.parts(unread=True), self.prefixes, strict=True
        ):
            if id_.startswith(prefix):
                for at in segment.ids.positions_of(id_.removeprefix(prefix)):
                    if live[at]:
                        return base + at
        return None

    def find_as_typed(self, path: str) -> int | None:
        """By its id, or by its path as that is shown among several folders."""
        ids = [
            prefix + path.removeprefix(shown)
            for prefix, shown in self.shown_prefixes.items()
            if path.startswith(shown)
        ]
        return next((one for one in map(self.find, (path, *ids)) if one is not None), None)

    @cached_property
    def findable_by_id(self) -> dict[str, int]:
        """In the order of their ids."""
        ids = self._ids()
        return {ids[document]: document for document in self._findable_in_id_order.tolist()}

    @cached_property
    def _findable_in_id_order(self) -> Integers:
        return np.array(
            sorted(np.flatnonzero(self.findable).tolist(), key=self._ids().__getitem__), np.intp
        )

    def _ids(self) -> list[str]:
        ids: list[str] = []
        for segment, prefix in zip(self.segments, self.prefixes, strict=True):
            own = segment.ids.to_list()
            ids += [prefix + one for one in own] if prefix else own
        return ids

    @cached_property
    def numbers_by_id(self) -> dict[str, int]:
        """The live documents, in the order of their ids."""
        if self.document_count == self.findable_count:
            return self.findable_by_id
        is_live = self.live.tolist()
        return {id_: at for id_, at in self.findable_by_id.items() if is_live[at]}

    @cached_property
    def in_id_order(self) -> Integers:
        """The live documents in an order that no merge changes."""
        return self._findable_in_id_order[self.live[self._findable_in_id_order]]

    @cached_property
    def id_ranks(self) -> Integers:
        """Each live document's place in that order."""
        ranks = np.zeros(self.slots, np.intp)
        ranks[self.in_id_order] = np.arange(self.document_count)
        return ranks

    @cached_property
    def tie_ranks(self) -> Integers:
        """Each findable document's place in the order of ids."""
        ranks = np.zeros(self.slots, np.intp)
        ranks[self._findable_in_id_order] = np.arange(self.findable_count)
        return ranks

    @cached_property
    def name_words(self) -> Floats:
        """The words of each name and title, which ``name_lengths`` counts with their weights."""
        return _joined(segment.names.lengths for segment in self.segments)

    @cached_property
    def folder_words(self) -> Floats:
        return _joined(segment.fields[FOLDERS].lengths for segment in self.segments)


def _joined(parts: Iterable[Integers]) -> Floats:
    return np.concatenate([np.empty(0), *parts], dtype=np.float64)
