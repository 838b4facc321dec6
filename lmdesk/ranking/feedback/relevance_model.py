"""RM3: the query mixed with a model of the documents that seem relevant.

Lavrenko and Croft, "Relevance-based language models" (2001), as in Abdul-Jaleel and others, "UMass
at TREC 2004". As in Indri and Anserini, the feedback documents themselves are not smoothed.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.feedback.sources import (
    Sources,
    best_terms,
    content_terms,
    feedback_sources,
    new_term,
    unstruck,
)
from lmdesk.ranking.language_models.kl import QUERY_MODEL, query_model
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood


class RelevanceModel(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        terms, notes = query_model(self.collection, likelihood, self.number("query_mu"))
        return self._with_feedback(likelihood, terms).annotated(notes)

    def _with_feedback(self, likelihood: Likelihood, terms: Sequence[QueryTerm]) -> Scores:
        """``terms`` are the query's, with weights that add up to one."""
        length = likelihood.length or 1
        first = likelihood.scores(terms, 1 / length)
        sources = feedback_sources(
            self.collection, likelihood.query, first, int(self.number("docs"))
        )
        original = self.number("original")
        relevance = _relevance_model(self.collection, sources, length)
        own = {term.term for term in terms}
        best = best_terms(relevance, int(self.number("terms")))
        kept = {*own, *unstruck(self.collection, self.values, best)}
        total = sum(relevance[term] for term in best if term in kept)
        if total == 0 or original == 1:
            return first.annotated(weight=QUERY_MODEL)
        learned = {term: (1 - original) * relevance[term] / total for term in best if term in kept}
        mixed = [replace(t, weight=original * t.weight + learned.pop(t.term, 0)) for t in terms]
        added = [new_term(likelihood.snapshot, *pair) for pair in learned.items()]
        scores = likelihood.scores([*mixed, *added], 1 / length)
        return replace(scores, added_terms=tuple(added)).annotated(
            [sources.note], weight=QUERY_MODEL
        )


def _relevance_model(
    collection: Collection, sources: Sources, length: float
) -> Mapping[str, float]:
    """Σ P(w|d)·P(q|d), up to a factor. Marked documents count alike."""
    weights = np.ones(len(sources.documents))
    if sources.scores is not None:
        weights = np.exp(length * (sources.scores - sources.scores.max(initial=-np.inf)))
    weights /= collection.snapshot.lengths[sources.documents]
    model: dict[str, float] = defaultdict(float)
    for document, weight in zip(sources.documents.tolist(), weights.tolist(), strict=True):
        for term, tf in content_terms(collection, document).items():
            model[term] += weight * tf
    return model
