"""What a learned model knows of a document: its members' scores, and two plain counts."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query
from lmdesk.ranking.base.counts import in_bodies
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.scorer import Scorer
from lmdesk.store.snapshot import Snapshot

OWN_FEATURES = ("share of the words", "log of the length")
POOL_DEPTH = 50
# Hits from further down. A model that has seen none of them may rank them first.
_STRAGGLERS = 30
# Differences smaller than this share of a feature's size are rounding.
_FLAT = 1e-9


class TrainingQuery(NamedTuple):
    """One query's documents to learn from, a row each."""

    features: Floats
    relevances: Floats

    @property
    def is_telling(self) -> bool:
        return len(np.unique(self.relevances > 0)) == 2


class Features:
    """What a learned model knows of each document.

    For one query. Scores grow with the query's length, so they are standardised. The mean and the
    spread are those of the pool, which has every member's top hits.
    """

    def __init__(self, snapshot: Snapshot, members: Sequence[Scorer], query: Query) -> None:
        self._snapshot = snapshot
        self.scored = [member.score(query) for member in members]
        self.occurrences = [in_bodies(snapshot, one) for one in query.terms]
        self._held = np.zeros(snapshot.slots)
        for found in self.occurrences:
            self._held[found.documents] += 1 / len(query.terms)
        retrieved = snapshot.flags(np.concatenate([one.retrieved for one in self.scored]))
        self.retrieved = np.flatnonzero(retrieved)
        self._hits = hits = query.select(self.retrieved)
        self._of_hits = self.raw(hits)
        tops = [
            rank_order(snapshot, hits, one, POOL_DEPTH) for one in self._of_hits.T[: len(members)]
        ]
        self._pool = np.unique(np.concatenate(tops))
        # Summed in an order that no merge of the index changes.
        self._pool = self._pool[np.argsort(snapshot.tie_ranks[hits[self._pool]])]
        columns = [_standardiser(one) for one in self._of_hits[self._pool].T]
        self._floors, self._means, self._scales = np.array(columns).T

    def raw(self, documents: Integers) -> Floats:
        own = self._held[documents], np.log1p(self._snapshot.lengths[documents])
        return np.array([*(one.of(documents) for one in self.scored), *own]).T

    def standard(self, documents: Integers) -> Floats:
        is_all = np.array_equal(documents, self._hits)
        return self._standardised(self._of_hits if is_all else self.raw(documents))

    def examples(self, relevances: Mapping[int, int]) -> TrainingQuery:
        """A document that is not judged counts as not relevant."""
        rest = np.setdiff1d(np.arange(len(self._hits)), self._pool, assume_unique=True)
        rest = rest[np.argsort(self._snapshot.tie_ranks[self._hits[rest]])]
        places = np.append(self._pool, rest[:: len(rest) // _STRAGGLERS + 1])
        grades = [max(0, relevances.get(one, 0)) for one in self._hits[places].tolist()]
        return TrainingQuery(
            self._standardised(self._of_hits[places]), np.array(grades, np.float64)
        )

    def _standardised(self, raw: Floats) -> Floats:
        finite = np.where(np.isfinite(raw), raw, self._floors)
        standard: Floats = (finite - self._means) * self._scales
        return standard


def _standardiser(column: Floats) -> tuple[float, float, float]:
    """What stands for −∞, the mean, and one over the spread: 0 if the feature does not vary."""
    finite = column[np.isfinite(column)]
    if not len(finite):
        return 0, 0, 0
    floor = float(finite.min() - (finite.std() or 1))
    column = np.where(np.isfinite(column), column, floor)
    mean, spread = float(column.mean()), float(column.std())
    return floor, mean, 1 / spread if spread > _FLAT * abs(mean) else 0
