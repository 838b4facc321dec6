"""Parses and ranks on one snapshot, keeping the models that were bound to it lately."""

from dataclasses import replace
from functools import lru_cache, partial

from lmdesk.query.parse import Query, parse_query
from lmdesk.ranking.collection import Collection
from lmdesk.ranking.scorer import Scorer
from lmdesk.ranking.search import Ranking
from lmdesk.ranking.spec import ModelSpec

_BOUND_MODELS = 8


class Searcher:
    def __init__(self, collection: Collection, stopwords: str | None) -> None:
        self.collection = collection
        stored = collection.snapshot.commit.settings
        self._settings = replace(stored, stopwords=stopwords or stored.stopwords)
        # Binding makes a few arrays as long as the folder, which would cost more than a query.
        self._scorer = lru_cache(_BOUND_MODELS)(partial(_bind, collection))

    def parse(self, text: str) -> Query:
        return parse_query(text, self._settings)

    def rank(self, query: Query, spec: ModelSpec) -> Ranking:
        return Ranking(self.collection, spec, self._scorer(spec), query)


def _bind(collection: Collection, spec: ModelSpec) -> Scorer:
    return spec.model.bind(collection, spec.values)
