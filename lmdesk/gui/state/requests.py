"""What Compare asks of an index. These run off the window's thread."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_uppercase

from lmdesk.desk import Desk
from lmdesk.ranking.compare import Comparison, compare_results
from lmdesk.ranking.explanation import Explanation
from lmdesk.ranking.no_hits import Advice, advise
from lmdesk.ranking.spec import parse_spec

# How far down a column is searched to say where a hit came from.
_TRACED_RANKS = 1000
COLUMN_LETTERS = ascii_uppercase


@dataclass(frozen=True)
class Compared:
    """``ranks`` has, for each column, the ranks of its documents far below those shown.

    There is ``advice`` if no column has a hit.
    """

    typed: str
    comparison: Comparison
    ranks: list[dict[str, int]]
    titles: dict[str, str]
    advice: Advice | None


def compare(index: Desk, typed: str, models: Sequence[str], k: int, all_words: bool) -> Compared:
    searcher = index.searcher()
    query = searcher.parse(index.finish_word(typed), all_words=all_words)
    deep = [searcher.rank(query, parse_spec(model)).results(_TRACED_RANKS) for model in models]
    shown = [replace(results, hits=results.hits[:k]) for results in deep]
    titles = {hit.id: hit.title for results in shown for hit in results.hits}
    return Compared(
        typed,
        compare_results(query.text, shown),
        [{hit.id: hit.rank for hit in results.hits} for results in deep],
        titles,
        None if titles else advise(searcher, query, all_words=all_words),
    )


def explain_under(
    index: Desk, query: str, models: Sequence[str], id_: str, all_words: bool
) -> list[Explanation]:
    return [index.explain(query, id_, model, all_words=all_words) for model in models]
