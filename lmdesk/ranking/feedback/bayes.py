"""A Bayes classifier on the presence of words, trained on the marked hits."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from lmdesk.display import counted, significant
from lmdesk.errors import LmdeskError
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import in_bodies, not_in_folder, united
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Layout, Quantity, TermScore
from lmdesk.ranking.feedback.sources import (
    Marks,
    best_terms,
    marks_of,
    new_term,
    unstruck,
    with_added,
)
from lmdesk.ranking.feedback.term_weights import IS_PRESENT, candidate_terms, holders_among
from lmdesk.store.snapshot import Occurrences

# Without smoothing, one word could make a document certain and another make it impossible.
_ALMOST_NEVER = 1e-12
_LAYOUT = Layout(
    columns=("tf", "p_relevant", "p_other", "ratio"),
    subject="ratio",
    formula="{is_present}·{p_relevant}/{p_other} + "
    "(1 − {is_present})·(1 − {p_relevant})/(1 − {p_other})",
    summand="{log} {ratio}",
    quantities={
        "p_relevant": Quantity("P(w|R)", "The chance that a relevant document holds the word."),
        "p_other": Quantity("P(w|not R)", "The chance that one which is not relevant holds it."),
        "is_present": IS_PRESENT,
        "ratio": Quantity("ratio", "How much likelier that is if the document is relevant."),
    },
)


class _Feature(NamedTuple):
    body: Occurrences
    p_relevant: float
    p_other: float

    def ratio(self, is_present: bool) -> float:
        if is_present:
            return self.p_relevant / self.p_other
        return (1 - self.p_relevant) / (1 - self.p_other)

    @property
    def gain(self) -> float:
        return math.log(self.ratio(True) / self.ratio(False))


class Bayes:
    """A Bayes classifier that is trained on the marked hits.

    Until a hit is marked not relevant, the rest of the folder stands for those.
    """

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self._collection, self._snapshot, self.values = collection, collection.snapshot, values

    def score(self, query: Query) -> Scores:
        marks = marks_of(self._collection, query)
        if query.terms and len(marks.relevant) == 0:
            raise LmdeskError(
                "bayes needs a hit that is marked relevant for this query; search with another "
                "model in the window and mark one, or use the Relevance model (rm3)."
            )
        features = {term.term: self._feature(term, marks) for term in query.terms}
        learned = self._learn(marks, features)
        features |= learned
        added = [new_term(self._snapshot, term, 1) for term in learned]
        scores, absent = np.zeros(self._snapshot.slots), 0.0
        known = [feature for feature in features.values() if len(feature.body.documents)]
        for feature in known:
            scores[feature.body.documents] += feature.gain
            absent += math.log(feature.ratio(False))
        scores += absent
        # A word that speaks against a document is no reason to retrieve it.
        telling = [term for term in added if features[term.term].gain > 0]
        holders = (features[term.term].body.documents for term in (*query.terms, *telling))
        explain = partial(self._explain, [*query.terms, *added], features, marks)
        return with_added(Scores(united(self._snapshot, holders), scores.take, explain), added)

    def _learn(self, marks: Marks, own: Mapping[str, _Feature]) -> dict[str, _Feature]:
        """The marked documents' terms that tell the two kinds apart best."""
        features = {
            term.term: self._feature(term, marks)
            for documents in marks
            for term in candidate_terms(self._collection, documents)
            if term.term not in own
        }
        count = self._snapshot.document_count
        # A few marks leave many terms level; the rarer is then the more telling.
        merits = {
            term: ((one.p_relevant - one.p_other) * one.gain + _ALMOST_NEVER)
            * math.log((count + 1) / len(one.body.documents))
            for term, one in features.items()
            if len(one.body.documents) > 1
        }
        best = best_terms(merits, int(self.values["terms"]))
        return {term: features[term] for term in unstruck(self._collection, self.values, best)}

    def _feature(self, term: QueryTerm, marks: Marks) -> _Feature:
        body = in_bodies(self._snapshot, term)
        held = holders_among(body, marks.relevant)
        elsewhere = len(body.documents) - held
        if len(marks.not_relevant):
            elsewhere = holders_among(body, marks.not_relevant)
        chances = (
            self._chance(held, len(marks.relevant)),
            self._chance(elsewhere, self._others(marks)),
        )
        return _Feature(body, *chances)

    def _others(self, marks: Marks) -> int:
        return len(marks.not_relevant) or self._snapshot.document_count - len(marks.relevant)

    def _chance(self, holders: int, documents: int) -> float:
        alpha = float(self.values["alpha"])
        chance = (holders + alpha) / (documents + 2 * alpha) if documents else 0.5
        return min(max(chance, _ALMOST_NEVER), 1 - _ALMOST_NEVER)

    def _explain(
        self,
        terms: Sequence[QueryTerm],
        features: Mapping[str, _Feature],
        marks: Marks,
        document: int,
    ) -> Breakdown:
        rows = tuple(_row(term, features[term.term], document) for term in terms)
        constants = {"length": float(self._snapshot.lengths[document])}
        if len(marks.relevant) == 0:
            return Breakdown(rows, (), constants, _LAYOUT)
        threshold = max(self._others(marks), _ALMOST_NEVER) / len(marks.relevant)
        constants["threshold"] = math.log(threshold)
        log_ratio = math.fsum(row.contribution for row in rows)
        ratio = f"{math.exp(min(log_ratio, 700)):.4g}"
        if log_ratio > math.log(threshold):
            verdict = f"Relevant: the ratio {ratio} beats"
        else:
            verdict = f"Not relevant: the ratio {ratio} does not beat"
        others = (
            f"{len(marks.not_relevant):,} marked not" if len(marks.not_relevant) else "the rest"
        )
        notes = (
            f"{verdict} P(not R)/P(R) = {significant(threshold)}.",
            f"Learned from {counted(len(marks.relevant), 'relevant hit')}, against {others}.",
        )
        return Breakdown(rows, (), constants, _LAYOUT, notes=notes)


def _row(term: QueryTerm, feature: _Feature, document: int) -> TermScore:
    if len(feature.body.documents) == 0:
        return not_in_folder(term)
    tf = feature.body.count_in(document)
    details = {
        "p_relevant": feature.p_relevant,
        "p_other": feature.p_other,
        "is_present": int(tf > 0),
        "ratio": feature.ratio(tf > 0),
    }
    row = TermScore(term.term, term.word, term.weight, tf, details=details)
    return replace(row, contribution=math.log(details["ratio"]), gain=feature.gain if tf else 0.0)
