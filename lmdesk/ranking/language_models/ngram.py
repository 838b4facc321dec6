"""Each query word given those typed before it.

After Song and Croft, "A general language model for information retrieval" (1999). Each order is
interpolated with the one below, down to the smoothed unigram. Where a document lacks the words
before, the lower order takes all the weight, so every context has a proper distribution.
"""

from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.counts import counts_at
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity, TermScore
from lmdesk.ranking.language_models.likelihood import (
    Likelihood,
    QueryLikelihood,
    weighted_logs,
    with_probability,
)
from lmdesk.ranking.language_models.positions import Positions, counted_by_document
from lmdesk.ranking.smoothing.document_model import TermEvidence
from lmdesk.store.snapshot import Occurrences

_MIXTURE = "{mix2}·{follows1}/max({context1}, 1) + (1 − {mix2})·{p_unigram}"
_FORMULAS = {
    2: _MIXTURE,
    3: f"{{mix3}}·{{follows2}}/max({{context2}}, 1) + (1 − {{mix3}})·[{_MIXTURE}]",
}
_QUANTITIES = {
    "p_unigram": Quantity("P₁", "The word's smoothed probability in this document, by itself."),
    "p_document": Quantity("P(w|h,d)", "Its probability here after h, the words typed before it."),
    "context1": Quantity("c(v)", "How often the word typed before it is in this document."),
    "follows1": Quantity("c(v w)", "How often this word follows that one here."),
    "context2": Quantity("c(u v)", "How often the two words typed before it are here, in order."),
    "follows2": Quantity("c(u v w)", "How often this word follows those two here."),
    "mix2": Quantity("β₂", "The weight of the pair: context, or 0 where c(v) is 0."),
    "mix3": Quantity("β₃", "The weight of the triple: context, or 0 where c(u v) is 0."),
}


class Ngram(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        order, context_weight = int(self.number("n")), self.number("context")
        events = _events(likelihood.query, order)
        stems = dict.fromkeys(s for term, before in events if before for s in (*before, term.term))
        # A word that was typed twice running makes a pair on its own.
        least = 1 if any(before[-1:] == (term.term,) for term, before in events) else 2
        positions = Positions(likelihood, [QueryTerm(stem, stem, 1) for stem in stems], least)

        @cache
        def occurrences(gram: tuple[str, ...]) -> Occurrences:
            if len(gram) == 1:
                return positions.bodies[gram[0]]
            starts = positions.of(gram[0])
            for distance, stem in enumerate(gram[1:], start=1):
                starts = positions.followed(starts, stem, distance, distance)
            return counted_by_document(starts)

        def steps(
            term: QueryTerm, before: tuple[str, ...], evidence: TermEvidence, documents: Integers
        ) -> dict[str, Floats]:
            """The numbers of the formula, and ``floor``: the result if the word were absent."""
            probability = likelihood.model.probabilities(evidence, documents)
            numbers, floor = {"p_unigram": probability}, np.ones(len(documents))
            for size in range(1, order):
                context = follows = np.zeros(len(documents))
                if size <= len(before):
                    context = counts_at(occurrences(before[-size:]), documents)
                    follows = counts_at(occurrences((*before[-size:], term.term)), documents)
                    # Not having been read must be no advantage.
                    context = np.maximum(context, positions.skipped[documents])
                mix = np.where(context > 0, context_weight, 0.0)
                probability = mix * follows / context.clip(1) + (1 - mix) * probability
                floor *= 1 - mix
                numbers |= {
                    f"context{size}": context,
                    f"follows{size}": follows,
                    f"mix{size + 1}": mix,
                }
            return numbers | {"p_document": probability, "floor": floor}

        def scores_of(documents: Integers) -> Floats:
            scores = likelihood.prior_of(documents)
            for term, before in events:
                if (evidence := likelihood.evidence(term)) is not None:
                    numbers = steps(term, before, evidence, documents)
                    scores += weighted_logs(term.weight, numbers["p_document"])
            return scores

        def row_of(term: QueryTerm, before: tuple[str, ...], document: int) -> TermScore:
            row, evidence = likelihood.row(term, document), likelihood.evidence(term)
            if evidence is None:
                return row
            found = steps(term, before, evidence, np.array([document]))
            numbers = {key: float(values[0]) for key, values in found.items()}
            floor = numbers.pop("floor") * likelihood.floor(evidence, document)
            row = with_probability(row, numbers.pop("p_document"), floor)
            return replace(row, details={**row.details, **numbers})

        def explain(document: int) -> Breakdown:
            plain = likelihood.breakdown(document, [row_of(*event, document) for event in events])
            counts = [f"{key}{size}" for size in range(1, order) for key in ("context", "follows")]
            columns = ("weight", "tf", "p_unigram", *counts, "p_document")
            plain = plain.with_formula(_FORMULAS[order], columns, _QUANTITIES)
            return replace(plain, notes=(*plain.notes, *positions.notes(document)))

        return Scores(likelihood.holders(likelihood.query.terms), scores_of, explain)


def _events(query: Query, order: int) -> list[tuple[QueryTerm, tuple[str, ...]]]:
    """Each term with each run of stems that it was typed after. Stop words are context only."""
    contexts: dict[str, Counter[tuple[str, ...]]] = {term.term: Counter() for term in query.terms}
    for sequence in query.sequences:
        for at, stem in enumerate(sequence):
            if stem in contexts:
                contexts[stem][sequence[max(0, at - order + 1) : at]] += 1
    events = []
    for term in query.terms:
        seen = contexts[term.term] or Counter([()])
        for before, times in seen.items():
            events.append((replace(term, weight=term.weight * times / seen.total()), before))
    return events
