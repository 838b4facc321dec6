"""What the index holds now. Tables may be of a sample, or older than the last change."""

from collections.abc import Sequence

import numpy as np

from lmdesk.query.form_finder import sure_sightings
from lmdesk.store.snapshot import Snapshot
from lmdesk.store.word_order import phrase_occurrences
from lmdesk.store.word_sets import exactly


class LiveWords:
    """The words of one snapshot, with the stop list that queries on it lose."""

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

    def files_written_otherwise(self, words: Sequence[str], at: int) -> int:
        """How many documents have one of these typed words as a part, or in another form."""
        holders = np.zeros(self._snapshot.slots, np.bool_)
        for sighting in sure_sightings(self._snapshot, words, at):
            holders[sighting.occurrences.documents] = True
        return int(np.count_nonzero(holders))

    def files_with(self, words: Sequence[str], *, with_names: bool) -> int:
        """How many documents have all these words."""
        snapshot = self._snapshot
        holders = snapshot.findable.copy()
        for stems in map(snapshot.analyzer.stems_of, words):
            body, names = snapshot.occurrences(stems, with_names=with_names)
            holders &= snapshot.flags(body.documents) | snapshot.flags(names.documents)
        return int(np.count_nonzero(holders))

    def has_phrase(self, words: Sequence[str]) -> bool:
        return len(phrase_occurrences(self._snapshot, list(map(exactly, words))).documents) > 0
