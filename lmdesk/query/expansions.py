"""Terms that are not one stem: what a wildcard, a fuzzy word or a compound stands for."""

from collections.abc import Sequence

import numpy as np

from lmdesk.query.terms import Expansion
from lmdesk.store.fields import NAME
from lmdesk.store.snapshot import NOWHERE, Occurrences, Snapshot
from lmdesk.store.word_counts import commonest, count_in_field, count_in_names, count_words
from lmdesk.store.word_order import phrase_occurrences
from lmdesk.store.word_sets import WordSet, containing, starting_with, with_stem, within_edits

_WORDS_NAMED = 20


def expand_prefix(snapshot: Snapshot, prefix: str) -> Expansion:
    in_names = count_in_names(snapshot, snapshot.analyzer.stems_of(prefix), prefix)
    return _expansion(snapshot, starting_with(prefix), in_names)


def expand_part(snapshot: Snapshot, part: str, *, at_end: bool) -> Expansion:
    return _expansion(snapshot, containing(part, at_end=at_end), NOWHERE)


def expand_fuzzy(snapshot: Snapshot, word: str, edits: int) -> Expansion:
    in_names = count_in_names(snapshot, snapshot.analyzer.stems_of(word), None)
    return _expansion(snapshot, within_edits(word, edits), in_names)


def expand_compound(snapshot: Snapshot, words: Sequence[str]) -> Expansion:
    slots = [with_stem(snapshot.analyzer.stems_of(word)) for word in words]
    return Expansion(phrase_occurrences(snapshot, slots), phrase_occurrences(snapshot, slots, NAME))


def _expansion(snapshot: Snapshot, words: WordSet, by_stem: Occurrences) -> Expansion:
    """``by_stem`` is where names hold it as far as their stems tell. Their words tell the rest."""
    in_names = np.zeros(snapshot.slots)
    for documents, counts in (count_in_field(snapshot, words, NAME), by_stem):
        in_names[documents] = counts
    in_bodies = commonest(snapshot, words, _WORDS_NAMED)
    stems = tuple(dict.fromkeys(snapshot.analyzer.stems(in_bodies)))
    named = tuple(in_bodies or commonest(snapshot, words, _WORDS_NAMED, NAME))
    return Expansion(count_words(snapshot, words), Occurrences.of(in_names), named, stems, words)
