"""What every model does once it is bound to a snapshot."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from lmdesk.arrays import Floats, Integers
from lmdesk.query.parse import Query
from lmdesk.ranking.explanation import Breakdown
from lmdesk.ranking.parameters import Value


class Scores(NamedTuple):
    """The retrieved documents, ascending, and the score of each."""

    documents: Integers
    values: Floats


class Scorer(Protocol):
    @property
    def values(self) -> Mapping[str, Value]:
        """Every parameter, with ``auto`` replaced by its estimate."""

    def score(self, query: Query) -> Scores: ...

    def explain(self, query: Query, document: int) -> Breakdown:
        """Must do its arithmetic through the functions that ``score`` uses."""
