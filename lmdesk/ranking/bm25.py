"""Okapi BM25, with the idf that Lucene uses because it is never negative."""

import math
from collections.abc import Mapping
from functools import partial

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.collection import Collection
from lmdesk.ranking.explanation import Breakdown, Layout, TermScore
from lmdesk.ranking.parameters import Value
from lmdesk.ranking.scorer import Scores

_LAYOUT = Layout(
    columns=("weight", "tf", "df", "idf", "saturation"),
    subject="saturation",
    formula="{tf}·({k1} + 1) / ({tf} + {k1}·(1 − {b} + {b}·{length}/{average_length}))",
    summand="{weight}·{idf}·{saturation}",
)


class Bm25:
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self.values = values
        self._snapshot = snapshot = collection.snapshot
        self._k1, self._b = float(values["k1"]), float(values["b"])
        self._average_length = snapshot.total(snapshot.lengths) / max(1, snapshot.document_count)
        self._half_way = self._k1 * (
            1 - self._b + self._b * snapshot.lengths / self._average_length
        )

    def score(self, query: Query) -> Scores:
        scores = np.zeros(self._snapshot.slots)
        for term in query.terms:
            (documents, tf), _ = term.occurrences(self._snapshot, with_names=False)
            scores[documents] += term.weight * self._idf(len(tf)) * self._saturation(documents, tf)
        # Every word that a document holds adds something.
        return Scores(np.flatnonzero(scores > 0), scores.take, partial(self.explain, query))

    def explain(self, query: Query, document: int) -> Breakdown:
        constants = {
            "k1": self._k1,
            "b": self._b,
            "length": float(self._snapshot.lengths[document]),
            "average_length": self._average_length,
        }
        terms = tuple(self._explain_term(term, document) for term in query.terms)
        return Breakdown(terms, (), constants, _LAYOUT)

    def _explain_term(self, term: QueryTerm, document: int) -> TermScore:
        body, _ = term.occurrences(self._snapshot, with_names=False)
        df, tf = len(body.documents), body.count_in(document)
        if df == 0:
            return TermScore(term.term, term.word, term.weight, in_folder=False, details={"df": 0})
        idf = self._idf(df)
        saturation = float(self._saturation(np.array([document]), np.array([tf]))[0]) if tf else 0.0
        contribution = term.weight * idf * saturation
        return TermScore(
            term.term,
            term.word,
            term.weight,
            tf,
            contribution=contribution,
            gain=contribution,
            details={"df": df, "idf": idf, "saturation": saturation},
        )

    def _idf(self, df: int) -> float:
        return math.log(1 + (self._snapshot.document_count - df + 0.5) / (df + 0.5))

    def _saturation(self, documents: Integers, tf: Floats) -> Floats:
        return tf * (self._k1 + 1) / (tf + self._half_way[documents])
