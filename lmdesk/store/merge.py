"""Joins segments into one, leaving their deleted documents behind."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, groupby
from pathlib import Path
from typing import Any

import numpy as np

from lmdesk.arrays import Flags, Integers, offsets_of, run_positions, sizes_of
from lmdesk.store.array_file import damaged, is_intact
from lmdesk.store.blocks import pack_blocks
from lmdesk.store.commit import LiveSegment
from lmdesk.store.fields import Field, FieldContent, FieldName
from lmdesk.store.form_sources import FormSources
from lmdesk.store.postings import Postings
from lmdesk.store.segment import Segment, SegmentInfo
from lmdesk.store.segment_content import SegmentContent, write_segment
from lmdesk.store.strings import StringTable
from lmdesk.store.vocabulary import Vocabulary, united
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
    """Disjoint groups that are each worth merging now. Only segments of one kind can be."""
    kinds = groupby(sorted(segments, key=_kind), key=_kind)
    return [group for _, members in kinds for group in _plan(list(members))]


def _kind(segment: LiveSegment) -> tuple[str, bool]:
    return segment.info.language, segment.info.words > 0


def _plan(segments: Sequence[LiveSegment]) -> list[list[LiveSegment]]:
    """No member of a group outweighs the others together.

    So a word's segment at least doubles each time that the word is rewritten, and the total work
    stays within n log n.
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


def merge_work(info: SegmentInfo) -> int:
    """In words."""
    return max(info.words, _LEAST_WORDS_OF_A_DOCUMENT * info.documents)


def _weight(segment: LiveSegment) -> float:
    return max(_SMALL_WORDS, merge_work(segment.info) * float(segment.live.mean()))


class _Members:
    """Each segment and its live documents. Every pass maps one after another anew, so that what
    has been read of them does not add up in memory.
    """

    def __init__(self, directory: Path, group: Sequence[LiveSegment]) -> None:
        self._directory, self._group = directory, group

    def __iter__(self) -> Iterator[tuple[Segment, Flags]]:
        return ((Segment(self._directory, one.info), one.live) for one in self._group)


def merge_segments(directory: Path, group: Sequence[LiveSegment]) -> SegmentInfo:
    """Write one segment with the group's live documents, in their order."""
    for member in group:
        # The new segment's checksum must not vouch for what has rotted in an old one.
        if not is_intact(directory / member.info.name):
            raise damaged(f"{member.info.name} has been changed")
    return write_segment(directory, _joined(directory, group))


def _joined(directory: Path, group: Sequence[LiveSegment]) -> SegmentContent:
    members = _Members(directory, group)
    terms, words = _used_terms(members), _used_words(members)
    word_terms = np.zeros(len(words), np.int32)
    source_terms, source_words = [], []
    for segment, _ in members:
        places, term_places = words.places[segment.name], terms.places[segment.name]
        word_terms[places[places >= 0]] = term_places[segment.word_terms[places >= 0]]
        forms, sources = segment.form_sources.pairs()
        is_kept = (term_places[forms] >= 0) & (places[sources] >= 0)
        source_terms.append(term_places[forms[is_kept]])
        source_words.append(places[sources[is_kept]])
    numbers = renumbering(group)
    return SegmentContent(
        group[0].info.language,
        _joined_columns(members),
        _joined_blocks(members),
        terms.strings,
        words.strings,
        word_terms,
        {name: _joined_field(name, members, terms, words, numbers) for name in FieldName},
        FormSources.of(np.concatenate(source_terms), np.concatenate(source_words), len(terms)),
    )


def _joined_columns(members: _Members) -> dict[str, list[Any]]:
    columns: dict[str, list[Any]] = defaultdict(list)
    for segment, live in members:
        is_live = live.tolist()
        for key, column in segment.columns.items():
            values = column.to_list() if isinstance(column, StringTable) else column.tolist()
            columns[key] += compress(values, is_live)
    return columns


def _joined_blocks(members: _Members) -> dict[str, Integers]:
    blocks, counts, lengths = [], [], []
    for segment, live in members:
        own_counts = sizes_of(segment.blocks.first)
        is_kept = np.repeat(live, own_counts)
        blocks += segment.blocks.those(is_kept)
        counts.append(own_counts[live])
        lengths.append(segment.blocks.lengths[is_kept])
    return pack_blocks(blocks, np.concatenate(counts), np.concatenate(lengths))


def _used_terms(members: _Members) -> Vocabulary:
    tables, used = {}, []
    for segment, live in members:
        fields = segment.fields.values()
        every = [
            one.of_documents(live) for field in fields for one in (field.postings, field.forms)
        ]
        tables[segment.name] = segment.terms
        used.append(np.logical_or.reduce([one.document_frequencies > 0 for one in every]))
    return united(tables, used, used)


def _used_words(members: _Members) -> Vocabulary:
    tables, used = {}, []
    for segment, live in members:
        fields = segment.fields.values()
        tables[segment.name] = segment.words
        used.append(np.logical_or.reduce([one.live_frequencies(live) > 0 for one in fields]))
    return united(tables, used, used)


def _joined_field(
    name: FieldName,
    members: _Members,
    terms: Vocabulary,
    words: Vocabulary,
    numbers: Sequence[Integers],
) -> FieldContent:
    def fields() -> Iterator[tuple[Field, Flags]]:
        return ((segment.fields[name], live) for segment, live in members)

    def joined(parts: Sequence[Postings]) -> Postings:
        return _join_postings(parts, list(terms.places.values()), numbers, len(terms))

    postings = joined([field.postings.of_documents(live) for field, live in fields()])
    forms = joined([field.forms.of_documents(live) for field, live in fields()])
    stream = WordCoder(words.total([field.live_frequencies(live) for field, live in fields()]))
    for (field, live), places in zip(fields(), words.places.values(), strict=True):
        own, runs = field.stream, field.stream.runs(live, _WORDS_AT_ONCE)
        stream.extend(places, ((own.word_ids(*run), own.opens_sentence(*run)) for run in runs))
    lengths = np.concatenate([field.lengths[live] for field, live in fields()], dtype=np.int64)
    return FieldContent(postings, forms, stream, lengths)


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
    counts = np.empty(offsets[-1], np.uint32)
    free = offsets[:-1].copy()
    for part, places, number in zip(parts, term_places, numbers, strict=True):
        terms, run_sizes = places[places >= 0], part.document_frequencies[places >= 0]
        targets = run_positions(free[terms], run_sizes)
        documents[targets] = number[part.documents]
        counts[targets] = part.counts
        free[terms] += run_sizes
    return Postings.of(sizes, documents, counts)
