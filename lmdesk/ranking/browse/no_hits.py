"""Why a query has no hits, and what would have some."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.display import listed
from lmdesk.query.relaxing import Relaxation, relaxations
from lmdesk.query.terms import Query, QueryTerm, Reach
from lmdesk.ranking.searcher import Searcher
from lmdesk.store.snapshot import Snapshot

_MOST_OFFERS = 3
# Each try is a search, and nobody reads a longer query on a button.
_LONGEST_RELAXED = 200
_WORDS_NAMED = 5


class LooserQuery(NamedTuple):
    """A query to offer in place of one with no hits.

    It is counted with the free words not required.
    """

    query: str
    hits: int


class Advice(NamedTuple):
    cause: str
    offers: tuple[LooserQuery, ...] = ()


def advise(searcher: Searcher, query: Query, *, all_words: bool) -> Advice:
    """Words are looked for as far as the query's ``reach`` goes."""
    if not query.terms and query.allowed is None:
        return Advice("There are no words in the query; punctuation is not searched.")
    found = list(islice(_fruitful(searcher, query, all_words), _MOST_OFFERS))
    snapshot = searcher.collection.snapshot
    unknown = [term.word for term in query.terms if not len(_holders(snapshot, query, [term]))]
    cause = found[0][0] if found else "No document meets all of the query."
    if unknown and (not found or len(unknown) < len(query.terms)):
        cause = f"No document holds {listed(unknown[:_WORDS_NAMED], 'or')}."
    return Advice(cause, tuple(offer for _, offer in found))


def _fruitful(
    searcher: Searcher, query: Query, all_words: bool
) -> Iterator[tuple[str, LooserQuery]]:
    snapshot = searcher.collection.snapshot
    tries = [Relaxation("No document has all of the words.", query.text)] if all_words else []
    if len(query.text) <= _LONGEST_RELAXED:
        tries += relaxations(query.text, searcher.collection.settings.limits.query_brackets)
    for cause, text in tries:
        relaxed = searcher.parse(text).reaching(query.reach)
        if hits := len(relaxed.select(_holders(snapshot, relaxed, relaxed.terms))):
            yield cause, LooserQuery(text, hits)


def _holders(snapshot: Snapshot, query: Query, terms: Sequence[QueryTerm]) -> Integers:
    """The documents that hold any of these terms of the query."""
    holds = np.zeros(snapshot.slots, np.bool_)
    for term in terms:
        if Reach.FORMS in query.reach:
            holds |= query.forms_of(term).holders(snapshot, query.reach.fields)
        else:
            for found in term.occurrences(snapshot, with_names=Reach.NAMES in query.reach):
                holds[found.documents] = True
    return np.flatnonzero(holds)
