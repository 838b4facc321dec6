"""Comparing: one query under several models, or under one model as a parameter changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from lmdesk.app.search import Search, checked_depth
from lmdesk.app.workspace import Workspace
from lmdesk.errors import CachePendingError, LmdeskError, StoreError, UsageError
from lmdesk.ranking.browse.compare import (
    RBO_PERSISTENCE,
    Comparison,
    Sweep,
    Track,
    compare_results,
    sweep_parameter,
)
from lmdesk.ranking.browse.no_hits import Advice
from lmdesk.ranking.results import Results
from lmdesk.ranking.spec import parse_spec

__all__ = ["RBO_PERSISTENCE", "Comparison", "Sweep", "Track"]

# How far down a column is searched to say where a hit came from.
_TRACED_RANKS = 1000
COLUMN_LETTERS = ascii_uppercase


@dataclass(frozen=True)
class SideBySide:
    """Rankings in columns: ``shown`` has each one's top hits, and ``ranks`` goes far below them.

    A column that cannot be ranked yet is in ``waiting`` instead, with the reason, and is no part
    of the ``comparison``; it is ``pending`` too if it only lacks a cache. There is ``advice`` if no
    column has a hit.
    """

    typed: str
    comparison: Comparison
    shown: dict[int, Results]
    ranks: dict[int, dict[str, int]]
    waiting: dict[int, str]
    pending: list[int]
    titles: dict[str, str]
    advice: Advice | None

    @property
    def letters(self) -> list[str]:
        """Of the columns that are ranked."""
        return [COLUMN_LETTERS[column] for column in self.shown]


def compare(
    workspace: Workspace, query: str, models: Sequence[str], k: int, *, all_words: bool
) -> Comparison:
    if isinstance(models, str) or len(models) < 2:
        raise UsageError("Comparing takes at least two models; add another.")
    search = Search(workspace, query, all_words=all_words)
    return compare_results(query, [search.results(model, k) for model in models])


def side_by_side(
    workspace: Workspace, typed: str, models: Sequence[str], k: int, all_words: bool
) -> SideBySide:
    search = Search(workspace, typed, all_words=all_words, is_typed=True)
    deep: dict[int, Results] = {}
    errors: dict[int, LmdeskError] = {}
    for column, model in enumerate(models):
        try:
            deep[column] = search.results(model, _TRACED_RANKS)
        except StoreError:
            raise
        except LmdeskError as error:
            errors[column] = error
    if not deep:
        raise errors[0]
    shown = {column: replace(one, hits=one.hits[:k]) for column, one in deep.items()}
    titles = {hit.id: hit.title for results in shown.values() for hit in results.hits}
    return SideBySide(
        typed,
        compare_results(search.text, list(shown.values())),
        shown,
        {column: {hit.id: hit.rank for hit in one.hits} for column, one in deep.items()},
        {column: str(error) for column, error in errors.items()},
        [column for column, error in errors.items() if isinstance(error, CachePendingError)],
        titles,
        None if titles else search.advice(),
    )


def sweep(
    workspace: Workspace, query: str, model: str, key: str, k: int = 5, all_words: bool = False
) -> Sweep:
    """How the top ``k`` changes as one parameter runs over its useful range."""
    search = Search(workspace, query, all_words=all_words)
    return sweep_parameter(search.rank, parse_spec(model), key, checked_depth(k))
