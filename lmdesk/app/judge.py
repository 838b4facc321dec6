"""Judging: the hits to mark, and marks to and from files."""

from collections.abc import Sequence

from lmdesk.app.evaluate import TopicFiles
from lmdesk.app.workspace import Workspace
from lmdesk.display import counted
from lmdesk.evaluation.pooling import POOLED_HITS, Pooled, pool
from lmdesk.evaluation.query_sets import Judgments, as_files, as_marks, counted_queries, from_files
from lmdesk.excerpts.preview import Preview
from lmdesk.ranking.spec import ModelSpec
from lmdesk.reporting import Reporter

__all__ = ["POOLED_HITS", "Judgments", "Pooled", "as_files", "counted_queries"]


def pooled_hits(
    workspace: Workspace, query: str, specs: Sequence[ModelSpec], report: Reporter
) -> list[Pooled]:
    return pool(workspace.patient_searcher(report, is_blind=True), query, specs)


def preview_of(hit: Pooled) -> Preview:
    return hit.ranking.preview(hit.document)


def import_marks(workspace: Workspace, files: TopicFiles, report: Reporter) -> str:
    """Adds the judgments to the user's marks, overruling none, and says what it did."""
    report("Reading the judgments", 0)
    queries = from_files(*files.read(), workspace.snapshot().numbers_by_id)
    own = workspace.user.all_judgments()
    added: dict[str, dict[str, int]] = {}
    kept = 0
    for query, marks in as_marks(queries).items():
        for id_, relevance in marks.items():
            if (mark := own.get(query, {}).get(id_)) is None:
                added.setdefault(query, {})[id_] = relevance
            else:
                kept += mark != relevance
    report("Storing the judgments", 0.5)
    workspace.user.judge(added)
    count = counted(sum(map(len, added.values())), "new judgment")
    sentences = [f"Imported {count} for {counted_queries(len(added))}."]
    if kept:
        sentences.append(f"Kept your own mark where the file differs, {counted(kept, 'time')}.")
    return " ".join([*sentences, *queries.warnings])
