"""Judged queries, parsed once, on which any number of models can then be tried."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from lmdesk.evaluation.measures import DEPTH, RelevantHits
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.evaluation.runs import Runner, check_measurable
from lmdesk.query.terms import Query
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.learned.features import TrainingQuery
from lmdesk.ranking.learned.learner import Learner, Trained
from lmdesk.ranking.learned.models import LEARNED_MODELS
from lmdesk.ranking.learned.scorer import LearnedScorer
from lmdesk.ranking.results import Ranking
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import FractionReporter, part_of


def is_learned(spec: ModelSpec) -> bool:
    return spec.model in LEARNED_MODELS


class Experiment:
    def __init__(self, searcher: Searcher, queries: QuerySet) -> None:
        self._collection = collection = searcher.collection
        if not collection.is_blind:
            raise ValueError("Models must not see the marks that they are measured on.")
        self.queries = queries
        self.runner = Runner(searcher, queries.topics)
        self.warnings = (*queries.warnings, *self.runner.warnings)
        numbers = collection.snapshot.findable_by_id
        self._judged = [queries.judgments[topic.id] for topic in queries.topics]
        self._indexed = [
            {numbers[id_]: relevance for id_, relevance in one.items() if id_ in numbers}
            for one in self._judged
        ]
        self._examples: dict[Value, list[TrainingQuery]] = {}

    def found(self, spec: ModelSpec, advance: FractionReporter) -> Iterator[RelevantHits]:
        """What the model finds for each query. A learned one is cross-validated on them."""
        check_measurable(spec)
        collection = self._collection
        rank: Callable[[Query], Ranking] = partial(self.runner.searcher.rank, spec=spec)
        if is_learned(spec):
            learner, trained = self.train(spec, part_of(advance, 0, 2))
            rank = partial(Ranking, collection, spec, LearnedScorer(learner, collection, trained))
            advance = part_of(advance, 1, 2)
        for at, query in enumerate(self.runner.queries):
            advance(at / len(self._judged))
            relevances = np.zeros(collection.snapshot.slots)
            relevances[list(self._indexed[at])] = list(self._indexed[at].values())
            hits = self.runner.as_read(rank(query), DEPTH)
            yield RelevantHits.among(relevances[hits], self._judged[at].values())

    def train(self, spec: ModelSpec, advance: FractionReporter) -> tuple[Learner, Trained]:
        learner = Learner(self._collection, spec.name, spec.values, spec.members)
        members = spec.values["of"]
        if members not in self._examples:
            examples = []
            for at, query in enumerate(self.runner.queries):
                part_of(advance, 0, 2)(at / len(self._judged))
                examples.append(learner.features(query).examples(self._indexed[at]))
            self._examples[members] = examples
        examples = self._examples[members]
        return learner, learner.cross_validated(
            self.runner.queries, examples, part_of(advance, 1, 2)
        )
