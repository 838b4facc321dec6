"""The multiple-Bernoulli model: each word of the vocabulary is in the query, or is not.

Ponte and Croft, "A language modeling approach to information retrieval" (1998), with the chosen
smoother in place of their risk function. A repeated query word counts once.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra
from lmdesk.ranking.language_models.absent_terms import all_absent, log_absence
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood


class BernoulliScorer(QueryLikelihood):
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        super().__init__(collection, values)
        self._all_absent = all_absent(collection, self.model)

    def rank(self, likelihood: Likelihood) -> Scores:
        model, terms = likelihood.model, [replace(t, weight=1) for t in likelihood.query.terms]
        present = likelihood.scores(terms)
        # With noise=auto, each query has a document model of its own.
        absent = self._all_absent if model is self.model else all_absent(self.collection, model)

        def others_absent(documents: Integers) -> Floats:
            logs = absent[documents]
            for _, evidence in likelihood.known(terms):
                logs -= log_absence(model.probabilities(evidence, documents))
            return logs

        def explain(document: int) -> Breakdown:
            plain = present.explain(document)
            others = Extra("no other word", float(others_absent(np.array([document]))[0]))
            note = "“No other word” is Σ log(1 − P(w|d)) over every term that the query lacks."
            return replace(plain, extras=(others, *plain.extras), notes=(note, *plain.notes))

        return Scores(present.retrieved, lambda at: present.of(at) + others_absent(at), explain)
