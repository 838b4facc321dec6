"""From scores to hits: ordered by score, then by id, with the details made on demand."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.excerpts.document_text import DocumentText
from lmdesk.excerpts.highlighter import Highlighter
from lmdesk.excerpts.highlights import Highlight, HighlightedText
from lmdesk.excerpts.name_highlights import highlighted_name
from lmdesk.excerpts.preview import Preview
from lmdesk.excerpts.snippet import Snippet, make_snippet
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.order import contenders, id_keys, rank_order
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scorer
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.spec import ModelSpec
from lmdesk.store.document_info import DocumentInfo

# Far more than the rounding in a product, so that no document is ruled out by it.
_ROUGHLY = 1 - 1e-9


class Ranking:
    """One query scored under one model on one snapshot. ``documents`` are its hits, ascending."""

    def __init__(
        self, collection: Collection, spec: ModelSpec, scorer: Scorer, query: Query
    ) -> None:
        self.collection = collection
        self.query = query = query.reaching(spec.reach)
        self.spec = spec
        self._scored = scorer.score(query)
        self._parameters = {**scorer.values, **self._scored.fitted}
        self.added_terms = self._scored.added_terms
        self.documents = query.select(self._scored.retrieved)
        if self._scored.is_strict:
            self.documents = np.intersect1d(self.documents, self._scored.retrieved, True)
        self.total = len(self.documents)

    @cached_property
    def scores(self) -> Floats:
        return self._scored.of(self.documents)

    def top(self, k: int) -> tuple[Integers, Floats]:
        """The best ``k`` documents, in order, and their scores."""
        documents = self.documents
        if self._scored.roughly is None:
            scores = self.scores
        else:
            documents = documents[contenders(self._scored.roughly(documents), k, _ROUGHLY)]
            scores = self._scored.of(documents)
        places = rank_order(self.collection.snapshot, documents, scores, k)
        return documents[places], scores[places]

    def results(self, k: int) -> "Results":
        documents, scores = self.top(k)
        return self.results_of(list(map(self.hit, count(1), documents.tolist(), scores.tolist())))

    def results_of(self, hits: "list[Hit]") -> "Results":
        query = self.query
        terms = [term.term for term in (*query.terms, *self.added_terms)]
        return Results(
            query.text, str(self.spec), self.total, hits, terms, self._parameters, query.hints
        )

    def hit(self, rank: int, document: int, score: float) -> "Hit":
        return Hit(rank, self.collection.snapshot.id_of(document), score, self, document)

    def place_of(self, document: int) -> tuple[int, float] | None:
        """A document's rank and score, if it is a hit."""
        at = int(np.searchsorted(self.documents, document))
        if at == self.total or self.documents[at] != document:
            return None
        return self.rank_at(at), float(self.scores[at])

    def rank_at(self, place: int) -> int:
        """The rank of ``documents[place]``."""
        ahead = int(np.count_nonzero(self.scores > self.scores[place]))
        tied = self.documents[self.scores == self.scores[place]]
        if len(tied) > 1:
            keys = id_keys(self.collection.snapshot, tied)
            ahead += int(np.count_nonzero(keys < keys[tied == self.documents[place]]))
        return ahead + 1

    def highlights_like(self, other: "Ranking") -> bool:
        """Whether a document has the same snippet in both."""
        is_plain = not (self._scored.best_passage or other._scored.best_passage)
        added = [[term.term for term in one.added_terms] for one in (self, other)]
        return is_plain and self.query is other.query and added[0] == added[1]

    def explain(self, document: int, snippet: Snippet | None = None) -> Explanation:
        snippet = snippet or self.snippet(document)
        breakdown = self._scored.explain(document)
        info = self.collection.snapshot.info(document)
        parts = [term.contribution for term in breakdown.terms]
        parts += [extra.contribution for extra in breakdown.extras]
        rank, score = self.place_of(document) or (None, math.fsum(parts))
        query = self.query
        return Explanation(
            **vars(breakdown),
            id=info.id,
            path=info.path,
            title=info.title,
            member=info.member,
            model=str(self.spec),
            score=score,
            rank=rank,
            total=self.total,
            stop_words=query.stop_words,
            snippet=snippet.text,
            place=snippet.place or None,
            stands_for={
                term.word: term.expansion.words
                for term in query.terms
                if term.expansion is not None
            },
            unread=info.unread or None,
            is_ruled_out=query.allowed is not None and not query.allowed[document],
        )

    def snippet(self, document: int) -> Snippet:
        text = self._text(document)
        return make_snippet(self._highlighter.highlights(text), self._passage(document))

    def highlighted(self, name: str) -> HighlightedText:
        """A name, a title or a path, with the typed words in it."""
        return highlighted_name(name, self.query.terms, self.collection.analyzer)

    def missed_names(self) -> Integers:
        """The documents that are no hits, though they would be if the model read their names."""
        snapshot = self.collection.snapshot
        named = [
            one.occurrences(snapshot, with_names=True)[1].documents for one in self.query.terms
        ]
        if not named:
            return self.documents[:0]
        return np.setdiff1d(self.query.select(np.unique(np.concatenate(named))), self.documents)

    def preview(self, document: int) -> Preview:
        text = self._text(document)
        return Preview(self._highlighter.highlights(text), self._passage(document))

    def _text(self, document: int) -> DocumentText:
        return DocumentText(self.collection.folder, self.collection.snapshot, document)

    def _passage(self, document: int) -> int | None:
        best = self._scored.best_passage
        return None if best is None else best(document)

    @cached_property
    def _highlighter(self) -> Highlighter:
        return Highlighter(self.query, (*self.query.terms, *self.added_terms))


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
        """Of its file, relative to the folder, with ``/``."""
        return self._info.path

    @property
    def title(self) -> str:
        """The title that the document declares or opens with, or else its name."""
        return self._info.title

    @property
    def member(self) -> str:
        """Its path within an archive. It is empty for a file, and for a message."""
        return self._info.member

    @property
    def modified(self) -> float:
        """In seconds since the epoch."""
        return self._info.modified_ns / 1e9

    @property
    def size(self) -> int:
        """Of its file, in bytes."""
        return self._info.size

    @property
    def unread(self) -> str | None:
        """Why its text was not read, if it is found by its name alone. It is its snippet too."""
        return self._info.unread or None

    @property
    def snippet(self) -> str:
        return self._snippet.text

    @property
    def marks(self) -> tuple[Highlight, ...]:
        """Where the query's terms are in ``snippet``."""
        return self._snippet.highlights

    @property
    def place(self) -> str | None:
        """The page, slide, sheet or attachment that ``snippet`` is on."""
        return self._snippet.place or None

    @cached_property
    def explanation(self) -> Explanation:
        return self._ranking.explain(self._document, self._snippet)

    @cached_property
    def _info(self) -> DocumentInfo:
        return self._ranking.collection.snapshot.info(self._document)

    @cached_property
    def _snippet(self) -> Snippet:
        return self._ranking.snippet(self._document)


@dataclass(frozen=True)
class Results:
    """The best hits of a query.

    ``total`` counts every hit. ``terms`` are the query's stems, then any that the model added.
    ``parameters`` has all of the model's, with ``auto`` replaced by its estimate. ``hints`` say how
    an unfinished query was read.
    """

    query: str
    model: str
    total: int
    hits: list[Hit]
    terms: list[str]
    parameters: Mapping[str, Value]
    hints: tuple[str, ...]
