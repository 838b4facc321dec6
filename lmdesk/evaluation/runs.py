"""Ranks topics, and puts the hits as a TREC run has them and as trec_eval then reads them."""

from collections.abc import Iterator, Sequence

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.errors import UnknownDocumentError, UsageError
from lmdesk.evaluation.ids import escaped
from lmdesk.evaluation.topics import Topic
from lmdesk.query.terms import Query
from lmdesk.ranking.results import Ranking
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec

# It stands for −∞, which not every reader of runs takes.
_LOWEST = -1e38


def check_measurable(spec: ModelSpec) -> None:
    if spec.model.needs_marks:
        raise UsageError(
            f"{spec.name} ranks only by the hits marked for a query, and models are measured "
            "without seeing those; leave it out, or use the Relevance model (rm3)."
        )


class Runner:
    """A topic that cannot be searched for retrieves nothing, and is named in ``warnings``."""

    def __init__(self, searcher: Searcher, topics: Sequence[Topic]) -> None:
        self.searcher = searcher
        self.topics = topics
        self.warnings: list[str] = []
        self.queries = [self._parsed(topic) for topic in topics]
        snapshot = searcher.collection.snapshot
        self._ids = {number: escaped(id_) for id_, number in snapshot.findable_by_id.items()}
        self._id_ranks = np.zeros(snapshot.slots, np.intp)
        self._id_ranks[sorted(self._ids, key=self._ids.__getitem__)] = np.arange(len(self._ids))

    def run_texts(self, spec: ModelSpec, depth: int) -> Iterator[str]:
        """The lines of each topic in turn."""
        check_measurable(spec)
        tag = escaped(str(spec))
        for topic, query in zip(self.topics, self.queries, strict=True):
            documents, scores = _as_written(self.searcher.rank(query, spec), depth)
            hits = zip(documents.tolist(), scores.tolist(), strict=True)
            topic_id = escaped(topic.id)
            yield "".join(
                f"{topic_id} Q0 {self._ids[document]} {rank} {score!r} {tag}\n"
                for rank, (document, score) in enumerate(hits, start=1)
            )

    def as_read(self, ranking: Ranking, depth: int) -> Integers:
        """trec_eval ignores the ranks. It sorts by score, and ties by id from last to first."""
        documents, scores = _as_written(ranking, depth)
        return documents[np.lexsort((-self._id_ranks[documents], -scores))]

    def _parsed(self, topic: Topic) -> Query:
        try:
            return self.searcher.parse(topic.text, plain=not topic.has_syntax)
        except (UsageError, UnknownDocumentError) as error:
            name = f"“{topic.text}”" if topic.has_syntax else topic.id
            self.warnings.append(f"Query {name} retrieves nothing. {error}")
            return self.searcher.parse("", plain=True)


def _as_written(ranking: Ranking, depth: int) -> tuple[Integers, Floats]:
    documents, scores = ranking.top(depth)
    scores = scores.clip(_LOWEST, -_LOWEST)
    # trec_eval 9 reads scores in single precision. Those that it would take for equal are made
    # equal, so that every reader sees the same ties.
    single = -scores.astype(np.float32)
    return documents, scores[np.searchsorted(single, single)]
