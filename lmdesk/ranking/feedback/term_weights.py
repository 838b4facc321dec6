"""How the terms of some documents are spread between them and the rest of the folder."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, in_bodies
from lmdesk.ranking.explain.explanation import Quantity
from lmdesk.ranking.feedback.sources import content_terms
from lmdesk.store.snapshot import Occurrences, Snapshot

# Each candidate takes a look-up in every segment.
_CANDIDATES = 300
IS_PRESENT = Quantity("[tf>0]", "1 if this document holds the word, and 0 if not.")
RELEVANCE_WEIGHT = Quantity(
    "RSJ",
    "The Robertson–Spärck Jones weight: the log-odds of the word in relevant documents against "
    "the rest, with 0.5 added to each count.",
    True,
)


class Contingency(NamedTuple):
    """How terms are spread over the relevant documents and the rest.

    ``df`` of ``documents`` hold a term, and ``held`` of the ``relevant`` ones.
    """

    documents: int
    df: int
    relevant: int
    held: int

    @property
    def relevance_weight(self) -> float:
        """Robertson and Spärck Jones, "Relevance weighting of search terms" (1976)."""
        elsewhere, others = self.df - self.held, self.documents - self.relevant
        odds = (self.held + 0.5) / (self.relevant - self.held + 0.5)
        return math.log(odds * (others - elsewhere + 0.5) / (elsewhere + 0.5))


def holders_among(occurrences: Occurrences, documents: Integers) -> int:
    return int(np.count_nonzero(counts_at(occurrences, documents)))


def contingency(snapshot: Snapshot, term: QueryTerm, relevant: Integers) -> Contingency:
    body = in_bodies(snapshot, term)
    held = holders_among(body, relevant)
    return Contingency(snapshot.document_count, len(body.documents), len(relevant), held)


def candidate_terms(collection: Collection, documents: Integers) -> list[QueryTerm]:
    """Those that most of the documents hold, and then those that are most often repeated."""
    holders: Counter[str] = Counter()
    totals: Counter[str] = Counter()
    for document in documents.tolist():
        terms = content_terms(collection, document)
        holders.update(terms.keys())
        totals.update(terms)
    ordered = sorted(holders, key=lambda term: (-holders[term], -totals[term], term))
    return [QueryTerm(term, term, 1) for term in ordered[:_CANDIDATES]]
