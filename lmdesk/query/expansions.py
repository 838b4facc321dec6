"""Terms that are not one stem: what a prefix, a fuzzy word or a compound stands for."""

from collections.abc import Sequence

import numpy as np

from lmdesk.query.terms import Expansion
from lmdesk.store.snapshot import Occurrences, Snapshot
from lmdesk.store.word_counts import commonest, count_in_names, count_words
from lmdesk.store.word_order import phrase_occurrences
from lmdesk.store.word_sets import WordSet, starting_with, with_stem, within_edits
from lmdesk.text.names import name_field
from lmdesk.text.words import find_words

_WORDS_NAMED = 20


def expand_prefix(snapshot: Snapshot, prefix: str) -> Expansion:
    in_names = count_in_names(snapshot, snapshot.analyzer.stem(prefix), prefix)
    return _expansion(snapshot, starting_with(prefix), in_names)


def expand_fuzzy(snapshot: Snapshot, word: str, edits: int) -> Expansion:
    in_names = count_in_names(snapshot, snapshot.analyzer.stem(word), None)
    return _expansion(snapshot, within_edits(word, edits), in_names)


def expand_compound(snapshot: Snapshot, words: Sequence[str]) -> Expansion:
    terms = snapshot.analyzer.stems(words)
    in_every_name = snapshot.live.copy()
    for term in terms:
        in_every_name &= snapshot.flags(snapshot.occurrences(term, with_names=True)[1].documents)
    in_names = np.zeros(snapshot.slots)
    for document in np.flatnonzero(in_every_name).tolist():
        info = snapshot.info(document)
        file_name = info.path.rpartition("/")[2] if info.id == info.path else ""
        field = name_field(file_name, "" if info.title == file_name else info.title)
        name = snapshot.analyzer.stems(word.text for word in find_words(field))
        in_names[document] = sum(name[at : at + len(terms)] == terms for at in range(len(name)))
    in_bodies = phrase_occurrences(snapshot, list(map(with_stem, terms)))
    return Expansion(in_bodies, Occurrences.of(in_names))


def _expansion(snapshot: Snapshot, words: WordSet, in_names: Occurrences) -> Expansion:
    named = commonest(snapshot, words, _WORDS_NAMED)
    stems = tuple(dict.fromkeys(snapshot.analyzer.stems(named)))
    return Expansion(count_words(snapshot, words), in_names, tuple(named), stems, words)
