"""Boolean retrieval: a document matches or it does not, and every free word is required."""

from collections.abc import Mapping

import numpy as np

from lmdesk.arrays import Flags
from lmdesk.query.terms import Clause, Query
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import in_bodies, presence_rows
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Layout

_LAYOUT = Layout(("tf", "df"))
_REASON = "in the order of paths: it matches, and Boolean retrieval does not rank"


class Boolean:
    """A match scores 1, and anything else 0."""

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        self._snapshot, self.values = collection.snapshot, values

    def score(self, query: Query) -> Scores:
        snapshot = self._snapshot
        matches = self._meets(query.tree) & (bool(query.terms) or query.allowed is not None)
        if query.allowed is not None:
            matches &= query.allowed

        def explain(document: int) -> Breakdown:
            rows = presence_rows(snapshot, query.terms, document)
            verdict = Extra("matches", 1.0) if matches[document] else Extra("does not match", 0.0)
            constants = {"length": float(snapshot.lengths[document])}
            return Breakdown(rows, (verdict,), constants, _LAYOUT, reason=_REASON)

        scores = matches.astype(np.float64)
        return Scores(np.flatnonzero(matches), scores.take, explain, is_strict=True)

    def _meets(self, clause: Clause) -> Flags:
        """What the query's own syntax decides, with its phrases and filters, is let pass here."""
        if clause.term is not None:
            return self._snapshot.flags(in_bodies(self._snapshot, clause.term).documents)
        # An OR that is left with one member has had a filter as another.
        if clause.operator == "not" or (clause.operator == "or" and len(clause.members) == 1):
            return self._snapshot.live
        # A fuzzy word comes with its exact spelling, which is not required.
        exact = {
            one.term.word.partition("~")[0]
            for one in clause.members
            if one.term and "~" in one.term.word
        }
        found = [
            self._meets(one) for one in clause.members if not (one.term and one.term.word in exact)
        ]
        if clause.operator == "or":
            found = [np.logical_or.reduce(found)]
        met: Flags = np.logical_and.reduce([self._snapshot.live, *found])
        return met
