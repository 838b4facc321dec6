"""The cosine of two documents, over all their terms, for a query with ``like:``.

Both are documents, so both are weighted by the scheme's first three letters. That makes the score
the same in either direction.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lmdesk.display import counted, listed
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scorer, Scores
from lmdesk.ranking.classical.smart import LAYOUT, VectorSpace
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Quantity, TermScore
from lmdesk.store.stored_document import StoredDocument
from lmdesk.store.word_counts import spelling

_ROWS_SHOWN = 25
_TERMS_AT_ONCE = 256
_QUERY_WEIGHT = Quantity("q(w)", "The word's weight in the document that this one is compared to.")


class _Component(NamedTuple):
    """A term of the vector that the others are compared to."""

    tf: float
    weight: float
    df: int


def bind_vector_space(collection: Collection, values: Mapping[str, Value]) -> Scorer:
    return (WholeVectors if values["whole"] == "true" else VectorSpace)(collection, values)


class WholeVectors(VectorSpace):
    """A vector space in which ``like:`` is a whole document. Several give their mean."""

    def score(self, query: Query) -> Scores:
        if not query.liked:
            return super().score(query)
        snapshot = self.snapshot
        counts, unweighted = self._liked_terms(query)
        stems, vector = sorted(counts), dict[str, _Component]()
        scores, is_held = np.zeros(snapshot.slots), np.zeros(snapshot.slots, np.bool_)
        for at in range(0, len(stems), _TERMS_AT_ONCE):
            some = stems[at : at + _TERMS_AT_ONCE]
            bodies = [snapshot.occurrences(stem, with_names=False)[0] for stem in some]
            df = np.array([len(body.documents) for body in bodies])
            rarities = self.df_weights(df.astype(np.float64))
            weights = rarities * [unweighted[stem] for stem in some]
            for stem, weight, holders in zip(some, weights.tolist(), df.tolist(), strict=True):
                vector[stem] = _Component(counts[stem], weight, holders)
            documents, tf = map(np.concatenate, zip(*bodies, strict=True))
            products = self.tf_weights(tf, documents) * np.repeat(weights * rarities, df)
            np.add.at(scores, documents, products / self.norms[documents])
            is_held[documents] = True
        return Scores(
            np.flatnonzero(is_held),
            scores.take,
            lambda document: self._explain(query, vector, document),
            fitted={"scheme": f"{self.letters}.{self.letters}"},
            is_strict=True,
        )

    def _liked_terms(self, query: Query) -> tuple[Counter[str], dict[str, float]]:
        """Each term's count, and its weight but for the part that depends on df."""
        counts, weights = Counter[str](), dict[str, float]()
        total = sum(boost for _, boost in query.liked) or 1
        for document, boost in query.liked:
            own = dict(StoredDocument(self.snapshot, document).term_counts())
            counts.update(own)
            parts = self.tf_weights(np.array(list(own.values()), np.float64), np.array([document]))
            scaled = parts * (boost / total) / self.norms[document]
            for stem, weight in zip(own, scaled.tolist(), strict=True):
                weights[stem] = weights.get(stem, 0) + weight
        return counts, weights

    def _explain(self, query: Query, vector: Mapping[str, _Component], document: int) -> Breakdown:
        snapshot, norm = self.snapshot, float(self.norms[document])
        own = dict(StoredDocument(snapshot, document).term_counts())
        stems = list(vector)
        tf = np.array([own.get(stem, 0) for stem in stems], np.float64)
        counts, weights, df = np.array(list(vector.values())).reshape(-1, 3).T
        tf_weights, rarities = np.zeros(len(stems)), self.df_weights(df)
        tf_weights[tf > 0] = self.tf_weights(tf[tf > 0], np.array([document]))
        own_weights = tf_weights * rarities / norm
        adds = weights * own_weights
        columns = {"tf_weight": tf_weights, "df_weight": rarities}
        columns |= {"query_weight": weights, "document_weight": own_weights}
        order = np.lexsort((-weights, tf == 0, -adds))
        rows = [
            TermScore(
                stems[at],
                spelling(snapshot, stems[at]),
                float(counts[at]),
                int(tf[at]),
                contribution=float(adds[at]),
                gain=float(adds[at]),
                details={"df": int(df[at])} | {key: float(one[at]) for key, one in columns.items()},
            )
            for at in order[:_ROWS_SHOWN].tolist()
        ]
        rest, extras = order[_ROWS_SHOWN:], []
        if shared := int(np.count_nonzero(tf[rest])):
            extras.append(Extra(counted(shared, "other word"), float(adds[rest].sum())))
        constants = {"norm": norm, "length": float(snapshot.lengths[document])}
        layout = replace(LAYOUT, quantities={**LAYOUT.quantities, "query_weight": _QUERY_WEIGHT})
        return Breakdown(tuple(rows), tuple(extras), constants, layout, notes=self._notes(query))

    def _notes(self, query: Query) -> tuple[str, ...]:
        ids = listed([self.snapshot.id_of(document) for document, _ in query.liked])
        measure = "cosine" if self.letters.endswith("c") else "inner product"
        mean = "mean " if len(query.liked) > 1 else ""
        note = f"The score is the {mean}{measure} with {ids}, over all words, by {self.letters}."
        if query.sequences:
            return note, "The words typed beside like: are not scored."
        return (note,)
