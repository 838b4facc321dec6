"""BM25 with pseudo-relevance feedback.

Robertson and Spärck Jones, "Simple, proven approaches to text retrieval" (1994): the terms with
the highest offer weight are added, and every idf is replaced by a relevance weight. As in Zeng and
Sakai, "BM25 pseudo relevance feedback using Anserini" (2019), the offer weight is ln(r)·RSJ for
guessed documents, so that a term must be in two of them, and added terms weigh less.
"""

import math

from lmdesk.query.terms import Query
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.classical.bm25 import Bm25
from lmdesk.ranking.feedback.sources import (
    best_terms,
    feedback_sources,
    new_term,
    unstruck,
    with_added,
)
from lmdesk.ranking.feedback.term_weights import RELEVANCE_WEIGHT, candidate_terms, contingency

# Holding a word never counts against a document, however common the word is.
_LEAST_WEIGHT = 0.01


class Bm25Feedback(Bm25):
    def score(self, query: Query) -> Scores:
        collection, snapshot, values = self.collection, self.snapshot, self.values
        first = super().score(query)
        sources = feedback_sources(collection, query, first, int(values["docs"]))
        if len(sources.documents) == 0:
            return first
        own = {term.term for term in query.terms}
        tables = {
            term.term: contingency(snapshot, term, sources.documents)
            for term in [*candidate_terms(collection, sources.documents), *query.terms]
        }
        weights = {term: max(_LEAST_WEIGHT, one.relevance_weight) for term, one in tables.items()}
        offers = {
            term: one.relevance_weight
            * (one.held if sources.scores is None else math.log(one.held))
            for term, one in tables.items()
            # A term that no other document holds can find nothing new.
            if term not in own and one.df > one.held
        }
        chosen = unstruck(collection, values, best_terms(offers, int(values["terms"])))
        added = [new_term(snapshot, term, float(values["added_weight"])) for term in chosen]
        scores = self.scores([*query.terms, *added], weights)
        return with_added(scores, added).annotated([sources.note], idf=RELEVANCE_WEIGHT)
