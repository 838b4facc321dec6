"""Joins segments into one, leaving their deleted documents behind."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from lmdesk.arrays import Integers, offsets_of, run_positions, sizes_of
from lmdesk.store.array_file import damaged, is_intact
from lmdesk.store.commit import LiveSegment
from lmdesk.store.postings import Postings
from lmdesk.store.segment import Segment, SegmentContent, SegmentInfo, write_segment
from lmdesk.store.vocabulary import live_terms, live_words
from lmdesk.store.word_stream import WordCoder

# Bounds the time and memory of one merge, and so the price of purging a deleted file.
_LARGEST_MERGE_WORDS = 32_000_000
_FEWEST_TO_MERGE = 6
_MOST_DELETED = 0.15
# Below this, a segment counts as this large: rewriting it is cheaper than searching it apart.
_SMALL_WORDS = 20_000
# What a document itself costs a merge, however short it is.
_LEAST_WORDS_OF_A_DOCUMENT = 300
_WORDS_AT_ONCE = 1 << 17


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
    words = max(segment.info.words, _LEAST_WORDS_OF_A_DOCUMENT * segment.info.documents)
    return max(_SMALL_WORDS, words * float(segment.live.mean()))


def merge_segments(directory: Path, group: Sequence[LiveSegment]) -> SegmentInfo:
    """Write one segment with the group's live documents, in their order."""
    for member in group:
        # The new segment's checksum must not vouch for what has rotted in an old one.
        if not is_intact(directory / member.info.name):
            raise damaged(f"{member.info.name} has been changed")
    segments = [Segment(directory, member.info) for member in group]
    lives = [member.live for member in group]
    pairs = list(zip(segments, lives, strict=True))
    parts = [(0, segment, live) for segment, live in pairs]
    terms, words = live_terms(parts, with_names=True), live_words(parts)

    word_terms = np.zeros(len(words), np.int32)
    stream = WordCoder(words.frequencies)
    for segment, live in pairs:
        places, term_places = words.places[segment.name], terms.places[segment.name]
        word_terms[places[places >= 0]] = term_places[segment.word_terms[places >= 0]]
        for run in segment.stream.runs(live, _WORDS_AT_ONCE):
            stream.extend(
                places.take(segment.stream.word_ids(*run)), segment.stream.opens_sentence(*run)
            )

    def joined(parts: Sequence[Postings]) -> Postings:
        kept = [part.of_documents(live) for part, live in zip(parts, lives, strict=True)]
        return _join_postings(kept, list(terms.places.values()), renumbering(group), len(terms))

    documents = [(one, at) for one, live in pairs for at in np.flatnonzero(live).tolist()]
    block_lengths = [
        one.blocks.lengths[np.repeat(live, sizes_of(one.blocks.first))] for one, live in pairs
    ]
    content = SegmentContent(
        [segment.info(at) for segment, at in documents],
        [[segment.blocks[block] for block in segment.blocks.of(at)] for segment, at in documents],
        np.concatenate(block_lengths),
        terms.strings,
        words.strings,
        word_terms,
        joined([segment.body for segment in segments]),
        joined([segment.names for segment in segments]),
        stream,
    )
    return write_segment(directory, content)


def renumbering(group: Sequence[LiveSegment]) -> list[Integers]:
    """For each member, the number that each of its live documents has after the merge."""
    firsts = offsets_of(np.array([member.live.sum() for member in group]))
    return [firsts[at] + np.cumsum(member.live) - 1 for at, member in enumerate(group)]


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
    documents = np.empty(offsets[-1], np.min_scalar_type(max(0, int(numbers[-1][-1]))))
    counts = np.empty(offsets[-1], np.result_type(*(part.counts for part in parts)))
    free = offsets[:-1].copy()
    for part, places, number in zip(parts, term_places, numbers, strict=True):
        terms, run_sizes = places[places >= 0], part.document_frequencies[places >= 0]
        targets = run_positions(free[terms], run_sizes)
        documents[targets] = number[part.documents]
        counts[targets] = part.counts
        free[terms] += run_sizes
    return Postings(offsets, documents, counts)
