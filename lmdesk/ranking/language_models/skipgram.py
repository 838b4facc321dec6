"""Words, pairs in the order typed, and pairs in any order within a window.

This is the sequential dependence model of Metzler and Croft, "A Markov random field model for term
dependencies" (2005). A pair is counted and smoothed as if it were a word.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from lmdesk.query.terms import Expansion, QueryTerm
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Quantity
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood
from lmdesk.ranking.language_models.positions import Positions, counted_by_document
from lmdesk.store.snapshot import NOWHERE

_WEIGHT = Quantity(
    "weight", "The weight of the word, of a quoted pair in order, or of a pair … within the window."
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
        self._positions = positions = Positions(likelihood, [t for p in typed for t in p[:2]], 2)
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
            return replace(plain, notes=(*plain.notes, *self._positions.notes(document)))

        return replace(scores, explain=explain).annotated(weight=_WEIGHT)


class Skipgram(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        pairs = Pairs(likelihood, self.values)
        words = [replace(t, weight=t.weight * pairs.word_weight) for t in likelihood.query.terms]
        return pairs.noted_in(likelihood.scores([*words, *pairs.terms]))
