"""From scores to hits: ordered by score, then by id, with the details made on demand."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from lmdesk.query.marks import Mark, MarkedText
from lmdesk.query.parse import Query
from lmdesk.ranking.collection import Collection
from lmdesk.ranking.excerpts import Excerpts
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.parameters import Value
from lmdesk.ranking.scorer import Scorer
from lmdesk.ranking.spec import ModelSpec
from lmdesk.store.segment import DocumentInfo

# With more ties than this, sorting all the ids once beats decoding the tied ones.
_FEW_TIES = 200


class Ranking:
    """One query scored under one model on one snapshot."""

    def __init__(
        self, collection: Collection, spec: ModelSpec, scorer: Scorer, query: Query
    ) -> None:
        self.collection = collection
        self.query = query
        self._spec = spec
        self._scorer = scorer
        self._documents, self._scores = scorer.score(query)
        self.total = len(self._documents)

    def results(self, k: int) -> "Results":
        snapshot = self.collection.snapshot
        documents, scores = self._documents, self._scores
        if self.total > k:
            contenders = np.flatnonzero(scores >= np.partition(scores, -k)[-k])
            if len(contenders) > k + _FEW_TIES:
                order = np.lexsort((snapshot.id_ranks[documents[contenders]], -scores[contenders]))
                contenders = contenders[order[:k]]
            documents, scores = documents[contenders], scores[contenders]
        numbers = documents.tolist()
        best = sorted(zip((-scores).tolist(), map(snapshot.id_of, numbers), numbers, strict=True))
        hits = [
            Hit(rank, id_, -negated, self, number)
            for rank, (negated, id_, number) in enumerate(best[:k], start=1)
        ]
        terms = [term.term for term in self.query.terms]
        return Results(
            self.query.text, str(self._spec), self.total, hits, terms, self._scorer.values
        )

    def place_of(self, document: int) -> tuple[int, float] | None:
        """A document's rank and score, if it is retrieved."""
        at = int(np.searchsorted(self._documents, document))
        if at == self.total or self._documents[at] != document:
            return None
        score = float(self._scores[at])
        ahead = int(np.count_nonzero(self._scores > score))
        tied = self._documents[self._scores == score]
        if len(tied) > 1:
            id_ranks = self.collection.snapshot.id_ranks
            ahead += int(np.count_nonzero(id_ranks[tied] < id_ranks[document]))
        return ahead + 1, score

    def explain(self, document: int, snippet: str) -> Explanation:
        breakdown = self._scorer.explain(self.query, document)
        info = self.collection.snapshot.info(document)
        parts = [term.contribution for term in breakdown.terms]
        parts += [extra.contribution for extra in breakdown.extras]
        rank, score = self.place_of(document) or (None, math.fsum(parts))
        return Explanation(
            **vars(breakdown),
            id=info.id,
            path=info.path,
            title=info.title,
            model=str(self._spec),
            score=score,
            rank=rank,
            total=self.total,
            stop_words=self.query.stop_words,
            snippet=snippet,
        )


@dataclass
class Hit:
    """A retrieved document. It keeps its snapshot, so it stays valid whatever the index does."""

    rank: int
    id: str
    score: float
    _ranking: Ranking = field(repr=False, compare=False)
    _document: int = field(repr=False, compare=False)

    @property
    def path(self) -> str:
        """Relative to the folder, with ``/``."""
        return self._info.path

    @property
    def title(self) -> str:
        """The heading that the file opens with, or else its name."""
        return self._info.title

    @property
    def modified(self) -> float:
        """In seconds since the epoch."""
        return self._info.modified_ns / 1e9

    @property
    def snippet(self) -> str:
        return self._marked_snippet.text

    @property
    def marks(self) -> tuple[Mark, ...]:
        """Where the query's terms are in ``snippet``."""
        return self._marked_snippet.marks

    @cached_property
    def explanation(self) -> Explanation:
        return self._ranking.explain(self._document, self.snippet)

    @cached_property
    def _info(self) -> DocumentInfo:
        return self._ranking.collection.snapshot.info(self._document)

    @cached_property
    def _marked_snippet(self) -> MarkedText:
        return Excerpts(self._ranking.collection, self._ranking.query, self._document).snippet()


@dataclass(frozen=True)
class Results:
    """``total`` counts every retrieved document, and ``terms`` are the query's stems, in order.

    ``parameters`` has all of the model's, with ``auto`` replaced by its estimate.
    """

    query: str
    model: str
    total: int
    hits: list[Hit]
    terms: list[str]
    parameters: Mapping[str, Value]
