"""The top hits of several models together, to be judged once for all of them."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain, zip_longest
from typing import NamedTuple

from lmdesk.errors import UsageError
from lmdesk.ranking.results import Ranking
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec

POOLED_HITS = 10


class Pooled(NamedTuple):
    """A document to be judged.

    ``ranking`` is one that found the document, and so can mark the words in it.
    """

    id: str
    path: str
    title: str
    member: str
    document: int
    ranking: Ranking


def pool(searcher: Searcher, text: str, specs: Sequence[ModelSpec]) -> list[Pooled]:
    """Every model's first hit, then every model's second, and so on, each document once."""
    query, snapshot = searcher.parse(text), searcher.collection.snapshot
    tops = []
    for spec in specs:
        # A model that needs marks or training first has no hits to offer for them.
        if spec.model.needs_marks:
            continue
        with suppress(UsageError):
            ranking = searcher.rank(query, spec)
            tops.append([(one, ranking) for one in ranking.top(POOLED_HITS)[0].tolist()])
    pooled: dict[int, Pooled] = {}
    for document, ranking in filter(None, chain.from_iterable(zip_longest(*tops))):
        info = snapshot.info(document)
        found = Pooled(info.id, info.path, info.title, info.member, document, ranking)
        pooled.setdefault(document, found)
    return list(pooled.values())
