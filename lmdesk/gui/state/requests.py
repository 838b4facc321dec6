"""What the views ask of an index. These run off the window's thread, and leave nothing lazy."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from lmdesk.index import Index
from lmdesk.query.marks import MarkedText
from lmdesk.ranking.compare import Comparison
from lmdesk.ranking.excerpts import Preview
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.search import Hit, Results

# How far down a column is searched to say where a hit came from.
_TRACED_RANKS = 1000
COLUMN_LETTERS = ascii_uppercase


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


def find(index: Index, typed: str, model: str, k: int, known: Sequence[ListedHit] = ()) -> Found:
    """``known`` are hits of the same query on the same index, whose snippets still serve."""
    results = index.search(index.finish_word(typed), model, k)
    snippets = {one.hit.id: one.snippet for one in known}
    listed = [
        ListedHit(hit, snippets.get(hit.id) or MarkedText(hit.snippet, hit.marks))
        for hit in results.hits
    ]
    return Found(typed, results, listed)


def detail(index: Index, query: str, model: str, ids: Sequence[str]) -> Details:
    explanations = [index.explain(query, id_, model) for id_ in ids]
    explanations.sort(key=lambda one: (-one.score, one.id))
    return Details(explanations, index.preview(query, explanations[0].id))


def compare(index: Index, typed: str, models: Sequence[str], k: int) -> Compared:
    query = index.finish_word(typed)
    comparison = index.compare(query, models, k)
    deep = [index.search(query, model, _TRACED_RANKS).hits for model in models]
    titles = {hit.id: hit.title for ranking in comparison.rankings for hit in ranking.hits}
    return Compared(typed, comparison, [{hit.id: hit.rank for hit in one} for one in deep], titles)


def explain_under(index: Index, query: str, models: Sequence[str], id_: str) -> list[Explanation]:
    return [index.explain(query, id_, model) for model in models]


def every_path(index: Index) -> list[str]:
    return sorted([*index.ids(), *(file.path for file in index.status().skipped)])
