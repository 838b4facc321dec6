"""The translation model: any word of a document may have produced a word of the query.

Berger and Lafferty, "Information retrieval as statistical translation" (1999). A word keeps at
least ``self`` of its probability, and the table shares out the rest, so T(·|v) adds up to one.
"""

from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.display import listed
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity, TermScore
from lmdesk.ranking.feedback.sources import new_term, unstruck
from lmdesk.ranking.language_models.likelihood import (
    Likelihood,
    QueryLikelihood,
    weighted_logs,
    with_probability,
)
from lmdesk.ranking.language_models.related_words import RELATED_WORDS, LearnedTable
from lmdesk.ranking.language_models.word_list import listed_table
from lmdesk.ranking.smoothing.document_model import TermEvidence

_FORMULA = "{kept}·{p_own} + {translated}"
_QUANTITIES = {
    "kept": Quantity("T(w|w)", "The chance that the word stands for itself."),
    "p_own": Quantity("P(w|d)", "The word's own smoothed probability in this document."),
    "translated": Quantity("via others", "Σ T(w|v)·P(v|d) over the other words v that lead to it."),
    "p_document": Quantity("Pₜ(w|d)", "The word's probability here, directly or by translation."),
}


class _Table(Protocol):
    def sources(self, stem: str) -> dict[str, float]:
        """The words that translate into this one, each with the share that it gives to it."""

    def given(self, stem: str) -> float:
        """The sum of the shares that this word gives to others."""


class _Route(NamedTuple):
    """A word of the folder, weighted by T(query word | it)."""

    term: QueryTerm
    evidence: TermEvidence


class Translation(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        table, terms = self._table(), likelihood.query.terms
        routes = {term: self._routes(likelihood, table, term) for term in terms}

        def through(some: list[_Route], documents: Integers) -> Floats:
            total = np.zeros(len(documents))
            for source, evidence in some:
                total += source.weight * likelihood.model.probabilities(evidence, documents)
            return total

        def scores_of(documents: Integers) -> Floats:
            scores = likelihood.prior_of(documents)
            for term in filter(routes.get, terms):
                mixture = likelihood.model.mixture((s.weight, found) for s, found in routes[term])
                scores += weighted_logs(term.weight, mixture[documents])
            return scores

        def row_of(term: QueryTerm, document: int) -> TermScore:
            row, at = likelihood.row(term, document), np.array([document])
            if not routes[term]:
                return row
            others = [route for route in routes[term] if route.term.term != term.term]
            details = {
                "kept": self._kept(table, term),
                "p_own": row.p_document or 0.0,
                "translated": float(through(others, at)[0]),
            }
            floor = sum(s.weight * likelihood.floor(found, document) for s, found in routes[term])
            row = replace(row, in_folder=True, details={**row.details, **details})
            return with_probability(row, float(through(routes[term], at)[0]), floor)

        def explain(document: int) -> Breakdown:
            plain = likelihood.breakdown(document, [row_of(term, document) for term in terms])
            columns = ("weight", "tf", "kept", "p_own", "translated", "p_document")
            plain = plain.with_formula(_FORMULA, columns, _QUANTITIES)
            notes = [note for term in terms if (note := _note(term, routes[term], document))]
            return replace(plain, notes=(*notes, *plain.notes))

        sources = {route.term.term: route.term for some in routes.values() for route in some}
        retrieved = likelihood.holders([*terms, *sources.values()])
        added = [source for stem, source in sources.items() if stem not in [t.term for t in terms]]
        return Scores(retrieved, scores_of, explain, tuple(added))

    def _table(self) -> _Table:
        analyzer = self.collection.analyzer
        if self.values["table"]:
            return listed_table(str(self.values["table"]), analyzer)
        recipe = RELATED_WORDS.of(analyzer.stop_code)
        return LearnedTable(self.collection.caches.get(recipe).arrays)

    def _kept(self, table: _Table, term: QueryTerm) -> float:
        return max(0.0, 1 - (1 - self.number("self")) * table.given(term.term))

    def _routes(self, likelihood: Likelihood, table: _Table, term: QueryTerm) -> list[_Route]:
        shares, passed_on = table.sources(term.term), 1 - self.number("self")
        stems = unstruck(self.collection, self.values, sorted(shares, key=lambda s: -shares[s]))
        sources = [replace(term, weight=self._kept(table, term))]
        sources += [
            new_term(likelihood.snapshot, s, passed_on * shares[s]) for s in stems if passed_on
        ]
        return [_Route(*pair) for pair in likelihood.known(sources)]


def _note(term: QueryTerm, routes: list[_Route], document: int) -> str:
    held = [s.word for s, found in routes if s.term != term.term and found.body.count_in(document)]
    return f"“{term.word}” is reached through {listed(held)}." if held else ""
