"""A segment: some documents and everything that is counted in them. It never changes."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from lmdesk.arrays import Integers, narrowest
from lmdesk.errors import DamagedIndexError
from lmdesk.store.array_file import map_arrays, write_arrays
from lmdesk.store.postings import Postings
from lmdesk.store.strings import StringTable, pack_strings, unite
from lmdesk.store.word_stream import StoredStream, WordCoder
from lmdesk.text.languages import stem_words
from lmdesk.text.stream import WordStream

SUFFIX = ".segment"
_TEXT_COLUMNS = ("id", "path", "title", "encoding")
_NUMBER_COLUMNS = ("size", "modified_ns")


@dataclass(frozen=True)
class DocumentInfo:
    id: str
    path: str
    title: str
    encoding: str
    size: int
    modified_ns: int


@dataclass(frozen=True)
class SegmentInfo:
    """What the catalog knows of a segment."""

    name: str
    documents: int
    words: int
    size: int


class Segment:
    def __init__(self, directory: Path, name: str) -> None:
        self.name = name
        arrays = map_arrays(directory / name)
        try:
            self._texts = {key: StringTable(f"documents.{key}", arrays) for key in _TEXT_COLUMNS}
            self._numbers = {key: arrays[f"documents.{key}"] for key in _NUMBER_COLUMNS}
            self.ids = self._texts["id"]
            self.lengths = arrays["documents.length"]
            self.distinct = arrays["documents.distinct"]
            self.name_lengths = arrays["documents.name_length"]
            self.name_distinct = arrays["documents.name_distinct"]
            self.terms = StringTable("terms", arrays)
            self.words = StringTable("words", arrays)
            self.word_terms = arrays["words.terms"]
            self.word_frequencies = arrays["words.frequencies"]
            self.body = Postings.unpack("body", arrays)
            self.names = Postings.unpack("names", arrays)
            self.stream = StoredStream(arrays, self.lengths)
        except KeyError as error:
            raise DamagedIndexError(
                f"The index is damaged ({name} lacks {error}); update it to rebuild it."
            ) from error

    def __len__(self) -> int:
        return len(self.lengths)

    def info(self, document: int) -> DocumentInfo:
        id_, path, title, encoding = (table[document] for table in self._texts.values())
        size, modified_ns = (int(column[document]) for column in self._numbers.values())
        return DocumentInfo(id_, path, title, encoding, size, modified_ns)


@dataclass(frozen=True)
class SegmentContent:
    """A segment before it is written. Terms and words are sorted."""

    documents: Sequence[DocumentInfo]
    terms: list[str]
    words: list[str]
    word_terms: Integers
    body: Postings
    names: Postings
    stream: WordCoder


def build_content(
    documents: Sequence[DocumentInfo], bodies: WordStream, names: WordStream, stem: str
) -> SegmentContent:
    """Count documents, given the stream of their bodies and that of their names."""
    words, (word_places,) = unite([bodies.words])
    terms, (word_terms, name_terms) = unite(
        [stem_words(words, stem), stem_words(names.words, stem)]
    )
    word_ids = word_places[bodies.ids]
    stream = WordCoder(np.bincount(word_ids, minlength=len(words)))
    stream.extend(word_ids, bodies.opens_sentence)
    body = Postings.invert(word_terms[word_ids], bodies.lengths, len(terms))
    name_postings = Postings.invert(name_terms[names.ids], names.lengths, len(terms))
    return SegmentContent(documents, terms, words, word_terms, body, name_postings, stream)


def write_segment(directory: Path, content: SegmentContent) -> SegmentInfo:
    """Write a durable segment. No reader sees it until the catalog lists it."""
    documents = content.documents
    arrays: dict[str, Integers] = {}
    for key in _TEXT_COLUMNS:
        arrays |= pack_strings(f"documents.{key}", [getattr(one, key) for one in documents])
    for key in _NUMBER_COLUMNS:
        arrays[f"documents.{key}"] = np.array([getattr(one, key) for one in documents], np.int64)
    arrays |= _document_sizes("documents.", content.body, len(documents))
    arrays |= _document_sizes("documents.name_", content.names, len(documents))
    arrays |= pack_strings("terms", content.terms) | pack_strings("words", content.words)
    arrays["words.terms"] = narrowest(content.word_terms)
    arrays |= content.body.pack("body") | content.names.pack("names")
    lengths = arrays["documents.length"]
    arrays |= content.stream.pack(lengths)
    name = uuid.uuid4().hex + SUFFIX
    size = write_arrays(directory / name, arrays)
    return SegmentInfo(name, len(documents), int(lengths.sum()), size)


def _document_sizes(prefix: str, postings: Postings, count: int) -> Mapping[str, Integers]:
    documents = postings.documents.astype(np.intp, copy=False)
    lengths = np.bincount(documents, postings.counts, count).astype(np.int64)
    return {
        f"{prefix}length": narrowest(lengths),
        f"{prefix}distinct": narrowest(np.bincount(documents, minlength=count)),
    }
