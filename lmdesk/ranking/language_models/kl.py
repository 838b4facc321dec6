"""Ranking by KL divergence from a model of the query, whose background is the query history.

Lafferty and Zhai, "Document language models, query models, and risk minimization for information
retrieval" (2001). The query model's entropy is the same for every document, and is left out.
"""

from collections import Counter
from dataclasses import replace
from functools import lru_cache

from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Quantity
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood
from lmdesk.text.analyzer import Analyzer

QUERY_MODEL = Quantity("P(w|q)", "The word's probability in the model of the query.")


class KlScorer(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        terms, notes = query_model(self.collection, likelihood, self.number("query_mu"))
        # The prior shrinks as the terms' weights do, so the order is that of query likelihood.
        scores = likelihood.scores(terms, 1 / (likelihood.length or 1))
        return scores.annotated(notes, weight=QUERY_MODEL)


def query_probability(count: float, length: float, mu: float, in_history: float) -> float:
    return (count + mu * in_history) / (length + mu) if length + mu else 0.0


def query_model(
    collection: Collection, likelihood: Likelihood, mu: float
) -> tuple[list[QueryTerm], list[str]]:
    """The query's terms weighted by P(w|q), and what the explanation should say of that."""
    history: Counter[str] = Counter()
    for text, uses in collection.history().items() if mu else ():
        for stem in _terms(collection.analyzer, text):
            history[stem] += uses
    total, length = history.total(), likelihood.length
    terms = [
        replace(
            term,
            weight=query_probability(term.weight, length, mu, history[term.term] / (total or 1)),
        )
        for term in likelihood.query.terms
    ]
    if mu == 0:
        return terms, []
    if total == 0:
        return terms, ["There is no search history yet, so it changes no word's share."]
    return terms, [f"P(w|q) is smoothed with the {total:,} words of your search history."]


_terms = lru_cache(maxsize=4096)(Analyzer.terms)
