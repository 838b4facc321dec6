"""From the word stream to a ``TokenText``: all of it, or an even sample of a large folder."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.display import significant
from lmdesk.ngrams.scripts import pair_flags
from lmdesk.ngrams.token_text import BOUNDARY, FIRST_SYMBOL, Symbols, TokenText
from lmdesk.reporting import FractionReporter
from lmdesk.store import vocabulary
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.stored_document import StoredDocument
from lmdesk.store.strings import StringTable, unite
from lmdesk.text.stream import StreamBuilder

_PASSAGE_WORDS = 200
_WORDS_HELD = 4_000_000
_DROPPED = -1


class FolderWords(NamedTuple):
    """Every word of the folder, and its count. ``numbers`` maps those ``stored`` to them."""

    symbols: Symbols
    frequencies: Integers
    stored: vocabulary.Vocabulary
    numbers: Integers

    def of(self, document: StoredDocument) -> Integers:
        return self.numbers.take(document.words_in(self.stored))


def folder_words(snapshot: Snapshot, *, with_names: bool = False) -> FolderWords:
    stored = vocabulary.folder_words(snapshot, with_names=with_names)
    symbols, numbers = _without_pairs(stored.strings)
    frequencies = np.append([0] * FIRST_SYMBOL, stored.frequencies[numbers != _DROPPED])
    return FolderWords(symbols, frequencies, stored, numbers)


def read_folder(
    snapshot: Snapshot, words: FolderWords, most_words: int, report: FractionReporter
) -> TokenText:
    documents = snapshot.in_id_order
    lengths = snapshot.lengths[documents]
    parts, unreleased = [], 0.0
    for at, chosen in enumerate(_chosen_passages(lengths, most_words)):
        if chosen is None or chosen.any():
            report(at / len(documents))
            stored = StoredDocument(snapshot, int(documents[at]))
            parts.append(_sampled(words.of(stored), stored.opens_sentence(), chosen))
            unreleased += lengths[at]
            if unreleased > _WORDS_HELD:
                snapshot.release_pages()
                unreleased = 0
    snapshot.release_pages()
    return _text(words.symbols, parts, lengths.sum())


def read_document(snapshot: Snapshot, document: int, most_words: int) -> TokenText:
    stored = StoredDocument(snapshot, document)
    used, ids = np.unique(stored.word_ids(), return_inverse=True)
    symbols, numbers = _without_pairs(stored.words(used))
    (chosen,) = _chosen_passages(snapshot.lengths[[document]], most_words)
    part = _sampled(numbers[ids], stored.opens_sentence(), chosen)
    return _text(symbols, [part], len(ids)).compacted()


def read_typed(typed: str) -> TokenText:
    """Split into words and sentences just as a file is."""
    builder = StreamBuilder()
    builder.add(typed)
    stream = builder.finish()
    words, (places,) = unite([StringTable.of(stream.words)])
    symbols, numbers = _without_pairs(words)
    return _text(symbols, [(numbers[places[stream.ids]], stream.opens_sentence)], len(stream.ids))


def sample_note(share: float) -> str:
    if share == 1:
        return ""
    percent = significant(min(99, 100 * share), 2)
    return f"The text is large, so this is counted in a sample of {percent} % of it."


def _without_pairs(words: StringTable) -> tuple[Symbols, Integers]:
    is_kept = ~pair_flags(words)
    numbers = np.where(is_kept, FIRST_SYMBOL - 1 + np.cumsum(is_kept, dtype=np.int32), _DROPPED)
    return Symbols(words if is_kept.all() else words.take(np.flatnonzero(is_kept))), numbers


def _chosen_passages(lengths: Floats, most_words: int) -> Iterator[Flags | None]:
    """For each document, which of its passages are read, or ``None`` for all of them.

    Every document has the same quota, so that a few huge ones do not drown the rest.
    """
    quota = _quota(lengths, most_words)
    owed = 0.5
    for length in lengths.tolist():
        if length <= quota:
            yield None
        else:
            due = owed + np.arange(-(-length // _PASSAGE_WORDS) + 1) * (quota / length)
            owed = due[-1] % 1
            yield np.diff(np.floor(due)) > 0


def _quota(lengths: Floats, most_words: int) -> float:
    """The length to which documents must be cut for their words to add up to ``most_words``."""
    ascending = np.sort(lengths)
    even_shares = (most_words - np.cumsum(ascending) + ascending) / np.arange(len(lengths), 0, -1)
    too_long = np.flatnonzero(ascending > even_shares)
    return float(even_shares[too_long[0]]) if len(too_long) else np.inf


def _sampled(ids: Integers, opens: Flags, chosen: Flags | None) -> tuple[Integers, Flags]:
    if chosen is None:
        return ids, opens
    passages = np.flatnonzero(chosen)
    positions = np.add.outer(passages * _PASSAGE_WORDS, np.arange(_PASSAGE_WORDS)).ravel()
    positions = positions[positions < len(ids)]
    # No n-gram may bridge what is left out.
    return ids[positions], opens[positions] | (np.diff(positions, prepend=-2) > 1)


def _text(symbols: Symbols, parts: list[tuple[Integers, Flags]], whole_length: float) -> TokenText:
    numbers = np.concatenate([np.empty(0, np.int32), *(part[0] for part in parts)])
    opens = np.concatenate([np.empty(0, np.bool_), *(part[1] for part in parts)])
    tokens = np.insert(numbers, np.append(np.flatnonzero(opens), len(numbers)), BOUNDARY)
    if (numbers == _DROPPED).any():
        tokens = tokens[tokens != _DROPPED]
        # A passage may hold nothing but a pair.
        tokens = tokens[np.append(True, (tokens[1:] != BOUNDARY) | (tokens[:-1] != BOUNDARY))]
    return TokenText(symbols, tokens, len(numbers) / float(whole_length) if whole_length else 1)
