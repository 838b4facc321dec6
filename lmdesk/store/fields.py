"""A field of a segment's documents: what they say, what they are called, or where they lie."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Integers, narrowest, true_runs
from lmdesk.store.postings import Postings
from lmdesk.store.word_stream import StoredStream, WordCoder


class FieldName(StrEnum):
    BODY = "body"
    NAME = "names"
    FOLDERS = "folders"

    @property
    def prefix(self) -> str:
        """Of the arrays that the first format had for the body alone."""
        return "" if self is FieldName.BODY else f"{self.value}."


BODY, NAME, FOLDERS = FieldName


class FieldContent(NamedTuple):
    """A field before it is written."""

    postings: Postings
    forms: Postings
    stream: WordCoder
    lengths: Integers

    def pack(self, name: FieldName) -> dict[str, Integers]:
        stream = self.stream.pack(self.lengths) | {"documents.length": narrowest(self.lengths)}
        arrays = self.postings.pack(name.value) | self.forms.pack(f"{name.value}.forms")
        return arrays | {name.prefix + key: array for key, array in stream.items()}


class Field:
    """Counts by term, counts of the words' other forms, and the words in order.

    What a segment of the first format lacks is empty.
    """

    def __init__(
        self, name: FieldName, arrays: Mapping[str, Integers], terms: int, words: int
    ) -> None:
        self.postings = Postings.unpack(name.value, arrays, terms)
        self.forms = Postings.unpack(f"{name.value}.forms", arrays, terms)
        prefix = name.prefix
        own = {
            key.removeprefix(prefix): array
            for key, array in arrays.items()
            if key.startswith(prefix)
        }
        if "stream.codes" not in own and name is not BODY:
            lengths = np.zeros(len(arrays["documents.length"]), np.uint8)
            own = WordCoder(lengths[:0]).pack(lengths) | {"documents.length": lengths}
        self.lengths = own["documents.length"]
        self.stream = StoredStream(own, self.lengths, words)

    @property
    def frequencies(self) -> Integers:
        return self.stream.frequencies

    def live_frequencies(self, live: Flags) -> Integers:
        """How often these documents hold each word."""
        counts = self.frequencies.astype(np.int64)
        for run in true_runs(~live):
            np.subtract.at(counts, self.stream.word_ids(*run), 1)
        return counts
