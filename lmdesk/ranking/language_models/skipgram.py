"""Words, pairs in the order typed, and pairs or triples in any order within a window.

This is the sequential dependence model of Metzler and Croft, "A Markov random field model for term
dependencies" (2005). A pair or a triple is counted and smoothed as if it were a word.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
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


class _Groups:
    """The terms that stand for several words each, by their names."""

    def __init__(self) -> None:
        self.terms: dict[str, QueryTerm] = {}

    def add(
        self, form: str, words: Sequence[QueryTerm], weight: float, find: Callable[[], Integers]
    ) -> None:
        """One that was typed again weighs more. One with no positions to ``find`` is left out."""
        name = form.format(*(word.term for word in words))
        if name in self.terms:
            self.terms[name] = replace(self.terms[name], weight=self.terms[name].weight + weight)
        elif len(positions := find()):
            typed = form.format(*(word.word for word in words))
            where = Expansion(counted_by_document(positions), NOWHERE)
            self.terms[name] = QueryTerm(name, typed, weight, where)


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
        groups = _Groups()
        for first, second, gap in typed:
            for form, weight, span in (
                ('"{} {}"', adjacent, (1, gap)),
                ("{} … {}", nearby, (-reach, reach)),
            ):
                if weight:
                    find = partial(positions.followed, positions.of(first.term), second.term, *span)
                    groups.add(form, (first, second), weight, find)
        self.terms = list(groups.terms.values())

    def noted_in(self, scores: Scores) -> Scores:
        def explain(document: int) -> Breakdown:
            plain = scores.explain(document)
            return replace(plain, notes=(*plain.notes, *self.positions.notes(document)))

        return replace(scores, explain=explain).annotated(weight=_WEIGHT)


def _triples(query: Query, positions: Positions, weight: float, window: int) -> list[QueryTerm]:
    """A term for each three different words in a row that some document holds within a window."""
    scored, groups = {term.term: term for term in query.terms}, _Groups()
    for sequence in query.sequences:
        typed = [stem for stem in sequence if stem in scored]
        for stems in zip(typed, typed[1:], typed[2:], strict=False):
            if len(set(stems)) == 3:
                find = partial(_together, positions, stems, window)
                groups.add("{} … {} … {}", [scored[stem] for stem in stems], weight, find)
    return list(groups.terms.values())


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
        query, nearby = likelihood.query, self.number("nearby")
        pairs = Pairs(likelihood, self.values)
        terms = [replace(term, weight=term.weight * pairs.word_weight) for term in query.terms]
        terms += pairs.terms
        if self.number("n") == 3 and nearby:
            terms += _triples(query, pairs.positions, nearby, int(self.number("window")))
        return pairs.noted_in(likelihood.scores(terms))
