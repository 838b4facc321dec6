"""Judged queries, parsed once, on which any number of models can then be tried."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from lmdesk.evaluation.measures import DEPTH, Found
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.evaluation.runs import Runner
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec

# Told what is being done and the fraction done. It may raise to cancel.
Reporter: TypeAlias = Callable[[str, float], None]


class Bench:
    def __init__(self, searcher: Searcher, queries: QuerySet) -> None:
        if not searcher.collection.is_blind:
            raise ValueError("Models must not see the marks that they are measured on.")
        self.queries = queries
        self.runner = Runner(searcher, queries.topics)
        self.warnings = (*queries.warnings, *self.runner.warnings)
        numbers = searcher.collection.snapshot.numbers_by_id
        self._judged = [queries.judgments[topic.id] for topic in queries.topics]
        self._indexed = [
            {numbers[id_]: relevance for id_, relevance in one.items() if id_ in numbers}
            for one in self._judged
        ]

    def found(self, spec: ModelSpec, progress: Callable[[float], None]) -> Iterator[Found]:
        """What the model finds for each query."""
        searcher = self.runner.searcher
        for at, query in enumerate(self.runner.queries):
            progress(at / len(self._judged))
            relevances = np.zeros(searcher.collection.snapshot.slots)
            relevances[list(self._indexed[at])] = list(self._indexed[at].values())
            hits = self.runner.as_read(searcher.rank(query, spec), DEPTH)
            yield Found.among(relevances[hits], self._judged[at].values())


def part_of(progress: Reporter, activity: str, done: int, parts: int) -> Callable[[float], None]:
    """Reports the progress of one of several equal parts."""
    return lambda fraction: progress(activity, (done + fraction) / parts)
