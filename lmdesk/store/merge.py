"""Joins segments into one, leaving their deleted documents behind."""

from collections.abc import Iterator, Sequence
from itertools import compress
from pathlib import Path

import numpy as np

from lmdesk.arrays import Flags, Integers, offsets_of, run_positions
from lmdesk.store.catalog import LiveSegment
from lmdesk.store.postings import Postings
from lmdesk.store.segment import Segment, SegmentContent, SegmentInfo, write_segment
from lmdesk.store.strings import StringTable, unite
from lmdesk.store.word_stream import WordCoder

# Bounds the time and memory of one merge, and so the price of purging a deleted file.
_LARGEST_MERGE_WORDS = 32_000_000
_FEWEST_TO_MERGE = 6
_MOST_DELETED = 0.3
# Below this, a segment counts as this large: rewriting it is cheaper than searching it apart.
_SMALL_WORDS = 20_000


def plan_merges(segments: Sequence[LiveSegment]) -> list[list[LiveSegment]]:
    """Disjoint groups that are each worth merging now.

    No member of a group outweighs the others together, so a word's segment at least doubles each
    time that the word is rewritten, and the total work stays within n log n.
    """
    waiting = sorted(segments, key=_weight)
    groups = []
    while len(waiting) >= _FEWEST_TO_MERGE:
        totals = np.cumsum([_weight(segment) for segment in waiting])
        balanced = [
            size
            for size in range(_FEWEST_TO_MERGE, len(waiting) + 1)
            if 2 * _weight(waiting[size - 1]) <= totals[size - 1] <= _LARGEST_MERGE_WORDS
        ]
        if not balanced:
            break
        groups.append(waiting[: balanced[-1]])
        del waiting[: balanced[-1]]
    return groups + [[one] for one in waiting if 1 - one.live.mean() > _MOST_DELETED]


def _weight(segment: LiveSegment) -> float:
    return max(_SMALL_WORDS, segment.info.words * float(segment.live.mean()))


def merge_segments(directory: Path, group: Sequence[LiveSegment]) -> SegmentInfo:
    """Write one segment with the group's live documents, in their order."""
    segments = [Segment(directory, member.info.name) for member in group]
    lives = [member.live for member in group]
    pairs = list(zip(segments, lives, strict=True))
    bodies = [segment.body.of_documents(live) for segment, live in pairs]
    names = [segment.names.of_documents(live) for segment, live in pairs]
    frequencies = [_live_word_frequencies(segment, live) for segment, live in pairs]

    terms, term_places = _unite_used(
        [segment.terms for segment in segments],
        [
            b.document_frequencies + n.document_frequencies
            for b, n in zip(bodies, names, strict=True)
        ],
    )
    words, word_places = _unite_used([segment.words for segment in segments], frequencies)
    word_terms = np.zeros(len(words), np.int32)
    word_frequencies = np.zeros(len(words), np.int64)
    for at, segment in enumerate(segments):
        used = word_places[at] >= 0
        word_terms[word_places[at][used]] = term_places[at][segment.word_terms[used]]
        word_frequencies[word_places[at][used]] += frequencies[at][used]

    stream = WordCoder(word_frequencies)
    for (segment, live), places in zip(pairs, word_places, strict=True):
        for run in _runs(live):
            stream.extend(
                places[segment.stream.word_ids(*run)], segment.stream.opens_sentence(*run)
            )

    numbers = renumbering(group)
    content = SegmentContent(
        [segment.info(int(at)) for segment, live in pairs for at in np.flatnonzero(live)],
        terms,
        words,
        word_terms,
        _join_postings(bodies, term_places, numbers, len(terms)),
        _join_postings(names, term_places, numbers, len(terms)),
        stream,
    )
    return write_segment(directory, content)


def renumbering(group: Sequence[LiveSegment]) -> list[Integers]:
    """For each member, the number that each of its live documents has after the merge."""
    firsts = offsets_of(np.array([member.live.sum() for member in group]))
    return [firsts[at] + np.cumsum(member.live) - 1 for at, member in enumerate(group)]


def _runs(flags: Flags) -> Iterator[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return zip(edges[::2], edges[1::2], strict=True)


def _live_word_frequencies(segment: Segment, live: Flags) -> Integers:
    frequencies = segment.word_frequencies.astype(np.int64)
    for run in _runs(~live):
        np.subtract.at(frequencies, segment.stream.word_ids(*run), 1)
    return frequencies


def _unite_used(
    tables: Sequence[StringTable], uses: Sequence[Integers]
) -> tuple[list[str], list[Integers]]:
    """The union of the strings still in use, and each table's places in it, -1 for the unused."""
    united, used_places = unite(
        [
            list(compress(table.to_list(), use.tolist()))
            for table, use in zip(tables, uses, strict=True)
        ]
    )
    places: list[Integers] = [np.full(len(table), -1, np.int32) for table in tables]
    for at, use in enumerate(uses):
        places[at][use > 0] = used_places[at]
    return united, places


def _join_postings(
    parts: Sequence[Postings],
    term_places: Sequence[Integers],
    numbers: Sequence[Integers],
    term_count: int,
) -> Postings:
    # Later parts have later documents, so each term's runs are laid side by side with no sort.
    sizes = np.zeros(term_count, np.int64)
    for part, places in zip(parts, term_places, strict=True):
        sizes[places[places >= 0]] += part.document_frequencies[places >= 0]
    offsets = offsets_of(sizes)
    documents = np.empty(offsets[-1], np.uint32)
    counts = np.empty(offsets[-1], np.uint32)
    free = offsets[:-1].copy()
    for part, places, number in zip(parts, term_places, numbers, strict=True):
        terms, run_sizes = places[places >= 0], part.document_frequencies[places >= 0]
        targets = run_positions(free[terms], run_sizes)
        documents[targets] = number[part.documents]
        counts[targets] = part.counts
        free[terms] += run_sizes
    return Postings(offsets, documents, counts)
