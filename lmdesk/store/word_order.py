"""Finds words that stand next to or near one another, in the word stream."""

import os
from bisect import bisect_left
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers
from lmdesk.store.fields import BODY, Field, FieldName
from lmdesk.store.segment import Segment
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_sets import WordSet

# Reading fewer words than this is done sooner than threads are started.
_WORDS_WORTH_THREADS = 20_000_000
_MOST_THREADS = 4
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
    positions: list[Integers] = [np.empty(0, np.int64)]
    columns = positions.copy()
    # Each segment's wanted words get a column, with a flag for each set that they belong to.
    width, flagged_rows, flagged_columns = 0, [], []
    bounds, slots = documents.searchsorted(snapshot.bases).tolist(), documents.tolist()
    for base, segment, (first, stop) in zip(
        snapshot.bases, snapshot.segments, pairwise(bounds), strict=False
    ):
        ids = [words.ids(segment).tolist() for words in sets] if first < stop else []
        if not (wanted := sorted(set().union(*ids))):
            continue
        own = slots[first:stop]
        places, found = segment.fields[field].stream.find(
            wanted,
            [one - base for one in own],
            [one << DOCUMENT_SHIFT for one in own],
            LONGEST_READ,
        )
        positions.append(places)
        columns.append(found + width)
        for row, members in enumerate(ids):
            flagged_rows += [row] * len(members)
            flagged_columns += [width + bisect_left(wanted, word) for word in members]
        width += len(wanted)
    flags = np.zeros((len(sets), width), np.bool_)
    flags[flagged_rows, flagged_columns] = True
    return Places(np.concatenate(positions), flags.take(np.concatenate(columns), axis=1))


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
