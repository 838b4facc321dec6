"""Small operations on where terms occur, shared by the models."""

from collections.abc import Iterable

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.explain.explanation import TermScore
from lmdesk.store.snapshot import Occurrences, Snapshot


def counts_at(occurrences: Occurrences, documents: Integers) -> Floats:
    """The count in each of these documents, 0 where there is none."""
    holders, counts = occurrences
    if len(holders) == 0 or len(documents) == 0:
        return np.zeros(len(documents))
    # For many documents a table is quicker than searching.
    if 20 * len(documents) > holders[-1]:
        table = np.zeros(int(holders[-1]) + 2)
        table[holders] = counts
        return table.take(documents, mode="clip")
    places = np.minimum(holders.searchsorted(documents), len(holders) - 1)
    return np.where(holders[places] == documents, counts[places], 0.0)


def united(snapshot: Snapshot, parts: Iterable[Integers]) -> Integers:
    """The documents that are in any part, ascending."""
    flags = np.zeros(snapshot.slots, np.bool_)
    for documents in parts:
        flags[documents] = True
    return np.flatnonzero(flags)


def in_bodies(snapshot: Snapshot, term: QueryTerm) -> Occurrences:
    return term.occurrences(snapshot, with_names=False)[0]


def not_in_folder(term: QueryTerm) -> TermScore:
    return TermScore(term.term, term.word, term.weight, in_folder=False, details={"df": 0})


def presence_rows(
    snapshot: Snapshot, terms: Iterable[QueryTerm], document: int
) -> tuple[TermScore, ...]:
    """For a model whose score is all in its extras: rows that only say where the words are."""
    rows = []
    for term in terms:
        body = in_bodies(snapshot, term)
        df, tf = len(body.documents), body.count_in(document)
        row = TermScore(term.term, term.word, term.weight, tf, details={"df": df})
        rows.append(row if df else not_in_folder(term))
    return tuple(rows)


def log(values: Floats) -> Floats:
    """Of probabilities, which may be 0."""
    with np.errstate(divide="ignore"):
        return np.log(values)
