"""Queries with their right answers, from files or from the user's marks, and back again."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from lmdesk.display import counted
from lmdesk.errors import SourceError, UsageError
from lmdesk.evaluation.ids import KnownIds, escaped
from lmdesk.evaluation.judgments import Judgment
from lmdesk.evaluation.topics import Topic, renumbered

# The relevance of each document, by its id, for each query.
Judgments: TypeAlias = Mapping[str, Mapping[str, int]]


@dataclass(frozen=True)
class QuerySet:
    """Topics with their right answers. Every topic has judgments, which are listed under its id."""

    origin: Literal["files", "marks", "synthetic"]
    topics: Sequence[Topic]
    judgments: Judgments
    warnings: tuple[str, ...] = ()

    @property
    def description(self) -> str:
        kind = {"files": "judged", "marks": "marked", "synthetic": "synthetic known-item"}
        return counted_queries(len(self.topics), kind[self.origin])


def counted_queries(count: int, kind: str = "") -> str:
    return " ".join(filter(None, [f"{count:,}", kind, "query" if count == 1 else "queries"]))


def from_files(
    topics: Sequence[Topic], judgments: Sequence[Judgment], documents: Collection[str]
) -> QuerySet:
    """A relevant document that is not in the index still counts as missed, as for trec_eval."""
    topic_ids, document_ids = KnownIds({one.id for one in topics}), KnownIds(documents)
    judged: dict[str, dict[str, int]] = {}
    strays: dict[str, None] = {}
    for one in judgments:
        if (topic := topic_ids.find(one.topic, is_literal=one.is_literal)) is None:
            strays[one.topic] = None
        else:
            document = document_ids.find(one.document, is_literal=one.is_literal)
            judged.setdefault(topic, {})[document or one.document] = one.relevance
    if not judged:
        raise SourceError(
            f"No topic is judged: the topics have ids like “{topics[0].id}”, and the judgments "
            f"like “{judgments[0].topic}”; choose two files that belong together."
        )
    warnings = _unknown_documents(judged, documents)
    if strays and {one.topic for one in judgments} == {one.id for one in renumbered(topics)}:
        warnings += (
            "The judgments number the topics by position and the topics file does not, so these "
            "figures are probably wrong; number the topics from 1, as --renumber does.",
        )
    elif strays:
        warnings += (
            f"Left out {counted_queries(len(strays), 'judged')} with no topic, such as "
            f"“{next(iter(strays))}”; check that both files number their queries alike.",
        )
    return QuerySet("files", [one for one in topics if one.id in judged], judged, warnings)


def from_marks(marks: Judgments, documents: Collection[str]) -> QuerySet:
    if not any(relevance > 0 for one in marks.values() for relevance in one.values()):
        raise UsageError(
            "No hit is marked as relevant yet; mark some in the window, or use topics and "
            "judgments from files, or synthetic queries."
        )
    topics, judged = _numbered(marks)
    return QuerySet("marks", topics, judged, _unknown_documents(judged, documents))


def as_marks(queries: QuerySet) -> Judgments:
    """By what would be typed in the search box."""
    marks: dict[str, dict[str, int]] = {}
    for topic in queries.topics:
        if topic.as_query:
            marks.setdefault(topic.as_query, {}).update(queries.judgments[topic.id])
    return marks


def as_files(marks: Judgments) -> tuple[str, str]:
    """BEIR topics and TREC judgments."""
    topics, judged = _numbered(marks)
    judgment_lines = (
        f"{topic} 0 {escaped(document)} {relevance}\n"
        for topic, relevances in judged.items()
        for document, relevance in sorted(relevances.items())
    )
    return "".join(map(_json_line, topics)), "".join(judgment_lines)


def _json_line(topic: Topic) -> str:
    fields: dict[str, object] = {"_id": topic.id, "text": topic.text}
    if Topic(topic.id, topic.text).as_query != topic.text:
        fields["lmdesk_syntax"] = True
    return json.dumps(fields) + "\n"


def _numbered(marks: Judgments) -> tuple[list[Topic], Judgments]:
    topics = [Topic(str(at), text, True) for at, text in enumerate(sorted(marks), start=1)]
    return topics, {topic.id: marks[topic.text] for topic in topics}


def _unknown_documents(judged: Judgments, documents: Collection[str]) -> tuple[str, ...]:
    unknown = [id_ for relevances in judged.values() for id_ in relevances if id_ not in documents]
    if not unknown:
        return ()
    return (
        f"Found {counted(len(unknown), 'judgment')} for unknown ids, such as “{unknown[0]}”. "
        "A relevant document that is not in the index counts as missed.",
    )
