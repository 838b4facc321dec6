"""Okapi BM25, with the idf that Lucene uses because it is never negative, and BM25F."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, in_bodies, not_in_folder, united
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Layout, Quantity, TermScore
from lmdesk.store.snapshot import Occurrences

_BODY = "(1 − {b} + {b}·{length}/{average_length})"
_NAME = "(1 − {name_b} + {name_b}·{name_length}/{average_name_length})"
_LAYOUT = Layout(
    columns=("weight", "tf", "df", "idf", "saturation"),
    subject="saturation",
    formula=f"{{tf}}·({{k1}} + 1) / ({{tf}} + {{k1}}·{_BODY})",
    summand="{weight}·{idf}·{saturation}",
)
_FIELDS_LAYOUT = Layout(
    columns=("weight", "tf", "name_tf", "pooled", "df", "idf"),
    subject="pooled",
    formula=f"{{tf}}/{_BODY} + {{name_boost}}·{{name_tf}}/{_NAME}",
    summand="{weight}·{idf}·{pooled}·({k1} + 1)/({pooled} + {k1})",
    quantities={
        "pooled": Quantity("tf′", "The counts in body and name, each adjusted for its length."),
        "average_name_length": Quantity("avg|n|", "The average number of words in a name."),
    },
)


class Bm25:
    layout = _LAYOUT

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self.collection, self.values = collection, values
        self.snapshot = snapshot = collection.snapshot
        self._k1, b = float(values["k1"]), float(values.get("b", 0))
        average = snapshot.total(snapshot.lengths) / max(1, snapshot.document_count) or 1
        self._constants = {
            key: value for key, value in values.items() if not isinstance(value, str)
        }
        self._constants["average_length"] = average
        self._norms = 1 - b + b * snapshot.lengths / average

    def score(self, query: Query) -> Scores:
        return self.scores(query.terms, {})

    def scores(self, terms: Sequence[QueryTerm], idfs: Mapping[str, float]) -> Scores:
        """``idfs`` take the place of those that the folder gives."""
        scores, holders = np.zeros(self.snapshot.slots), []
        for term in terms:
            documents, pooled = self._pooled(term)
            idf = idfs.get(term.term, self._idf(self._df(documents)))
            np.add.at(scores, documents, term.weight * idf * self._saturation(pooled))
            holders.append(documents)
        explain = partial(self._explain, terms, idfs)
        return Scores(united(self.snapshot, holders), scores.take, explain)

    def _explain(
        self, terms: Sequence[QueryTerm], idfs: Mapping[str, float], document: int
    ) -> Breakdown:
        constants = self._constants | {
            "length": float(self.snapshot.lengths[document]),
            "name_length": float(self.snapshot.name_lengths[document]),
        }
        rows = tuple(self._row(term, idfs, document) for term in terms)
        return Breakdown(rows, (), constants, self.layout)

    def _row(self, term: QueryTerm, idfs: Mapping[str, float], document: int) -> TermScore:
        everywhere = self._pooled(term)
        df, pooled = self._df(everywhere.documents), counts_at(everywhere, np.array([document]))
        if len(everywhere.documents) == 0:
            return not_in_folder(term)
        idf = idfs.get(term.term, self._idf(df))
        saturation = float(self._saturation(pooled)[0]) if pooled[0] else 0.0
        contribution = term.weight * idf * saturation
        body, names = term.occurrences(self.snapshot, with_names=True)
        details = {"df": df, "idf": idf, "saturation": saturation}
        if "pooled" in self.layout.columns:
            details |= {"name_tf": names.count_in(document), "pooled": float(pooled[0])}
        row = TermScore(term.term, term.word, term.weight, body.count_in(document), details=details)
        return replace(row, contribution=contribution, gain=contribution)

    def _pooled(self, term: QueryTerm) -> Occurrences:
        """The counts, adjusted for length."""
        documents, tf = in_bodies(self.snapshot, term)
        return Occurrences(documents, tf / self._norms.take(documents))

    def _df(self, holders: Integers) -> int:
        return len(holders)

    def _idf(self, df: int) -> float:
        return math.log(1 + (self.snapshot.document_count - df + 0.5) / (df + 0.5))

    def _saturation(self, pooled: Floats) -> Floats:
        return (self._k1 + 1) * (pooled / (pooled + self._k1))


class TwoPoisson(Bm25):
    """Robertson and Walker's (1994) approximation of the two-Poisson model: BM25 with b = 0."""

    layout = replace(_LAYOUT, formula="{tf}·({k1} + 1) / ({tf} + {k1})")


class Bm25f(Bm25):
    """BM25 over the name and the body.

    Zaragoza and others, "Microsoft Cambridge at TREC-13" (2004): pool first, then saturate.
    """

    layout = _FIELDS_LAYOUT

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        super().__init__(collection, values)
        snapshot, b = self.snapshot, float(values["name_b"])
        average = snapshot.total(snapshot.name_lengths) / max(1, snapshot.document_count) or 1
        self._constants["average_name_length"] = average
        self._boost = float(values["name_boost"])
        self._name_norms = 1 - b + b * snapshot.name_lengths.clip(1) / average

    def _pooled(self, term: QueryTerm) -> Occurrences:
        body, names = term.occurrences(self.snapshot, with_names=self._boost > 0)
        pooled = np.zeros(self.snapshot.slots)
        pooled[body.documents] = body.counts / self._norms[body.documents]
        pooled[names.documents] += self._boost * names.counts / self._name_norms[names.documents]
        documents: Integers = np.flatnonzero(pooled != 0)
        return Occurrences(documents, pooled[documents])

    def _df(self, holders: Integers) -> int:
        """Files without a text are no part of the statistics."""
        return int(np.count_nonzero(self.snapshot.live[holders]))
