"""A segment: some documents and everything that is counted in them. It never changes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from lmdesk.arrays import Integers, narrowest
from lmdesk.store.array_file import damaged, is_intact, map_arrays
from lmdesk.store.blocks import StoredBlocks
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.endings import Endings
from lmdesk.store.fields import BODY, NAME, Field, FieldName
from lmdesk.store.form_sources import FormSources
from lmdesk.store.paths import PathParts
from lmdesk.store.small_numbers import unpack_steps
from lmdesk.store.strings import StringTable

SUFFIX = ".segment"


@dataclass(frozen=True)
class SegmentInfo:
    """What the catalog knows of a segment. Its file was whole when last modified at that time.

    Its documents share the ``language`` that they are stemmed in. One with no ``words`` holds files
    that are known by their names alone.
    """

    name: str
    documents: int
    words: int
    size: int
    modified_ns: int
    language: str = ""


class Segment:
    def __init__(self, directory: Path, info: SegmentInfo) -> None:
        self.name, self.language, self.has_text = info.name, info.language, info.words > 0
        path = directory / info.name
        self._arrays = arrays = map_arrays(path)
        if was_touched(directory, info) and not is_intact(path):
            raise damaged(f"{info.name} has been changed")
        try:
            self.lengths = arrays["documents.length"]
            self.columns = {key: _column(key, arrays, len(self)) for key in DocumentInfo._fields}
            self.ids: StringTable = self.columns["id"]
            self.distinct = arrays["documents.distinct"]
            self.name_lengths = arrays["documents.name_length"]
            self.name_distinct = arrays["documents.name_distinct"]
            self.terms = StringTable.unpack("terms", arrays)
            self.words = StringTable.unpack("words", arrays)
            self.endings = Endings.unpack(arrays)
            sizes = len(self.terms), len(self.words)
            self.form_sources = FormSources.unpack(arrays, len(self.terms))
            self.fields = {name: Field(name, arrays, *sizes) for name in FieldName}
            self.body, self.names = self.fields[BODY], self.fields[NAME]
            self.blocks = StoredBlocks(arrays)
        except KeyError as error:
            raise damaged(f"{info.name} lacks {error}") from error

    def __len__(self) -> int:
        return len(self.lengths)

    def info(self, document: int) -> DocumentInfo:
        values = (column[document] for column in self.columns.values())
        return DocumentInfo._make(one if isinstance(one, str) else one.item() for one in values)

    @cached_property
    def path_parts(self) -> PathParts:
        return PathParts(self.columns["path"], self.columns["member"])

    @cached_property
    def word_terms(self) -> Integers:
        """Each word's stem."""
        if "words.terms" in self._arrays:
            return self._arrays["words.terms"]
        return unpack_steps("words.term_steps", self._arrays)

    def words_with_form(self, term: int) -> Integers:
        return self.form_sources.of_term(term)

    @cached_property
    def words_per_term(self) -> Integers:
        return narrowest(np.bincount(self.word_terms, minlength=len(self.terms)))

    def words_of_term(self, term: int) -> Integers:
        """The ids of the words that have this stem."""
        if self.words_per_term[term] == 0:
            return np.empty(0, np.intp)
        # Nearly always they all begin as the stem does, which saves looking through every word.
        span = self.words.starting_with(self.terms[term][:-1])
        near = span.start + (self.word_terms[span.start : span.stop] == term).nonzero()[0]
        return (
            near
            if len(near) == self.words_per_term[term]
            else np.flatnonzero(self.word_terms == term)
        )


def _column(key: str, arrays: Mapping[str, Integers], count: int) -> Any:
    """A table of strings or an array. One that is not stored has its default."""
    name, default = f"documents.{key}", DocumentInfo._field_defaults.get(key)
    if f"{name}.text" in arrays:
        return StringTable.unpack(name, arrays)
    if key == "path":
        return _column("id", arrays, count)
    if name in arrays or default is None:
        return arrays[name]
    if default == "":
        return StringTable(np.zeros(count, np.uint8), np.arange(count + 1))
    return np.full(count, default)


def was_touched(directory: Path, info: SegmentInfo) -> bool:
    """A cheap sign that a segment may not be what was written, or has been copied."""
    try:
        status = (directory / info.name).stat()
    except FileNotFoundError:
        return True
    return (status.st_size, status.st_mtime_ns) != (info.size, info.modified_ns)
