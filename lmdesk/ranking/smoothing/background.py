"""P(w|C): what a word's probability falls back on."""

from lmdesk.ranking.base.collection import Collection
from lmdesk.store.snapshot import Occurrences


class Background:
    """The folder's model, by occurrences (``cf``), by holders (``df``), or ``uniform``.

    ``with_names``, it and |V| count names too; otherwise a word that is only in names would be
    impossible in every other document. ``size`` is what a word's count is divided by.
    """

    def __init__(self, collection: Collection, kind: str, *, with_names: bool) -> None:
        self._snapshot = snapshot = collection.snapshot
        self.kind = kind
        if kind == "uniform":
            estimates = collection.estimates
            self.size: float = (
                estimates.vocabulary_with_names if with_names else estimates.vocabulary
            )
        elif kind == "df":
            self.size = snapshot.total(snapshot.distinct + with_names * snapshot.name_distinct)
        else:
            self.size = snapshot.total(snapshot.lengths + with_names * snapshot.name_lengths)

    def probability(self, body: Occurrences, names: Occurrences) -> float:
        if self.kind == "uniform":
            return 1 / self.size
        # Files without a text are no part of it. A word that only they hold counts once.
        named = names.counts[self._snapshot.live[names.documents]]
        if self.kind == "df":
            return max(1, len(body.documents) + len(named)) / max(1, self.size)
        return max(1, float(body.counts.sum() + named.sum())) / max(1, self.size)
