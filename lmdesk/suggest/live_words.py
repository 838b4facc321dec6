"""What the index holds now. Tables may be of a sample, or older than the last change."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from lmdesk.query.form_finder import FormFinder
from lmdesk.query.lexicon import Lexicon
from lmdesk.query.syntax import Text
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.word_order import phrase_occurrences
from lmdesk.store.word_sets import exactly


class LiveWords:
    def __init__(self, snapshot: Snapshot, stop_list: frozenset[str]) -> None:
        self._snapshot = snapshot
        self.stop_list = stop_list

    def stems(self, words: Sequence[str]) -> list[str]:
        return self._snapshot.analyzer.stems(words)

    def count(self, word: str) -> int:
        """How often the word's stem is in bodies and names."""
        term = self._snapshot.analyzer.stems_of(word)
        body, names = self._snapshot.occurrences(term, with_names=True)
        return int(body.counts.sum() + names.counts.sum())

    def is_written_otherwise(self, words: Sequence[str], at: int) -> bool:
        """Whether one of these typed words is a part of a word, or is there in another form."""
        text = " ".join(words)
        lexicon, node = (
            Lexicon(text, self._snapshot, self._snapshot.analyzer),
            Text("words", 0, len(text)),
        )
        terms = [term for term in lexicon.terms(node) if term.word == words[at]]
        forms_of = FormFinder(lexicon, [node], guesses=False)
        return any(forms_of(term).sightings for term in terms)

    def has_together(self, words: Sequence[str]) -> bool:
        """Whether one document has all these words."""
        snapshot = self._snapshot
        holders = (
            snapshot.flags(body.documents) | snapshot.flags(names.documents)
            for term in map(snapshot.analyzer.stems_of, words)
            for body, names in [snapshot.occurrences(term, with_names=True)]
        )
        return bool(reduce(np.logical_and, holders).any())

    def has_phrase(self, words: Sequence[str]) -> bool:
        return len(phrase_occurrences(self._snapshot, list(map(exactly, words))).documents) > 0
