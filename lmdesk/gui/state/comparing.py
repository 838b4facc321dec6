"""What the Compare tab asks of an index. These run off the window's thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from lmdesk.desk import Desk
from lmdesk.errors import LmdeskError, StoreError
from lmdesk.ranking.browse.compare import Comparison, compare_results
from lmdesk.ranking.browse.no_hits import Advice, advise
from lmdesk.ranking.explain.explanation import Explanation
from lmdesk.ranking.results import Results
from lmdesk.ranking.spec import parse_spec

# How far down a column is searched to say where a hit came from.
_TRACED_RANKS = 1000
COLUMN_LETTERS = ascii_uppercase


@dataclass(frozen=True)
class Compared:
    """By column, ``shown`` has the top hits and ``ranks`` goes far below them.

    A column that cannot be ranked yet is in ``waiting`` instead, with the reason, and is no part
    of the ``comparison``. There is ``advice`` if no column has a hit.
    """

    typed: str
    comparison: Comparison
    shown: dict[int, Results]
    ranks: dict[int, dict[str, int]]
    waiting: dict[int, str]
    titles: dict[str, str]
    advice: Advice | None

    @property
    def letters(self) -> list[str]:
        """Of the columns that are ranked."""
        return [COLUMN_LETTERS[column] for column in self.shown]


def compare(index: Desk, typed: str, models: Sequence[str], k: int, all_words: bool) -> Compared:
    searcher = index.searcher()
    query = searcher.parse(index.finish_word(typed), all_words=all_words)
    deep: dict[int, Results] = {}
    errors: dict[int, LmdeskError] = {}
    for column, model in enumerate(models):
        try:
            deep[column] = searcher.rank(query, parse_spec(model)).results(_TRACED_RANKS)
        except StoreError:
            raise
        except LmdeskError as error:
            errors[column] = error
    if not deep:
        raise errors[0]
    shown = {column: replace(one, hits=one.hits[:k]) for column, one in deep.items()}
    titles = {hit.id: hit.title for results in shown.values() for hit in results.hits}
    return Compared(
        typed,
        compare_results(query.text, list(shown.values())),
        shown,
        {column: {hit.id: hit.rank for hit in one.hits} for column, one in deep.items()},
        {column: str(error) for column, error in errors.items()},
        titles,
        None if titles else advise(searcher, query, all_words=all_words),
    )


def explain_under(
    index: Desk, query: str, models: Sequence[str], id_: str, all_words: bool
) -> list[Explanation]:
    return [index.explain(query, id_, model, all_words=all_words) for model in models]
