"""Finds words that stand next to or near one another, in the word stream."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.text.languages import stem_words

# Reading fewer words than this is done sooner than threads are started.
_WORDS_WORTH_THREADS = 20_000_000
_MOST_THREADS = 4


def each_segment(
    snapshot: Snapshot, work: Callable[..., None], parts: Iterable[tuple[Any, ...]]
) -> None:
    """Call ``work`` with each part, side by side if the folder is large: numpy frees the lock."""
    if snapshot.commit.words < _WORDS_WORTH_THREADS:
        for part in parts:
            work(*part)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        for done in [threads.submit(work, *part) for part in parts]:
            done.result()


def words_of_term(segment: Segment, term: str) -> Integers:
    """The ids of the words that have this stem."""
    at = segment.terms.find(term)
    return np.empty(0, np.intp) if at is None else segment.words_of_term(at)


def words_of_query_term(segment: Segment, term: QueryTerm) -> Integers:
    """The ids of the words that a query's term stands for."""
    if term.expansion is None:
        return words_of_term(segment, term.term)
    return term.expansion.word_ids.get(segment.name, np.empty(0, np.intp))


def exact_words(segment: Segment, words: Sequence[str]) -> list[Integers]:
    found = map(segment.words.find, words)
    return [np.array([] if at is None else [at], np.intp) for at in found]


def sequence_starts(segment: Segment, slots: Sequence[Integers], documents: Integers) -> Integers:
    """Where in these documents a word of each slot follows one of the slot before."""
    sizes = [int(segment.word_frequencies[slot].sum()) for slot in slots]
    # Only the rarest is searched for; the others are looked up beside it.
    rarest, *others = sorted(range(len(slots)), key=sizes.__getitem__)
    stream = segment.stream
    starts = stream.positions_about(slots[rarest], documents) - rarest
    last = stream.offsets[-1] - len(slots)
    starts = starts[starts.searchsorted(0) : starts.searchsorted(last, "right")]
    for at in others:
        starts = starts[stream.are_at(slots[at], starts + at)]
    return stream.within(documents, starts, len(slots))


def phrase_occurrences(snapshot: Snapshot, words: Sequence[str], *, stemmed: bool) -> Occurrences:
    terms = stem_words(list(words), snapshot.commit.settings.stem)

    def holders(segment: Segment, documents: Integers) -> Integers:
        slots = (
            [words_of_term(segment, term) for term in terms]
            if stemmed
            else exact_words(segment, words)
        )
        return segment.stream.documents_at(sequence_starts(segment, slots, documents))

    return _counted(snapshot, terms, holders)


def near_occurrences(snapshot: Snapshot, terms: Sequence[str], slack: int) -> Occurrences:
    """Where all the terms stand, in any order, with at most ``slack`` other words among them."""

    def holders(segment: Segment, documents: Integers) -> Integers:
        stream = segment.stream
        wanted = [
            (stream.positions(words_of_term(segment, term), documents), times)
            for term, times in Counter(terms).items()
        ]
        # A window may as well begin with one of the words.
        starts = np.concatenate([positions for positions, _ in wanted])
        starts.sort(kind="stable")
        owners = stream.documents_at(starts)
        stops = np.minimum(starts + len(terms) + slack, stream.offsets[owners + 1])
        for positions, times in wanted:
            enough = np.searchsorted(positions, stops) - np.searchsorted(positions, starts) >= times
            starts, stops, owners = starts[enough], stops[enough], owners[enough]
        return owners

    return _counted(snapshot, terms, holders)


def _counted(
    snapshot: Snapshot, terms: Sequence[str], holders: Callable[[Segment, Integers], Integers]
) -> Occurrences:
    counts = np.zeros(snapshot.slots)

    def count(base: int, segment: Segment, documents: Integers) -> None:
        counts[base : base + len(segment)] = np.bincount(
            holders(segment, documents), minlength=len(segment)
        )

    each_segment(snapshot, count, _candidates(snapshot, terms))
    return Occurrences.of(counts)


def _candidates(
    snapshot: Snapshot, terms: Sequence[str]
) -> Iterator[tuple[int, Segment, Integers]]:
    """For each segment, its live documents that hold all the terms."""
    holds_all: Flags = snapshot.live.copy()
    for term in set(terms):
        holds_all &= snapshot.flags(snapshot.occurrences(term, with_names=False)[0].documents)
        if not holds_all.any():
            return
    for base, segment, _ in snapshot.parts():
        if len(documents := np.flatnonzero(holds_all[base : base + len(segment)])):
            yield base, segment, documents
