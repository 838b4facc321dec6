"""Turns many texts into word ids with no Python statement per word.

``pieces`` cuts and numbers the text in bulk. Only each distinct piece then goes through the
careful path of ``words``.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, compress, count

import numpy as np

from lmdesk.arrays import Flags, Integers, offsets_of, run_positions
from lmdesk.text.form_stream import FormStream, FormTable
from lmdesk.text.key_table import KeyTable
from lmdesk.text.pieces import PieceNumbers
from lmdesk.text.words import LONGEST_WORD, SENTENCE_END, UNSPLIT, words_and_ends

# Small enough that the arrays of one chunk stay in the processor's cache.
_CHUNK_BYTES = 1 << 18
# As in file names, version numbers and code. These full stops end no sentence.
_DOTTED = re.compile(rb"[a-z0-9]+(?:\.[a-z0-9]+)+")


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
        self._numbers = PieceNumbers()
        self._buffer = bytearray()
        self._buffered_ends: list[int] = []
        self._part_counts: list[int] = []
        # For each chunk, its pieces and how many of them precede each end of a part.
        self._chunks: list[tuple[Integers, Integers]] = []

    def add(self, text: str) -> None:
        """Append a text whose lines end in ``\\n``."""
        self.add_parts([text.encode("utf-8", "surrogatepass")])

    def add_parts(self, parts: Sequence[bytes]) -> None:
        """Append one text, given as UTF-8 in parts that were cut between words."""
        for part in parts:
            if len(self._buffer) >= _CHUNK_BYTES:
                self._flush()
            self._buffer += part
            self._buffered_ends.append(len(self._buffer))
        self._buffer += b" "
        self._part_counts.append(len(parts))

    def finish(self) -> WordStream:
        self._flush()
        is_used = np.zeros(len(self._numbers), np.bool_)
        for pieces, _ in self._chunks:
            is_used[pieces] = True
        used = np.flatnonzero(is_used)
        written = self._numbers.pieces(used)
        words, expansions, sizes = _expand_pieces(written, used, len(is_used))
        forms = FormTable(written, used, len(is_used))
        starts = offsets_of(sizes)[:-1]
        id_parts, sentence_ends, part_ends = [], [], []
        made = 0
        self._chunks.reverse()
        while self._chunks:
            pieces, ends = self._chunks.pop()
            forms.extend(pieces, ends)
            piece_sizes = sizes.take(pieces)
            tokens = expansions.take(run_positions(starts.take(pieces), piece_sizes))
            marks = np.flatnonzero(tokens < 0)
            token_ends = offsets_of(piece_sizes)[ends]
            id_parts.append(tokens[tokens >= 0])
            sentence_ends.append(made + marks - np.arange(len(marks)))
            part_ends.append(made + token_ends - np.searchsorted(marks, token_ends))
            made += len(id_parts[-1])
        part_offsets = np.concatenate([[0], *part_ends])
        first_parts = offsets_of(np.array(self._part_counts, np.int64))
        text_offsets = part_offsets[first_parts]
        opens_sentence = np.zeros(made + 1, np.bool_)
        opens_sentence[np.concatenate([text_offsets, *sentence_ends])] = True
        lengths = np.diff(text_offsets), np.diff(part_offsets)
        ids = np.concatenate(id_parts)
        return WordStream(
            words, ids, *lengths, opens_sentence[:-1], forms.finish(first_parts, words)
        )

    def _flush(self) -> None:
        pieces, starts = self._numbers.cut(bytes(self._buffer))
        self._chunks.append((pieces, np.searchsorted(starts, self._buffered_ends)))
        self._buffer.clear()
        self._buffered_ends.clear()


def _expand_pieces(
    written: list[bytes], numbers: Integers, size: int
) -> tuple[list[str], Integers, Integers]:
    """The words; the pieces' word ids end to end, −1 for a sentence end; and their sizes."""
    expanded = list(map(_expand, map(bytes.lower, written)))
    item_ids = defaultdict(count().__next__, {SENTENCE_END: -1})
    items = np.fromiter(map(item_ids.__getitem__, chain.from_iterable(expanded)), np.int32)
    item_counts = np.zeros(size, np.int32)
    item_counts[numbers] = list(map(len, expanded))
    words, item_words, item_sizes = _split_runs(list(item_ids)[1:])
    # The sentence end comes last, where the id −1 finds it.
    item_words, item_sizes = np.append(item_words, -1), np.append(item_sizes, 1)
    positions = run_positions(offsets_of(item_sizes)[:-1][items], item_sizes[items])
    sizes = np.diff(offsets_of(item_sizes[items])[offsets_of(item_counts)])
    return words, item_words[positions].astype(np.int32), sizes.astype(np.int32)


def _expand(piece: bytes) -> Sequence[str]:
    # Most pieces are one ASCII word, with or without a full stop.
    if piece.isalnum():
        return (piece[:LONGEST_WORD].decode(),)
    if (word := piece.rstrip(b".")).isalnum():
        return word[:LONGEST_WORD].decode(), SENTENCE_END
    if _DOTTED.fullmatch(piece):
        return [word[:LONGEST_WORD] for word in piece.decode().split(".")]
    return words_and_ends(piece.decode("utf-8", "surrogatepass"))


def _split_runs(items: list[str]) -> tuple[list[str], Integers, Integers]:
    """Split the unspaced runs among distinct words into characters and pairs.

    Gives the words, the items' word ids end to end, and the number of ids of each item.
    """
    is_run = np.array([item[0] == UNSPLIT for item in items], np.bool_)
    if not is_run.any():
        return items, np.arange(len(items)), np.ones(len(items), np.int64)
    runs = list(compress(items, is_run.tolist()))
    units = np.frombuffer(("".join(runs) + UNSPLIT).encode("utf-16-le"), "<u2").astype(np.uint32)
    is_character = units != ord(UNSPLIT)
    # Each character, then the pair that it begins, as one or two UTF-16 units in a key.
    keys = np.stack([units[:-1], units[:-1] | units[1:] << 16], axis=1)
    exists = np.stack([is_character[:-1], is_character[:-1] & is_character[1:]], axis=1)
    table = KeyTable()
    numbers = table.numbers(keys[exists].astype(np.uint64))
    code_points = table.keys[1 : table.size].astype("<u4").view("<u2").astype(np.uint32)

    word_ids: defaultdict[str, int] = defaultdict(count().__next__)
    whole = np.fromiter(map(word_ids.__getitem__, compress(items, (~is_run).tolist())), np.int64)
    split = np.fromiter(map(word_ids.__getitem__, code_points.view("U2").tolist()), np.int64)
    sizes = np.ones(len(items), np.int64)
    sizes[is_run] = [2 * len(run) - 3 for run in runs]
    from_run = np.repeat(is_run, sizes)
    ids = np.empty(len(from_run), np.int64)
    ids[from_run], ids[~from_run] = split[numbers - 1], whole
    return list(word_ids), ids, sizes
