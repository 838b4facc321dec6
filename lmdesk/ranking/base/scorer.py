"""What every model does once it is bound to a snapshot."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.explain.explanation import Breakdown, Quantity


@dataclass(frozen=True, eq=False)
class Scores:
    """One query under one model.

    ``retrieved`` are the documents, ascending, that hold a word which the model looks for; the
    query's syntax then decides which are hits. So ``of`` must score any live documents, and
    ``explain`` any one, through the same arithmetic. ``added_terms`` are the model's own words.
    ``best_passage`` gives the word of a document, counted from 0, at which its best part begins.
    ``fitted`` has the parameters that were fitted to this query. If it ``is_strict``, a document
    that is not retrieved is no hit, whatever the syntax lets through. ``roughly``, if there is
    one, is quicker than ``of``, and gives e to the score times some constant.
    """

    retrieved: Integers
    of: Callable[[Integers], Floats]
    explain: Callable[[int], Breakdown]
    added_terms: tuple[QueryTerm, ...] = ()
    best_passage: Callable[[int], int] | None = None
    fitted: Mapping[str, Value] = field(default_factory=dict)
    is_strict: bool = False
    roughly: Callable[[Integers], Floats] | None = None

    def annotated(self, notes: Sequence[str] = (), **quantities: Quantity) -> "Scores":
        """With more notes in each explanation, and other meanings for some of its quantities."""

        def explain(document: int) -> Breakdown:
            plain = self.explain(document)
            layout = replace(plain.layout, quantities={**plain.layout.quantities, **quantities})
            return replace(plain, layout=layout, notes=(*notes, *plain.notes))

        return replace(self, explain=explain)


class Scorer(Protocol):
    @property
    def values(self) -> Mapping[str, Value]:
        """Every parameter, with ``auto`` replaced by its estimate."""

    def score(self, query: Query) -> Scores: ...
