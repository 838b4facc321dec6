"""A segment: some documents and everything that is counted in them. It never changes."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from lmdesk.arrays import Integers, narrowest
from lmdesk.store.array_file import damaged, is_intact, map_arrays, write_arrays
from lmdesk.store.blocks import Block, StoredBlocks, pack_blocks
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.paths import PathParts
from lmdesk.store.postings import Postings
from lmdesk.store.strings import StringTable, unite
from lmdesk.store.word_stream import StoredStream, WordCoder
from lmdesk.text.languages import stem_words
from lmdesk.text.stream import WordStream

SUFFIX = ".segment"
_WORDS_AT_ONCE = 1 << 17
_TEXT_COLUMNS = ("id", "path", "title", "encoding")
_NUMBER_COLUMNS = ("size", "modified_ns", "digest")


@dataclass(frozen=True)
class SegmentInfo:
    """What the catalog knows of a segment. Its file was whole when last modified at that time."""

    name: str
    documents: int
    words: int
    size: int
    modified_ns: int


class Segment:
    def __init__(self, directory: Path, info: SegmentInfo) -> None:
        self.name = info.name
        path = directory / info.name
        arrays = map_arrays(path)
        if was_touched(directory, info) and not is_intact(path):
            raise damaged(f"{info.name} has been changed")
        try:
            self._texts = [StringTable.unpack(f"documents.{key}", arrays) for key in _TEXT_COLUMNS]
            self._numbers = [arrays[f"documents.{key}"] for key in _NUMBER_COLUMNS]
            self.ids, self.paths, self.titles, _ = self._texts
            self.sizes, self.modified_ns, self.digests = self._numbers
            self.lengths = arrays["documents.length"]
            self.distinct = arrays["documents.distinct"]
            self.name_lengths = arrays["documents.name_length"]
            self.name_distinct = arrays["documents.name_distinct"]
            self.terms = StringTable.unpack("terms", arrays)
            self.words = StringTable.unpack("words", arrays)
            self.word_terms = arrays["words.terms"]
            self.word_frequencies = arrays["words.frequencies"]
            self.body = Postings.unpack("body", arrays)
            self.names = Postings.unpack("names", arrays)
            self.stream = StoredStream(arrays, self.lengths)
            self.blocks = StoredBlocks(arrays)
        except KeyError as error:
            raise damaged(f"{info.name} lacks {error}") from error

    def __len__(self) -> int:
        return len(self.lengths)

    def info(self, document: int) -> DocumentInfo:
        id_, path, title, encoding = (table[document] for table in self._texts)
        size, modified_ns, digest = (int(column[document]) for column in self._numbers)
        return DocumentInfo(id_, path, title, encoding, size, modified_ns, digest)

    @cached_property
    def path_parts(self) -> PathParts:
        return PathParts(self.paths.to_list())

    @cached_property
    def words_per_term(self) -> Integers:
        return narrowest(np.bincount(self.word_terms, minlength=len(self.terms)))

    def words_of_term(self, term: int) -> Integers:
        """The ids of the words that have this stem."""
        # Nearly always they all begin as the stem does, which saves looking through every word.
        span = self.words.starting_with(self.terms[term][:-1])
        near = span.start + np.flatnonzero(self.word_terms[span.start : span.stop] == term)
        return (
            near
            if len(near) == self.words_per_term[term]
            else np.flatnonzero(self.word_terms == term)
        )


def was_touched(directory: Path, info: SegmentInfo) -> bool:
    """A cheap sign that a segment may not be what was written, or has been copied."""
    try:
        status = (directory / info.name).stat()
    except FileNotFoundError:
        return True
    return (status.st_size, status.st_mtime_ns) != (info.size, info.modified_ns)


@dataclass(frozen=True)
class SegmentContent:
    """A segment before it is written. Terms and words are sorted."""

    documents: Sequence[DocumentInfo]
    blocks: Sequence[Sequence[Block]]
    block_lengths: Integers
    terms: StringTable
    words: StringTable
    word_terms: Integers
    body: Postings
    names: Postings
    stream: WordCoder


def build_content(
    documents: Sequence[DocumentInfo],
    blocks: Sequence[Sequence[Block]],
    bodies: WordStream,
    names: WordStream,
    stemmer: str,
) -> SegmentContent:
    """Count documents, given the stream of their bodies, a part a block, and of their names."""
    words, (word_places,) = unite([StringTable.of(bodies.words)])
    terms, (unsorted_terms, name_terms) = unite(
        [StringTable.of(stem_words(stream.words, stemmer)) for stream in (bodies, names)]
    )
    word_terms = np.empty_like(unsorted_terms)
    word_terms[word_places] = unsorted_terms
    # In steps, because numpy widens each id to eight bytes before it uses it as an index.
    steps = [slice(at, at + _WORDS_AT_ONCE) for at in range(0, len(bodies.ids), _WORDS_AT_ONCE)]
    frequencies = np.zeros(len(words), np.int64)
    for step in steps:
        np.add.at(frequencies, word_places.take(bodies.ids[step]), 1)
    stream, term_ids = WordCoder(frequencies), np.empty_like(bodies.ids)
    for step in steps:
        stream.extend(word_places.take(bodies.ids[step]), bodies.opens_sentence[step])
        term_ids[step] = unsorted_terms.take(bodies.ids[step])
    return SegmentContent(
        documents,
        blocks,
        bodies.part_lengths,
        terms,
        words,
        word_terms,
        Postings.invert(term_ids, bodies.lengths, len(terms)),
        Postings.invert(name_terms[names.ids], names.lengths, len(terms)),
        stream,
    )


def write_segment(directory: Path, content: SegmentContent) -> SegmentInfo:
    """Write a durable segment. No reader sees it until the catalog lists it."""
    count = len(content.documents)
    columns = dict(zip(DocumentInfo._fields, zip(*content.documents, strict=True), strict=True))
    arrays: dict[str, Integers] = {}
    for key in _TEXT_COLUMNS:
        arrays |= StringTable.of(columns[key]).pack(f"documents.{key}")
    for key in _NUMBER_COLUMNS:
        arrays[f"documents.{key}"] = np.array(columns[key], np.int64)
    arrays |= _document_sizes("documents.", content.body, count)
    arrays |= _document_sizes("documents.name_", content.names, count)
    arrays |= content.terms.pack("terms") | content.words.pack("words")
    arrays["words.terms"] = narrowest(content.word_terms)
    arrays |= content.body.pack("body") | content.names.pack("names")
    lengths = arrays["documents.length"]
    arrays |= content.stream.pack(lengths) | pack_blocks(content.blocks, content.block_lengths)
    path = directory / (uuid.uuid4().hex + SUFFIX)
    write_arrays(path, arrays)
    status = path.stat()
    return SegmentInfo(path.name, count, int(lengths.sum()), status.st_size, status.st_mtime_ns)


def _document_sizes(prefix: str, postings: Postings, count: int) -> Mapping[str, Integers]:
    documents = postings.documents.astype(np.intp, copy=False)
    lengths = np.bincount(documents, postings.counts, count).astype(np.int64)
    return {
        f"{prefix}length": narrowest(lengths),
        f"{prefix}distinct": narrowest(np.bincount(documents, minlength=count)),
    }
