"""One document of a snapshot: its words in order, and its text in blocks."""

import zlib
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers, offsets_of, sizes_of
from lmdesk.store.array_file import damaged
from lmdesk.store.fields import BODY, FieldName
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.strings import StringTable, from_blob
from lmdesk.store.vocabulary import Vocabulary
from lmdesk.store.word_order import sequence_starts
from lmdesk.store.word_sets import WordSet


class StoredDocument:
    """What the index keeps of a document.

    Positions count its words from 0. A word's id means something to this document alone.
    """

    def __init__(self, snapshot: Snapshot, document: int, field: FieldName = BODY) -> None:
        self._segment, self._number = snapshot.locate(document)
        self._stream = self._segment.fields[field].stream
        self._field, self.language = field, self._segment.language
        self._first_word = int(self._stream.offsets[self._number])

    def word_ids(self) -> Integers:
        return self._stream.word_ids(self._number, self._number + 1)

    def word_ids_between(self, start: int, stop: int) -> Integers:
        first = self._first_word
        return self._stream.words_between(self._number, first + start, first + stop)

    def opens_sentence(self) -> Flags:
        return self._stream.opens_sentence(self._number, self._number + 1)

    def word(self, word_id: int) -> str:
        return self._segment.words[word_id]

    def words(self, word_ids: Integers) -> StringTable:
        return self._segment.words.take(word_ids)

    def term_of(self, word_id: int) -> str:
        return self._segment.terms[int(self._segment.word_terms[word_id])]

    def word_counts(self) -> Iterator[tuple[int, int]]:
        """Each word's id and count, the commonest first."""
        ids, counts = np.unique(self.word_ids(), return_counts=True)
        order = np.argsort(-counts, kind="stable")
        return zip(ids[order].tolist(), counts[order].tolist(), strict=True)

    def term_counts(self) -> Iterator[tuple[str, int]]:
        """Each term and its count, the commonest first."""
        terms, counts = np.unique(self._segment.word_terms[self.word_ids()], return_counts=True)
        for at in np.argsort(-counts, kind="stable").tolist():
            yield self._segment.terms[int(terms[at])], int(counts[at])

    def words_in(self, vocabulary: Vocabulary) -> Integers:
        """Its words in order, as numbered in the folder's vocabulary of words."""
        return vocabulary.places[self._segment.name].take(self.word_ids())

    def positions(self, words: WordSet) -> Integers:
        found = self._stream.positions(words.ids(self._segment), np.array([self._number]))
        return found - self._first_word

    def phrase_starts(self, slots: Sequence[WordSet]) -> Integers:
        ids = [slot.ids(self._segment) for slot in slots]
        field = self._segment.fields[self._field]
        return sequence_starts(field, ids, np.array([self._number])) - self._first_word

    @cached_property
    def block_starts(self) -> Integers:
        """The position of each block's first word, and then the number of words."""
        return offsets_of(self._segment.blocks.lengths[self._blocks.start : self._blocks.stop])

    @cached_property
    def block_offsets(self) -> Integers:
        """Where each block begins, in bytes, and where the last ends."""
        return offsets_of(self._segment.blocks.sizes[self._blocks.start : self._blocks.stop])

    def place(self, block: int) -> str:
        return self._segment.blocks.places[self._blocks[block]]

    def text(self, block: int) -> str | None:
        """``None`` if the block is not kept here, but is a range of the plain file."""
        packed = self._segment.blocks[self._blocks[block]].packed
        try:
            return from_blob(zlib.decompress(packed)) if packed else None
        except (zlib.error, UnicodeDecodeError) as error:
            raise damaged(f"{self._segment.name} has been changed") from error

    @cached_property
    def _blocks(self) -> range:
        return self._segment.blocks.of(self._number)


def text_sizes(snapshot: Snapshot) -> Floats:
    """In bytes of text, not of the file, which may be compressed or hold many documents."""
    blocks = [segment.blocks for segment in snapshot.segments]
    sizes = [sizes_of(offsets_of(one.sizes)[one.first]) for one in blocks]
    return np.concatenate([np.empty(0), *sizes])
