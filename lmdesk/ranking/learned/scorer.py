"""Scores by the weighted sum of the features, and explains it feature by feature."""

from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.errors import UnknownDocumentError, UsageError
from lmdesk.query.parse import parse_query
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Layout, Quantity, TermScore
from lmdesk.ranking.learned.features import POOL_DEPTH, Features, TrainingQuery
from lmdesk.ranking.learned.learner import Learner, Trained

# Learning from marks happens within a search, which nobody can cancel.
_MOST_MARKED_QUERIES = 100
_LAYOUT = Layout(
    columns=("tf", "feature", "standard", "coefficient"),
    quantities={
        "feature": Quantity("value", "Another model's score for this document, or a count."),
        "standard": Quantity(
            "z",
            "How far the value is above the average, in standard deviations, among the top "
            f"{POOL_DEPTH} hits of each model.",
        ),
        "coefficient": Quantity("weight", "Learned from judgments. The row adds z × weight."),
    },
)


class LearnedScorer:
    """The scorer of a learned model.

    It uses the weights given, or else those saved, or else learns from the user's marks. On a blind
    collection it is being measured, so it never uses weights that saw the query.
    """

    def __init__(
        self, learner: Learner, collection: Collection, trained: Trained | None = None
    ) -> None:
        self.values = learner.values
        self._learner, self._collection, self._trained = learner, collection, trained
        self._examples: dict[tuple[str, frozenset[tuple[int, int]]], TrainingQuery | None] = {}
        self._from_marks: Trained | None = None

    def score(self, query: Query) -> Scores:
        trained = self._trained or self._learner.saved() or self._learned_from_marks()
        is_blind = self._collection.is_blind
        if trained is None:
            marking = "" if is_blind else ", or mark some hits as relevant"
            raise UsageError(
                f"{self._learner.name} has not been trained here with these settings; train it "
                f"with lmdesk tune or in the Evaluate tab{marking}."
            )
        weights = np.array(trained.unseen_weights(query) if is_blind else trained.weights)
        features = self._learner.features(query)
        added = {term.term: term for one in features.scored for term in one.added_terms}
        return Scores(
            features.retrieved,
            partial(_scores, features, weights),
            partial(self._explain, query, features, weights, trained.queries),
            tuple(added.values()),
        )

    def _explain(
        self, query: Query, features: Features, weights: Floats, queries: int, document: int
    ) -> Breakdown:
        documents = np.array([document])
        terms = tuple(
            TermScore(
                term.term,
                term.word,
                term.weight,
                found.count_in(document),
                in_folder=any(
                    len(one.documents)
                    for one in term.occurrences(self._collection.snapshot, with_names=True)
                ),
            )
            for term, found in zip(query.terms, features.occurrences, strict=True)
        )
        *coefficients, constant = weights.tolist()
        numbers = features.raw(documents)[0].tolist(), features.standard(documents)[0].tolist()
        extras = [
            Extra(label, z * weight, {"feature": value, "standard": z, "coefficient": weight})
            for label, value, z, weight in zip(
                self._learner.labels, *numbers, coefficients, strict=True
            )
        ]
        reason = _reason(extras)
        if constant:
            extras.append(Extra("constant", constant))
        return Breakdown(
            terms,
            tuple(extras),
            {"length": float(self._collection.snapshot.lengths[document])},
            _LAYOUT,
            notes=(f"The weights were learned from {queries:,} of the judged queries.",),
            reason=reason,
        )

    def _learned_from_marks(self) -> Trained | None:
        collection = self._collection
        marked = {} if collection.is_blind else collection.user.all_judgments()
        texts = (text for text, marks in marked.items() if max(marks.values()) > 0)
        keys = [
            (text, frozenset(collection.marks(text).items()))
            for text in islice(texts, _MOST_MARKED_QUERIES)
        ]
        if keys != list(self._examples):
            known = self._examples
            examples = {key: known.get(key) or self._marked(key[0], dict(key[1])) for key in keys}
            self._from_marks = self._learner.fit(list(filter(None, examples.values())))
            self._examples = examples
        return self._from_marks

    def _marked(self, text: str, marks: Mapping[int, int]) -> TrainingQuery | None:
        collection = self._collection
        with suppress(UsageError, UnknownDocumentError):
            query = parse_query(
                text, collection.snapshot, collection.settings, labels=collection.user.labels
            )
            return self._learner.features(query).examples(marks)
        return None


def _scores(features: Features, weights: Floats, documents: Integers) -> Floats:
    # Not a matrix product, whose rounding can part two documents that are the same.
    scores = np.full(len(documents), weights[-1])
    for column, weight in zip(features.standard(documents).T, weights[:-1], strict=True):
        scores += column * weight
    return scores


def _reason(extras: list[Extra]) -> str:
    highest = max(extras, key=lambda extra: extra.contribution)
    lowest = min(extras, key=lambda extra: extra.contribution)
    if highest.contribution == lowest.contribution == 0:
        return "and no feature sets it apart"
    if highest.contribution >= -lowest.contribution:
        return f"mainly for the feature “{highest.label}”"
    return f"held back mainly by the feature “{lowest.label}”"
