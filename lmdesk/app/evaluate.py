"""Evaluating: measuring models on judged queries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from lmdesk.app.folders import fingerprint
from lmdesk.app.workspace import Workspace
from lmdesk.evaluation import reports
from lmdesk.evaluation.evaluate import Evaluation, Result, evaluate
from lmdesk.evaluation.experiment import Experiment
from lmdesk.evaluation.judgments import Judgment, read_judgments
from lmdesk.evaluation.known_items import DEFAULT_COUNT, known_items
from lmdesk.evaluation.measures import (
    DEFAULT_MEASURE,
    DEPTH,
    MEASURES,
    RECALL_LEVELS,
    measure_named,
)
from lmdesk.evaluation.query_sets import Judgments, QuerySet, from_files, from_marks
from lmdesk.evaluation.runs import Runner
from lmdesk.evaluation.topics import TREC_FIELDS, Topic, read_topics, renumbered
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import Reporter

__all__ = ["Evaluation", "QuerySet", "Result", "Topic", "measure_named", "reports"]
__all__ += ["DEFAULT_MEASURE", "DEPTH", "MEASURES", "RECALL_LEVELS", "TREC_FIELDS"]


class JudgedTopics(NamedTuple):
    """What a file of topics and one of judgments hold."""

    topics: list[Topic]
    judgments: list[Judgment]


@dataclass(frozen=True)
class TopicFiles:
    """Where topics and their judgments are, and how the topics are to be read."""

    topics: str
    judgments: str
    field: str = "title"
    renumber: bool = False

    def read_topics(self) -> list[Topic]:
        topics = read_topics(Path(self.topics), self.field)
        return renumbered(topics) if self.renumber else topics

    def read(self) -> JudgedTopics:
        return JudgedTopics(self.read_topics(), read_judgments(Path(self.judgments)))


Origin: TypeAlias = TopicFiles | Literal["marks", "synthetic"]


class Evidence(NamedTuple):
    """What figures rest on: the documents, by their fingerprint, and the user's marks."""

    fingerprint: str
    marks: Judgments

    @classmethod
    def of(cls, workspace: Workspace) -> "Evidence":
        return cls(fingerprint(workspace), workspace.user.all_judgments())

    @property
    def has_relevant_marks(self) -> bool:
        return any(max(one.values()) > 0 for one in self.marks.values())


class DatedEvaluation(NamedTuple):
    """An evaluation with the evidence of its time, to tell when it is out of date."""

    evaluation: Evaluation
    evidence: Evidence

    def holds_for(self, now: Evidence) -> bool:
        if self.evaluation.queries.origin == "marks":
            return self.evidence == now
        return self.evidence.fingerprint == now.fingerprint


def experiment_on(
    workspace: Workspace,
    origin: Origin | JudgedTopics,
    report: Reporter,
    synthetic: int = DEFAULT_COUNT,
) -> Experiment:
    """The one way from judged queries to something that models can be tried on."""
    report("Reading the queries", 0)
    searcher = workspace.patient_searcher(report, is_blind=True)
    ids = searcher.collection.snapshot.numbers_by_id
    if origin == "marks":
        queries = from_marks(workspace.user.all_judgments(), ids)
    elif origin == "synthetic":
        queries = known_items(searcher.collection, synthetic, report)
    else:
        queries = from_files(*(origin.read() if isinstance(origin, TopicFiles) else origin), ids)
    return Experiment(searcher, queries)


def measure(
    workspace: Workspace,
    origin: Origin | JudgedTopics,
    specs: Sequence[ModelSpec],
    report: Reporter,
    *,
    synthetic: int = DEFAULT_COUNT,
    known: Evaluation | None = None,
) -> Evaluation:
    """The ``known`` figures, of these documents, are kept if they are of the same queries."""
    experiment = experiment_on(workspace, origin, report, synthetic)
    results = known.results if known and known.queries == experiment.queries else []
    return evaluate(experiment, specs, report, results)


def measure_again(
    workspace: Workspace,
    origin: Origin,
    specs: Sequence[ModelSpec],
    earlier: DatedEvaluation | None,
    report: Reporter,
) -> DatedEvaluation:
    now = Evidence.of(workspace)
    known = earlier.evaluation if earlier and earlier.holds_for(now) else None
    return DatedEvaluation(measure(workspace, origin, specs, report, known=known), now)


def trec_run(
    workspace: Workspace, topics: list[Topic], spec: ModelSpec, k: int, report: Reporter
) -> tuple[Sequence[str], Iterator[str]]:
    """Warnings, and then each topic's lines as it is ranked."""
    runner = Runner(workspace.patient_searcher(report, is_blind=True), topics)
    return runner.warnings, runner.run_texts(spec, k)
