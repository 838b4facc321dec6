"""What the tab asks of other threads. Nothing here knows of Qt."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from lmdesk.desk import Desk
from lmdesk.display import counted
from lmdesk.evaluation.evaluate import Evaluation, evaluate
from lmdesk.evaluation.experiment import Experiment, Reporter
from lmdesk.evaluation.judgments import read_judgments
from lmdesk.evaluation.known_items import DEFAULT_COUNT, known_items
from lmdesk.evaluation.pooling import Pooled, pool
from lmdesk.evaluation.query_sets import (
    Judgments,
    QuerySet,
    as_marks,
    counted_queries,
    from_files,
    from_marks,
)
from lmdesk.evaluation.topics import read_topics, renumbered
from lmdesk.evaluation.tune import Tuning, parameters_to_tune, tune
from lmdesk.excerpts.preview import Preview
from lmdesk.gui.state.passage import Passage, passage_at_hit
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import ModelSpec


@dataclass(frozen=True)
class Files:
    topics: str
    judgments: str
    field: str = "title"
    renumber: bool = False

    def read(self, searcher: Searcher) -> QuerySet:
        topics = read_topics(Path(self.topics), self.field)
        return from_files(
            renumbered(topics) if self.renumber else topics,
            read_judgments(Path(self.judgments)),
            searcher.collection.snapshot.numbers_by_id,
        )


Origin: TypeAlias = Files | Literal["marks", "synthetic"]


class Standing(NamedTuple):
    """What figures depend on, beyond the tab's own controls."""

    content: str
    marks: Judgments

    @classmethod
    def of(cls, desk: Desk) -> "Standing":
        return cls(desk.content, desk.user.all_judgments())

    @property
    def has_relevant_marks(self) -> bool:
        return any(max(one.values()) > 0 for one in self.marks.values())


class Measured(NamedTuple):
    evaluation: Evaluation
    standing: Standing

    def holds_for(self, now: Standing) -> bool:
        is_of_marks = self.evaluation.queries.origin == "marks"
        return self.standing == now if is_of_marks else self.standing.content == now.content


def measure(
    desk: Desk,
    origin: Origin,
    specs: Sequence[ModelSpec],
    earlier: Measured | None,
    report: Reporter,
) -> Measured:
    """The ``earlier`` figures are kept as far as they still hold."""
    standing, experiment = Standing.of(desk), _bench(desk, origin, report)
    known = []
    if earlier and earlier.holds_for(standing) and earlier.evaluation.queries == experiment.queries:
        known = earlier.evaluation.results
    return Measured(evaluate(experiment, specs, report, known), standing)


def sweep(
    desk: Desk, origin: Origin, spec: ModelSpec, keys: list[str], by: str, report: Reporter
) -> Tuning:
    return tune(_bench(desk, origin, report), spec, parameters_to_tune(spec, keys), by, report)


def pooled_hits(
    desk: Desk, query: str, specs: Sequence[ModelSpec], report: Reporter
) -> list[Pooled]:
    return pool(desk.patient_searcher(report, is_blind=True), query, specs)


def preview_of(hit: Pooled) -> tuple[Preview, Passage]:
    preview = hit.ranking.preview(hit.document)
    return preview, passage_at_hit(preview, preview.best_hit)


def import_marks(desk: Desk, files: Files, report: Reporter) -> str:
    """Adds the judgments to the user's marks, overruling none, and says what it did."""
    report("Reading the judgments", 0)
    queries, own = files.read(desk.searcher()), desk.user.all_judgments()
    added: dict[str, dict[str, int]] = {}
    kept = 0
    for query, marks in as_marks(queries).items():
        for id_, relevance in marks.items():
            if (mark := own.get(query, {}).get(id_)) is None:
                added.setdefault(query, {})[id_] = relevance
            else:
                kept += mark != relevance
    report("Storing the judgments", 0.5)
    desk.user.judge(added)
    count = counted(sum(map(len, added.values())), "new judgment")
    sentences = [f"Imported {count} for {counted_queries(len(added))}."]
    if kept:
        sentences.append(f"Kept your own mark where the file differs, {counted(kept, 'time')}.")
    return " ".join([*sentences, *queries.warnings])


def _bench(desk: Desk, origin: Origin, report: Reporter) -> Experiment:
    report("Reading the queries", 0)
    searcher = desk.patient_searcher(report, is_blind=True)
    if isinstance(origin, Files):
        queries = origin.read(searcher)
    elif origin == "marks":
        queries = from_marks(desk.user.all_judgments(), searcher.collection.snapshot.numbers_by_id)
    else:
        queries = known_items(searcher.collection, DEFAULT_COUNT, report)
    return Experiment(searcher, queries)
