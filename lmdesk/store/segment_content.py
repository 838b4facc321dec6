"""Counts documents into what a segment holds, and writes that."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from lmdesk.arrays import Integers, narrowest, offsets_of, sizes_of
from lmdesk.store.array_file import write_arrays
from lmdesk.store.blocks import Block, pack_blocks
from lmdesk.store.document_info import DocumentInfo
from lmdesk.store.endings import Endings
from lmdesk.store.fields import BODY, NAME, FieldContent, FieldName
from lmdesk.store.form_sources import FormSources
from lmdesk.store.postings import Postings
from lmdesk.store.segment import SUFFIX, SegmentInfo
from lmdesk.store.small_numbers import pack_steps
from lmdesk.store.strings import StringTable, unite
from lmdesk.store.word_stream import WordCoder
from lmdesk.text.analyzer import Analyzer
from lmdesk.text.names import NAME_PART_WEIGHTS
from lmdesk.text.stream import WordStream

_WORDS_AT_ONCE = 1 << 17


@dataclass(frozen=True)
class SegmentContent:
    """A segment before it is written. Its fields share the sorted terms and words.

    ``columns`` has the documents' values for each field of ``DocumentInfo``. ``blocks`` are packed.
    """

    language: str
    columns: Mapping[str, Sequence[Any]]
    blocks: Mapping[str, Integers]
    terms: StringTable
    words: StringTable
    word_terms: Integers
    fields: Mapping[FieldName, FieldContent]
    form_sources: FormSources


def build_content(
    language: str,
    documents: Sequence[DocumentInfo],
    blocks: Sequence[Sequence[Block]],
    streams: Mapping[FieldName, WordStream],
) -> SegmentContent:
    """The body's stream has a part for each block, and the name's those of ``name_parts``."""
    fields = list(streams.values())
    words, word_places = unite([StringTable.of(one.words) for one in fields])
    spellings = [strings for one in fields for strings in (one.words, one.forms.strings)]
    analyzer = Analyzer((language,), stop_list="none")
    terms, term_places = unite([StringTable.of(analyzer.stems(one)) for one in spellings])
    word_terms = np.empty(len(words), np.int32)
    contents, source_terms, source_words = {}, [], []
    for at, (name, stream) in enumerate(streams.items()):
        places, own_terms, form_terms = word_places[at], *term_places[2 * at : 2 * at + 2]
        word_terms[places] = own_terms
        ids, lengths = _weighted(stream) if name is NAME else (stream.ids, stream.lengths)
        contents[name] = FieldContent(
            Postings.invert(ids, lengths, own_terms, len(terms)),
            Postings.invert(stream.forms.ids, stream.forms.lengths, form_terms, len(terms)),
            _coded(stream, places, len(words)),
            stream.lengths,
        )
        source_terms.append(form_terms[stream.forms.sources[0]])
        source_words.append(places[stream.forms.sources[1]])
    block_counts = np.array(list(map(len, blocks)))
    return SegmentContent(
        language,
        dict(zip(DocumentInfo._fields, zip(*documents, strict=True), strict=True)),
        pack_blocks(list(chain.from_iterable(blocks)), block_counts, streams[BODY].part_lengths),
        terms,
        words,
        word_terms,
        contents,
        FormSources.of(np.concatenate(source_terms), np.concatenate(source_words), len(terms)),
    )


def _coded(stream: WordStream, places: Integers, word_count: int) -> WordCoder:
    frequencies = np.zeros(word_count, np.int64)
    frequencies[places] = _tally(stream.ids, len(places))
    coder, steps = WordCoder(frequencies), _steps(stream.ids)
    coder.extend(places, ((stream.ids[step], stream.opens_sentence[step]) for step in steps))
    return coder


def _tally(values: Integers, size: int) -> Integers:
    """``np.bincount`` in steps, because numpy widens each value to eight bytes."""
    counts = np.zeros(size, np.int64)
    for step in _steps(values):
        np.add.at(counts, values[step].astype(np.intp), 1)
    return counts


def _steps(values: Integers) -> list[slice]:
    return [slice(at, at + _WORDS_AT_ONCE) for at in range(0, len(values), _WORDS_AT_ONCE)]


def _weighted(names: WordStream) -> tuple[Integers, Integers]:
    """Each word as many times as its part of the name counts, and the lengths that this makes."""
    times = np.repeat(np.tile(NAME_PART_WEIGHTS, len(names.lengths)), names.part_lengths)
    return np.repeat(names.ids, times), sizes_of(offsets_of(times)[offsets_of(names.lengths)])


def write_segment(directory: Path, content: SegmentContent) -> SegmentInfo:
    """Write a durable segment. No reader sees it until the catalog lists it."""
    count, body = len(content.columns["id"]), content.fields[BODY]
    arrays = _packed_columns(content.columns)
    names = content.fields[NAME].postings
    name_lengths = np.bincount(names.documents.astype(np.intp), names.counts, count)
    arrays["documents.name_length"] = narrowest(name_lengths.astype(np.int64))
    for key, postings in (("distinct", body.postings), ("name_distinct", names)):
        arrays[f"documents.{key}"] = narrowest(_tally(postings.documents, count))
    arrays |= content.terms.pack_marked("terms") | content.words.pack_marked("words")
    arrays |= pack_steps("words.term_steps", content.word_terms)
    arrays |= Endings.of(content.terms).pack() | content.form_sources.pack()
    for name, field in content.fields.items():
        arrays |= field.pack(name)
    arrays |= content.blocks
    path = directory / (os.urandom(8).hex() + SUFFIX)
    write_arrays(path, arrays)
    status = path.stat()
    words_held = int(body.lengths.sum())
    return SegmentInfo(
        path.name, count, words_held, status.st_size, status.st_mtime_ns, content.language
    )


def _packed_columns(columns: Mapping[str, Sequence[Any]]) -> dict[str, Integers]:
    """One that holds nothing but its default is left out, and so are paths that are the ids."""
    arrays: dict[str, Integers] = {}
    for key, column in columns.items():
        name = f"documents.{key}"
        if key in DocumentInfo._field_defaults and not any(column):
            continue
        if key == "path" and column == columns["id"]:
            continue
        if isinstance(column[0], str):
            table = StringTable.of(column)
            arrays |= table.pack(name) if key == "id" else table.pack_marked(name)
        else:
            values = np.array(column, type(column[0]))
            arrays[name] = narrowest(values) if key == "size" and values.min() >= 0 else values
    return arrays
