"""The binary independence model: which query words are present, and how telling each is."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import in_bodies, not_in_folder, united
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Layout, Quantity, TermScore
from lmdesk.ranking.feedback.sources import Sources, marks_of
from lmdesk.ranking.feedback.term_weights import (
    IS_PRESENT,
    RELEVANCE_WEIGHT,
    Contingency,
    holders_among,
)

_QUANTITIES = {
    "is_present": IS_PRESENT,
    "documents": Quantity("N", "The number of documents in the folder."),
    "relevant": Quantity("R", "How many hits you marked relevant."),
    "held": Quantity("r", "How many of the hits that you marked relevant hold the word."),
}
_UNMARKED = Layout(
    ("tf", "df", "idf"),
    "idf",
    "{log}({documents}/{df})",
    "{is_present}·{idf}",
    _QUANTITIES | {"idf": Quantity("idf", "How rare the word is: log(N/df).", True)},
)
_MARKED = Layout(
    ("tf", "df", "held", "idf"),
    "idf",
    "{log}(({held} + 0.5)/({relevant} − {held} + 0.5)·"
    "({documents} − {df} − {relevant} + {held} + 0.5)/({df} − {held} + 0.5))",
    "{is_present}·{idf}",
    _QUANTITIES | {"idf": RELEVANCE_WEIGHT},
)


class BinaryIndependence:
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self._collection, self.values = collection, values

    def score(self, query: Query) -> Scores:
        snapshot, relevant = self._collection.snapshot, marks_of(self._collection, query).relevant
        scores, count = np.zeros(snapshot.slots), snapshot.document_count
        bodies = {term: in_bodies(snapshot, term) for term in query.terms}
        details: dict[QueryTerm, dict[str, float]] = {}
        for term, body in bodies.items():
            if df := len(body.documents):
                table = Contingency(count, df, len(relevant), holders_among(body, relevant))
                idf = table.relevance_weight if len(relevant) else math.log(count / df)
                details[term] = {"df": df, "held": table.held, "idf": idf}
                scores[body.documents] += idf

        def row(term: QueryTerm, document: int) -> TermScore:
            if term not in details:
                return not_in_folder(term)
            tf = bodies[term].count_in(document)
            adds = details[term]["idf"] if tf else 0.0
            plain = TermScore(term.term, term.word, term.weight, tf, contribution=adds, gain=adds)
            return replace(plain, details=details[term] | {"is_present": int(tf > 0)})

        def explain(document: int) -> Breakdown:
            rows = tuple(row(term, document) for term in query.terms)
            length = float(snapshot.lengths[document])
            constants = {"documents": count, "relevant": len(relevant), "length": length}
            if len(relevant) == 0:
                return Breakdown(rows, (), constants, _UNMARKED)
            return Breakdown(rows, (), constants, _MARKED, notes=(Sources(relevant, None).note,))

        holders = united(snapshot, (body.documents for body in bodies.values()))
        return Scores(holders, scores.take, explain)
