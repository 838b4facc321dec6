"""Turns many texts into word ids with no Python statement per word.

``pieces`` cuts and numbers the text in bulk, and ``expansions`` works out each distinct piece once.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from lmdesk.arrays import Flags, Integers, offsets_of, sizes_of
from lmdesk.text.expansions import END, Expansions, Runs
from lmdesk.text.pieces import numbered_pieces
from lmdesk.text.span_numbers import SpanNumbers

# Small enough that the arrays of one chunk stay in the processor's cache.
_CHUNK_BYTES = 1 << 19


@dataclass(frozen=True)
class FormStream:
    """Each text's forms end to end, as positions in ``strings``, and how many each text has.

    ``sources`` pairs each form with the words that it was found in.
    """

    strings: list[str]
    ids: Integers
    lengths: Integers
    sources: tuple[Integers, Integers]


@dataclass(frozen=True)
class WordStream:
    """Texts laid end to end, as positions in ``words``, with the length of each text and part."""

    words: list[str]
    ids: Integers
    lengths: Integers
    part_lengths: Integers
    opens_sentence: Flags
    forms: FormStream


class StreamBuilder:
    def __init__(self) -> None:
        self._numbers = SpanNumbers()
        self._buffer = bytearray()
        self._buffered_ends: list[int] = []
        self._parts, self._first_parts = 0, [0]
        # Growing buffers and not lists of arrays, whose memory the system would not get back.
        self._pieces = bytearray()
        # For each chunk, how many pieces it has, and how many of them precede each end of a part.
        self._chunks: list[tuple[int, Integers]] = []

    def add(self, text: str) -> None:
        """Append a text whose lines end in ``\\n``."""
        self.add_part(text.encode("utf-8", "surrogatepass"))
        self.end_text()

    def add_parts(self, parts: Iterable[bytes]) -> None:
        """Append one text, given as UTF-8 in parts that were cut between words."""
        for part in parts:
            self.add_part(part)
        self.end_text()

    def add_part(self, part: bytes) -> None:
        if len(self._buffer) >= _CHUNK_BYTES:
            self._flush()
        self._buffer += part
        self._buffered_ends.append(len(self._buffer))
        self._parts += 1

    def end_text(self) -> None:
        self._buffer += b" "
        self._first_parts.append(self._parts)

    def finish(self) -> WordStream:
        self._flush()
        expansions = Expansions(*self._numbers.written())
        self._numbers = SpanNumbers()
        words, forms = _WordGatherer(expansions.tokens), _FormGatherer(expansions.forms)
        for pieces, part_ends in self._take_chunks():
            words.extend(pieces, part_ends)
            forms.extend(pieces, part_ends)
        first_parts = np.array(self._first_parts)
        (ids, part_offsets), (form_ids, form_offsets) = words.finish(), forms.finish()
        text_offsets = part_offsets[first_parts]
        opens_sentence = np.zeros(len(ids) + 1, np.bool_)
        opens_sentence[np.concatenate([text_offsets, *words.sentence_ends])] = True
        form_lengths = sizes_of(form_offsets[first_parts])
        return WordStream(
            expansions.words,
            ids,
            sizes_of(text_offsets),
            sizes_of(part_offsets),
            opens_sentence[:-1],
            FormStream(expansions.form_strings, form_ids, form_lengths, expansions.sources),
        )

    def _take_chunks(self) -> Iterator[tuple[Integers, Integers]]:
        pieces, start = np.frombuffer(self._pieces, np.int32), 0
        self._pieces = bytearray()
        for size, part_ends in self._chunks:
            yield pieces[start : start + size].astype(np.intp), part_ends
            start += size

    def _flush(self) -> None:
        pieces, starts = numbered_pieces(self._buffer, self._numbers)
        self._pieces += pieces.astype(np.int32, copy=False).data
        self._chunks.append((len(pieces), np.searchsorted(starts, self._buffered_ends)))
        self._buffer.clear()
        self._buffered_ends.clear()


class _Gatherer:
    """A collector of what the pieces of one chunk after another stand for."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        self._ids = bytearray()
        self._part_ends: list[Integers] = [np.zeros(1, np.int64)]
        self._made = 0

    def finish(self) -> tuple[Integers, Integers]:
        """The ids end to end, and the offsets of the parts."""
        return np.frombuffer(self._ids, np.int32), np.concatenate(self._part_ends)

    def _append(self, ids: Integers, part_ends: Integers) -> None:
        self._ids += ids.astype(np.int32, copy=False).data
        self._part_ends.append(self._made + part_ends)
        self._made += len(ids)


class _FormGatherer(_Gatherer):
    def __init__(self, forms: Runs) -> None:
        super().__init__(forms)
        self._has_forms = forms.sizes > 0

    def extend(self, pieces: Integers, part_ends: Integers) -> None:
        places = np.flatnonzero(self._has_forms.take(pieces))
        forms, sizes = self._runs.of(pieces.take(places))
        self._append(forms, offsets_of(sizes)[places.searchsorted(part_ends)])


class _WordGatherer(_Gatherer):
    """A collector of words.

    Nearly every piece is just one word, so only the others are looked at closely.
    """

    def __init__(self, tokens: Runs) -> None:
        super().__init__(tokens)
        self.sentence_ends: list[Integers] = []
        self._only_word = np.full(len(tokens.sizes), END, np.int32)
        self._only_word[tokens.sizes == 1] = tokens.values[tokens.starts[tokens.sizes == 1]]

    def extend(self, pieces: Integers, part_ends: Integers) -> None:
        only_words = self._only_word.take(pieces)
        is_simple = only_words != END
        others = np.flatnonzero(~is_simple)
        tokens, sizes = self._runs.of(pieces.take(others))
        is_word = tokens != END
        words_before = offsets_of(is_word.view(np.uint8))
        # A token comes after so many simple pieces, and so many words of the others.
        places = np.repeat(others - np.arange(len(others)), sizes) + words_before[:-1]
        self.sentence_ends.append(self._made + places[~is_word])

        ids = np.empty(len(pieces) - len(others) + words_before[-1], np.int32)
        from_simple, places = np.ones(len(ids), np.bool_), places[is_word]
        from_simple[places] = False
        ids[from_simple], ids[places] = only_words[is_simple], tokens[is_word]
        passed = others.searchsorted(part_ends)
        self._append(ids, part_ends - passed + words_before[offsets_of(sizes)[passed]])
