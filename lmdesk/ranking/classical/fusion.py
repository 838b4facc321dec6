"""Reciprocal rank fusion.

Cormack, Clarke and Büttcher, "Reciprocal rank fusion outperforms Condorcet and individual rank
learning methods" (2009). Each member ranks all of its hits; one that misses a document adds 0.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lmdesk.display import ordinal
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import presence_rows
from lmdesk.ranking.base.members import Member
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Layout, Quantity

_LAYOUT = Layout(
    ("tf", "member_score", "member_rank"),
    summand="1/({k} + {member_rank})",
    quantities={
        "member_score": Quantity("its score", "The document's score under that model."),
        "member_rank": Quantity("rank", "The document's rank under that model."),
    },
)


class ReciprocalRankFusion:
    def __init__(
        self, collection: Collection, values: Mapping[str, Value], members: Sequence[Member]
    ) -> None:
        self._snapshot, self.values = collection.snapshot, values
        self._specs = list(map(str, members))
        self._members = [member.bind(collection) for member in members]

    def score(self, query: Query) -> Scores:
        snapshot, k = self._snapshot, float(self.values["k"])
        members = [member.score(query) for member in self._members]
        ranks = np.full((len(members), snapshot.slots), np.inf)
        for row, member in zip(ranks, members, strict=True):
            hits = member.retrieved if member.is_strict else query.select(member.retrieved)
            row[hits[rank_order(snapshot, hits, member.of(hits))]] = np.arange(1, len(hits) + 1)
        parts = 1 / (k + ranks)
        # Sorted, so that ranks 1 and 2 tie exactly with ranks 2 and 1.
        fused = (np.sort(parts, axis=0) if len(members) > 2 else parts).sum(axis=0)

        def explain(document: int) -> Breakdown:
            extras, places = [], []
            for at, (spec, member) in enumerate(zip(self._specs, members, strict=True)):
                details, rank = {}, float(ranks[at, document])
                if rank < np.inf:
                    score = float(member.of(np.array([document]))[0])
                    details = {"member_score": score, "member_rank": int(rank)}
                extras.append(Extra(spec, float(parts[at, document]), details))
                places.append(f"{ordinal(int(rank)) if details else 'no hit'} under {spec}")
            # A member may know a word that no body holds, from names or from a word list.
            known = {
                row.term for one in members for row in one.explain(document).terms if row.in_folder
            }
            rows = presence_rows(snapshot, query.terms, document)
            return Breakdown(
                tuple(replace(row, in_folder=row.term in known) for row in rows),
                tuple(extras),
                {"k": k, "length": float(snapshot.lengths[document])},
                _LAYOUT,
                reason=f"as it is {', '.join(places)}",
            )

        added = {term.term: term for member in members for term in member.added_terms}
        return Scores(
            np.flatnonzero(fused != 0),
            fused.take,
            explain,
            tuple(added.values()),
            next(filter(None, (member.best_passage for member in members)), None),
            is_strict=True,
        )
