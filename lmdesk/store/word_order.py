"""Finds words that stand next to or near one another, in the word stream."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.store.fields import BODY, Field, FieldName
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_sets import WordSet
from lmdesk.store.word_stream import StoredStream

# Reading fewer words than this is done sooner than threads are started.
_WORDS_WORTH_THREADS = 20_000_000
_MOST_THREADS = 4
_FEW_WORDS = 64
DOCUMENT_SHIFT = 32
LONGEST_READ = 1_000_000


def each_segment(
    snapshot: Snapshot, work: Callable[..., None], parts: Sequence[tuple[Any, ...]]
) -> None:
    """Call ``work`` with each part, side by side if the folder is large: numpy frees the lock."""
    if snapshot.commit.words < _WORDS_WORTH_THREADS or len(parts) < 2:
        for part in parts:
            work(*part)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as threads:
        for done in [threads.submit(work, *part) for part in parts]:
            done.result()


def sequence_starts(field: Field, slots: Sequence[Integers], documents: Integers) -> Integers:
    """Where in these documents a word of each slot follows one of the slot before."""
    sizes = [int(field.frequencies[slot].sum()) for slot in slots]
    # Only the rarest is searched for; the others are looked up beside it.
    rarest, *others = sorted(range(len(slots)), key=sizes.__getitem__)
    stream = field.stream
    starts = stream.positions_about(slots[rarest], documents) - rarest
    last = stream.offsets[-1] - len(slots)
    starts = starts[starts.searchsorted(0) : starts.searchsorted(last, "right")]
    for at in others:
        starts = starts[stream.are_at(slots[at], starts + at)]
    return stream.within(documents, starts, len(slots))


def packed_positions(snapshot: Snapshot, words: WordSet, documents: Integers) -> Integers:
    """Where the words are in these documents, which ascend, with the document in the high bits."""
    found = [np.empty(0, np.int64)]
    for base, segment, _ in snapshot.parts():
        first, stop = np.searchsorted(documents, [base, base + len(segment)])
        if first < stop:
            stream = segment.body.stream
            positions = stream.positions(words.ids(segment), documents[first:stop] - base)
            owners = stream.documents_at(positions)
            found.append(((owners + base) << DOCUMENT_SHIFT) + (positions - stream.offsets[owners]))
    return np.concatenate(found)


class Places(NamedTuple):
    """Where some sets of words stand: packed positions, ascending, and flags for each set."""

    positions: Integers
    flags: Flags


def read_places(
    snapshot: Snapshot, field: FieldName, sets: Sequence[WordSet], documents: Integers
) -> Places:
    """In one pass over a few documents, which ascend. Of a huge one, only the start is read."""
    found = [Places(np.empty(0, np.int64), np.empty((len(sets), 0), np.bool_))]
    bounds, slots = documents.searchsorted(snapshot.bases).tolist(), documents.tolist()
    for base, segment, (first, stop) in zip(
        snapshot.bases, snapshot.segments, pairwise(bounds), strict=False
    ):
        ids = [words.ids(segment) for words in sets] if first < stop else []
        if count := sum(map(len, ids)):
            read = _read_for_few if count <= _FEW_WORDS else _read_for_many
            origins = {one - base: one << DOCUMENT_SHIFT for one in slots[first:stop]}
            found.append(read(segment.fields[field].stream, ids, origins))
    positions, flags = zip(*found, strict=True)
    return Places(np.concatenate(positions), np.concatenate(flags, axis=1))


def _read_for_few(stream: StoredStream, ids: list[Integers], origins: dict[int, int]) -> Places:
    """The stream is searched as it is stored."""
    members = [set(own.tolist()) for own in ids]
    wanted = sorted(set().union(*members))
    positions, columns = stream.find(wanted, list(origins), list(origins.values()), LONGEST_READ)
    flags = np.array([[word in own for word in wanted] for own in members])
    return Places(positions, flags.take(columns, axis=1))


def _read_for_many(stream: StoredStream, ids: list[Integers], origins: dict[int, int]) -> Places:
    """A wildcard may stand for thousands of words, so each word of the text is looked up."""
    flags = np.zeros((len(ids), len(stream.frequencies)), np.bool_)
    for row, own in zip(flags, ids, strict=True):
        row[own] = True
    is_wanted, positions, words = flags.any(axis=0), [], []
    for document, origin in origins.items():
        start, stop = stream.offsets[document : document + 2].tolist()
        text = stream.words_between(document, start, min(stop, start + LONGEST_READ))
        places = is_wanted.take(text).nonzero()[0]
        positions.append(places + origin)
        words.append(text.take(places))
    return Places(np.concatenate(positions), flags.take(np.concatenate(words), axis=1))


def phrase_occurrences(
    snapshot: Snapshot, slots: Sequence[WordSet], field: FieldName = BODY
) -> Occurrences:
    """Where a word of each slot follows one of the slot before."""

    def holders(segment: Segment, documents: Integers) -> Integers:
        ids = [slot.ids(segment) for slot in slots]
        own = segment.fields[field]
        return own.stream.documents_at(sequence_starts(own, ids, documents))

    return _counted(snapshot, slots, field, holders)


def near_occurrences(
    snapshot: Snapshot, times: Mapping[WordSet, int], slack: int, field: FieldName = BODY
) -> Occurrences:
    """Where each set stands so many times, in any order, among ``slack`` other words at most."""
    span = sum(times.values()) + slack

    def holders(segment: Segment, documents: Integers) -> Integers:
        stream = segment.fields[field].stream
        wanted = [
            (stream.positions(words.ids(segment), documents), least)
            for words, least in times.items()
        ]
        # A window may as well begin with one of the words.
        starts = np.concatenate([positions for positions, _ in wanted])
        starts.sort(kind="stable")
        owners = stream.documents_at(starts)
        stops = np.minimum(starts + span, stream.offsets[owners + 1])
        for positions, least in wanted:
            enough = np.searchsorted(positions, stops) - np.searchsorted(positions, starts) >= least
            starts, stops, owners = starts[enough], stops[enough], owners[enough]
        return owners

    return _counted(snapshot, list(times), field, holders)


def _counted(
    snapshot: Snapshot,
    sets: Sequence[WordSet],
    field: FieldName,
    holders: Callable[[Segment, Integers], Integers],
) -> Occurrences:
    counts = np.zeros(snapshot.slots)

    def count(base: int, segment: Segment, documents: Integers) -> None:
        counts[base : base + len(segment)] = np.bincount(
            holders(segment, documents), minlength=len(segment)
        )

    each_segment(snapshot, count, list(_candidates(snapshot, sets, field)))
    return Occurrences.of(counts)


def _candidates(
    snapshot: Snapshot, sets: Sequence[WordSet], field: FieldName
) -> Iterator[tuple[int, Segment, Integers]]:
    """For each segment, its live documents that hold a stem of every set."""
    for base, segment, live in snapshot.parts(unread=field is not BODY):
        holds_all, postings = live.copy(), segment.fields[field].postings
        for words in sets:
            holds_all &= postings.holders(segment.word_terms[words.ids(segment)], len(segment))
            if not holds_all.any():
                break
        else:
            yield base, segment, np.flatnonzero(holds_all)
