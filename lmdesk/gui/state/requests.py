"""What the views ask of an index. These run off the window's thread, and leave nothing lazy."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from lmdesk.desk import Desk
from lmdesk.excerpts.marks import MarkedText
from lmdesk.excerpts.preview import Preview
from lmdesk.ranking.compare import Comparison
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.search import Hit, Results
from lmdesk.status import Status

# How far down a column is searched to say where a hit came from.
_TRACED_RANKS = 1000
COLUMN_LETTERS = ascii_uppercase


class Standing(NamedTuple):
    """``status`` is the main folder's; the rest counts the joined folders too."""

    status: Status
    documents: int
    content: str


def standing(index: Desk) -> Standing:
    return Standing(index.status(), index.document_count, index.content)


class ListedHit(NamedTuple):
    hit: Hit
    snippet: MarkedText


@dataclass(frozen=True)
class Found:
    """``results.query`` is what was typed, with its last word finished if need be."""

    typed: str
    results: Results
    listed: list[ListedHit]


@dataclass(frozen=True)
class Details:
    """One explanation, or two in the order of their ranks, and the text of the first."""

    explanations: list[Explanation]
    preview: Preview


@dataclass(frozen=True)
class Compared:
    """``ranks`` has, for each column, the ranks of its documents far below those shown."""

    typed: str
    comparison: Comparison
    ranks: list[dict[str, int]]
    titles: dict[str, str]


def find(index: Desk, typed: str, model: str, k: int, known: Sequence[ListedHit] = ()) -> Found:
    """``known`` are hits of the same query on the same index, whose snippets still serve."""
    results = index.search(index.finish_word(typed), model, k)
    snippets = {one.hit.id: one.snippet for one in known}
    listed = [
        ListedHit(hit, snippets.get(hit.id) or MarkedText(hit.snippet, hit.marks))
        for hit in results.hits
    ]
    return Found(typed, results, listed)


def detail(index: Desk, query: str, model: str, ids: Sequence[str]) -> Details:
    explanations = [index.explain(query, id_, model) for id_ in ids]
    explanations.sort(key=lambda one: (-one.score, one.id))
    return Details(
        explanations,
        index.rank(query, model).preview(index.number_of(explanations[0].id, index.searcher())),
    )


def compare(index: Desk, typed: str, models: Sequence[str], k: int, all_words: bool) -> Compared:
    query = index.finish_word(typed)
    comparison = index.compare(query, models, k, all_words=all_words)
    deep = [index.search(query, model, _TRACED_RANKS, all_words=all_words).hits for model in models]
    titles = {hit.id: hit.title for ranking in comparison.rankings for hit in ranking.hits}
    return Compared(typed, comparison, [{hit.id: hit.rank for hit in one} for one in deep], titles)


def explain_under(
    index: Desk, query: str, models: Sequence[str], id_: str, all_words: bool
) -> list[Explanation]:
    return [index.explain(query, id_, model, all_words=all_words) for model in models]


def every_path(index: Desk) -> list[str]:
    return sorted([*index.ids(), *(file.path for file in index.status().skipped)])
