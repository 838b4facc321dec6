"""Words, pairs in the order typed, and pairs or triples in any order within a window.

This is the sequential dependence model of Metzler and Croft, "A Markov random field model for term
dependencies" (2005). A pair or a triple is counted and smoothed as if it were a word.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.query.terms import Expansion, Query, QueryTerm
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood
from lmdesk.ranking.language_models.positions import Positions, counted_by_document
from lmdesk.store.snapshot import NOWHERE

_WEIGHT = Quantity(
    "weight", "The weight of the word, of a quoted pair in order, or of words … within the window."
)


class Pairs:
    """The ``terms`` for pairs that some document holds, and the weight that they leave for words.

    Two words with stop words between them may stand as far apart as they were typed.
    """

    def __init__(self, likelihood: Likelihood, values: Mapping[str, Value]) -> None:
        adjacent, nearby = float(values["adjacent"]), float(values["nearby"])
        reach = int(values["window"]) - 1
        self.word_weight = 1 - adjacent - nearby
        scored = {term.term: term for term in likelihood.query.terms}
        typed = [
            (first, second, later - at)
            for sequence in likelihood.query.sequences
            for (at, first), (later, second) in pairwise(
                (at, scored[stem]) for at, stem in enumerate(sequence) if stem in scored
            )
            if first != second and adjacent + nearby > 0
        ]
        self.positions = positions = Positions(likelihood, [t for p in typed for t in p[:2]], 2)
        terms: dict[str, QueryTerm] = {}
        for first, second, gap in typed:
            for form, weight, span in (
                ('"{} {}"', adjacent, (1, gap)),
                ("{} … {}", nearby, (-reach, reach)),
            ):
                name = form.format(first.term, second.term)
                if name in terms:
                    terms[name] = replace(terms[name], weight=terms[name].weight + weight)
                elif weight and len(
                    at := positions.followed(positions.of(first.term), second.term, *span)
                ):
                    where = Expansion(counted_by_document(at), NOWHERE)
                    terms[name] = QueryTerm(
                        name, form.format(first.word, second.word), weight, where
                    )
        self.terms = list(terms.values())

    def noted_in(self, scores: Scores) -> Scores:
        def explain(document: int) -> Breakdown:
            plain = scores.explain(document)
            return replace(plain, notes=(*plain.notes, *self.positions.notes(document)))

        return replace(scores, explain=explain).annotated(weight=_WEIGHT)


def _triples(query: Query, positions: Positions, weight: float, window: int) -> list[QueryTerm]:
    """A term for each three different words in a row that some document holds within a window."""
    scored, terms = {term.term: term for term in query.terms}, dict[str, QueryTerm]()
    for sequence in query.sequences:
        typed = [stem for stem in sequence if stem in scored]
        for stems in zip(typed, typed[1:], typed[2:], strict=False):
            name = " … ".join(stems)
            if name in terms:
                terms[name] = replace(terms[name], weight=terms[name].weight + weight)
            elif len(set(stems)) == 3 and len(at := _together(positions, stems, window)):
                where = Expansion(counted_by_document(at), NOWHERE)
                words = " … ".join(scored[stem].word for stem in stems)
                terms[name] = QueryTerm(name, words, weight, where)
    return list(terms.values())


def _together(positions: Positions, stems: Sequence[str], window: int) -> Integers:
    """The positions of the first word that share a window with both others."""
    first, second, third = map(positions.of, stems)
    if not (len(second) and len(third)):
        return first[:0]
    is_close = np.zeros(len(first), np.bool_)
    for places in product([first], _nearest(second, first), _nearest(third, first)):
        is_close |= np.ptp(places, axis=0) < window
    return first[is_close]


def _nearest(positions: Integers, to: Integers) -> list[Integers]:
    """The one before and the one after each. At either end, the same one stands for both."""
    after = positions.searchsorted(to)
    return [positions.take(at, mode="clip") for at in (after - 1, after)]


class Skipgram(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        pairs, query, nearby = (
            Pairs(likelihood, self.values),
            likelihood.query,
            self.number("nearby"),
        )
        terms = [replace(term, weight=term.weight * pairs.word_weight) for term in query.terms]
        terms += pairs.terms
        if self.number("n") == 3 and nearby:
            terms += _triples(query, pairs.positions, nearby, int(self.number("window")))
        return pairs.noted_in(likelihood.scores(terms))
