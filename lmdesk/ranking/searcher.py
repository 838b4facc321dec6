"""Parses and ranks on one snapshot, keeping the models that were bound to it lately."""

from functools import lru_cache, partial

import numpy as np

from lmdesk.query.parse import parse_query
from lmdesk.query.terms import Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.results import Ranking
from lmdesk.ranking.spec import ModelSpec

_BOUND_MODELS = 8
_BYTES_A_DOCUMENT, _LARGEST_HEEDED_BYTES = 100, 30 << 20
# What these filters let through changes without the index changing.
_PASSING_FILTERS = ("label:", "modified:")


class Searcher:
    def __init__(self, collection: Collection) -> None:
        self.collection = collection
        _keep_memory_between_queries(collection.snapshot.slots)
        # Binding makes a few arrays as long as the folder, which would cost more than a query.
        self._scorer = lru_cache(_BOUND_MODELS)(partial(ModelSpec.bind, collection=collection))
        # A slider asks for the same query many times a second, and a phrase is costly to match.
        self._last: tuple[tuple[str, bool, bool], Query] | None = None

    def parse(self, text: str, *, plain: bool = False, all_words: bool = False) -> Query:
        """``plain`` text, such as a test collection's topic, has no syntax."""
        key, last, collection = (text, plain, all_words), self._last, self.collection
        if last and last[0] == key and not any(name in text.lower() for name in _PASSING_FILTERS):
            return last[1]
        query = parse_query(
            text,
            collection.snapshot,
            collection.settings,
            plain=plain,
            all_words=all_words,
            labels=collection.user.labels,
        )
        self._last = key, query
        return query

    def rank(self, query: Query, spec: ModelSpec) -> Ranking:
        return Ranking(self.collection, spec, self._scorer(spec), query)


def _keep_memory_between_queries(documents: int) -> None:
    """glibc keeps twice as much free memory as the largest block that it has been given back.

    With less than a query's arrays, it returns them to the system after each, and getting their
    pages back takes as long as the scoring. This block is never touched, so it costs nothing.
    """
    np.empty(min(_BYTES_A_DOCUMENT * documents, _LARGEST_HEEDED_BYTES), np.uint8)
