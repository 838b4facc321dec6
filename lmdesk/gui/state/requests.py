"""What the window and Compare ask of an index. These run off the window's thread."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

from lmdesk.desk import Desk
from lmdesk.ranking.compare import Comparison
from lmdesk.ranking.explanation import Explanation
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


@dataclass(frozen=True)
class Compared:
    """``ranks`` has, for each column, the ranks of its documents far below those shown."""

    typed: str
    comparison: Comparison
    ranks: list[dict[str, int]]
    titles: dict[str, str]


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
