"""Latent semantic indexing: the cosine between query and document in a space of few topics.

Deerwester and others, "Indexing by latent semantic analysis" (1990). The query's vector is the sum
of its terms' vectors, so the cosine is a sum over the terms too.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import in_bodies, not_in_folder, united
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.classical.latent_space import DECOMPOSED_RANKS, LATENT_SPACE
from lmdesk.ranking.derived.vectors import tf_idf
from lmdesk.ranking.explain.explanation import Breakdown, Layout, Quantity, TermScore
from lmdesk.store.snapshot import Occurrences

# Anything smaller is a rounding error, and would order equal documents at random.
_DECIMALS = 12
_NO_LENGTH = 1e-7
_LAYOUT = Layout(
    ("tf", "df", "query_weight", "affinity"),
    summand="{query_weight}·{affinity}",
    quantities={
        "query_weight": Quantity(
            "q(w)", "The word's tf-idf in the query, over the query's length among the topics."
        ),
        "affinity": Quantity(
            "affinity", "How far the word points the way of this document among the topics."
        ),
    },
)
_TOO_NEW = "This file is newer than the topics. It is placed among them when they are found again."


class LatentSemantics:
    """The scorer of latent semantic indexing.

    It retrieves the documents that hold a word, and any others with a positive cosine.
    """

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self._snapshot, self.values = collection.snapshot, values
        rank = int(values["rank"])
        size = next(size for size in DECOMPOSED_RANKS if size >= rank)
        cached = collection.caches.get(LATENT_SPACE.of(size, collection.analyzer.stop_code))
        self._coordinates = cached.arrays["coordinates"][:, :rank]
        self._squares = cached.arrays["singular_values"][:rank] ** 2
        self._inverse_norms = _inverse(cached.arrays["norms"])
        lengths = np.sqrt(np.einsum("ij,ij->i", self._coordinates, self._coordinates))
        self._inverse_lengths = _inverse(lengths)
        # The row −1 stands for a document that is newer than the cache.
        self._rows = np.full(self._snapshot.slots + 1, -1)
        self._rows[cached.documents] = np.arange(len(lengths))
        self._rows = self._rows[:-1]

    def score(self, query: Query) -> Scores:
        snapshot, count = self._snapshot, self._snapshot.document_count
        bodies = {term: in_bodies(snapshot, term) for term in query.terms}
        weights = {
            term: term.weight * float(tf_idf(np.ones(1), len(body.documents), count)[0])
            for term, body in bodies.items()
            if len(body.documents)
        }
        overlaps = np.zeros(len(self._coordinates))
        for term, weight in weights.items():
            overlaps += weight * self._column(bodies[term])
        vector = overlaps @ self._coordinates / self._squares
        scale = float(_inverse(np.array([np.linalg.norm(vector)]))[0])
        cosines = self._coordinates @ (vector * scale) * self._inverse_lengths
        scores = np.append(cosines.round(_DECIMALS), 0)[self._rows] + 0.0

        def row_of(term: QueryTerm, document: int, likeness: Floats) -> TermScore:
            if term not in weights:
                return not_in_folder(term)
            body, weight = bodies[term], weights[term] * scale
            affinity = round(float(self._column(body) @ likeness), _DECIMALS + 3)
            details = {"df": len(body.documents), "query_weight": weight, "affinity": affinity}
            row = TermScore(term.term, term.word, term.weight, body.count_in(document))
            adds = weight * affinity
            return replace(row, contribution=adds, gain=adds, details=details)

        def explain(document: int) -> Breakdown:
            row, likeness = self._rows[document], np.zeros(len(self._coordinates))
            if row >= 0:
                direction = self._coordinates[row] * self._inverse_lengths[row]
                likeness = self._coordinates @ (direction / self._squares)
            rows = tuple(row_of(term, document, likeness) for term in query.terms)
            constants = {"length": float(snapshot.lengths[document]), "rank": len(self._squares)}
            return Breakdown(rows, (), constants, _LAYOUT, notes=(_TOO_NEW,) if row < 0 else ())

        holders = [body.documents for body in bodies.values()]
        retrieved = united(snapshot, [*holders, np.flatnonzero(scores > _NO_LENGTH)])
        return Scores(retrieved, scores.take, explain)

    def _column(self, body: Occurrences) -> Floats:
        """A term's weight in each row's document. Its vector is this times V·Σ⁻¹."""
        column = np.zeros(len(self._coordinates) + 1)
        count = self._snapshot.document_count
        column[self._rows[body.documents]] = tf_idf(body.counts, len(body.documents), count)
        return column[:-1] * self._inverse_norms


def _inverse(lengths: Floats) -> Floats:
    return np.where(lengths > _NO_LENGTH, 1 / lengths.clip(_NO_LENGTH), 0.0)
