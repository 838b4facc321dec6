"""Query likelihood, Σ c(w,q)·ln P(w|d), and the base of the models that build on it.

A document gives every word that it lacks α_d·P(w|C), so the sum is

    Σ over w in q and d of c(w,q)·ln(P(w|d) / (α_d·P(w|C))) + |q|·ln α_d + Σ c(w,q)·ln P(w|C)

which reads only the postings of the query's words, and is still the true log-likelihood.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import log, united
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra, TermScore
from lmdesk.ranking.priors.prior import bind_prior
from lmdesk.ranking.smoothing import description
from lmdesk.ranking.smoothing.document_model import DocumentModel, TermEvidence
from lmdesk.ranking.smoothing.gains import Gains
from lmdesk.ranking.smoothing.kinds import SMOOTHINGS
from lmdesk.ranking.smoothing.noise import fitted_noise

# The fit of the noise gives next to no weight to any but the likeliest documents.
_DOCUMENTS_FITTED = 2000
# So many factors of at most 10²⁰ each cannot overflow.
_MOST_MULTIPLIED = 12
_PerDocument = Callable[[Integers], Floats]


class Likelihood:
    """One query before one document model. It looks each term up once, for every pass."""

    def __init__(self, query: Query, gains: Gains, prior: Floats | None) -> None:
        self.query, self._gains = query, gains
        self.model, self.snapshot = gains.model, gains.model.snapshot
        self._prior = prior
        self._evidence: dict[str, TermEvidence | None] = {}

    def evidence(self, term: QueryTerm) -> TermEvidence | None:
        if term.term not in self._evidence:
            self._evidence[term.term] = self.model.evidence(term)
        return self._evidence[term.term]

    def known(self, terms: Iterable[QueryTerm]) -> list[tuple[QueryTerm, TermEvidence]]:
        """The terms that some document holds."""
        return [(term, found) for term in terms if (found := self.evidence(term)) is not None]

    @property
    def length(self) -> float:
        """|q|, without the words that no document holds."""
        return sum(term.weight for term, _ in self.known(self.query.terms))

    def holders(self, terms: Iterable[QueryTerm]) -> Integers:
        """The documents that hold any of the terms, or are lent it."""
        parts = []
        for _, (body, names, counts, _) in self.known(terms):
            parts += [body.documents, names.documents]
            if counts is not body:
                parts.append(counts.documents)
        return united(self.snapshot, parts)

    def prior_of(self, documents: Integers) -> Floats:
        return np.zeros(len(documents)) if self._prior is None else self._prior[documents]

    def scores(self, terms: Sequence[QueryTerm], prior_weight: float = 1) -> Scores:
        """Σ weight·ln P(w|d) + ``prior_weight``·ln P(d), for the query's terms or any others."""
        model = self.model
        weighed = [pair for pair in self.known(terms) if pair[0].weight > 0]
        length = sum(term.weight for term, _ in weighed)
        folder_score = sum(term.weight * math.log(found.background) for term, found in weighed)
        is_plain = all(term.weight == 1 for term in terms) and len(terms) <= _MOST_MULTIPLIED
        if is_plain and self._gains.has_tame_factors and self._prior is None:
            retrieved, gains_of, roughly = self._multiplied([found for _, found in weighed])
        else:
            gains = np.zeros(self.snapshot.slots)
            for term, evidence in weighed:
                for holders, gain in self._gains.logarithms(evidence):
                    np.add.at(gains, holders, term.weight * gain)
            retrieved, gains_of, roughly = self.holders(terms), gains.take, None

        def scores_of(documents: Integers) -> Floats:
            scores = self._gains.log_alphas.take(documents)
            scores *= length
            scores += gains_of(documents)
            scores += folder_score
            if self._gains.has_unsmoothed:
                for _, evidence in weighed:
                    scores[model.probabilities(evidence, documents) == 0] = -np.inf
            if self._prior is not None:
                scores += prior_weight * self._prior[documents]
            return scores

        def explain(document: int) -> Breakdown:
            rows = [self.row(term, document) for term in terms]
            return self.breakdown(document, rows, prior_weight)

        return Scores(retrieved, scores_of, explain, roughly=roughly)

    def _multiplied(
        self, words: Sequence[TermEvidence]
    ) -> tuple[Integers, _PerDocument, _PerDocument | None]:
        """Logarithms would be a fifth of a search's time, and only the best hits need one."""
        alphas = self._gains.alphas_to_the(len(words))
        product = alphas.copy()
        for evidence in words:
            for holders, factors in self._gains.factors(evidence):
                np.multiply.at(product, holders, factors)
        return (
            (product > alphas).nonzero()[0],
            lambda documents: np.log(product.take(documents) / alphas.take(documents)),
            product.take,
        )

    def row(self, term: QueryTerm, document: int) -> TermScore:
        evidence, model = self.evidence(term), self.model
        is_added = term.term not in [own.term for own in self.query.terms]
        row = TermScore(term.term, term.word, term.weight, 0, 0.0, 0.0, is_added=is_added)
        if evidence is None:
            return replace(row, in_folder=False)
        tf = evidence.body.count_in(document)
        row = replace(
            row,
            tf=tf,
            p_ml=tf / max(1, float(self.snapshot.lengths[document])),
            p_background=evidence.background,
            details=description.details_of(model, evidence, document),
        )
        probability = float(model.probabilities(evidence, np.array([document]))[0])
        return with_probability(row, probability, self.floor(evidence, document))

    def floor(self, evidence: TermEvidence, document: int) -> float:
        """The term's probability if the document had no evidence of it."""
        leftover = float(self.model.leftovers[document]) * evidence.background
        return (1 - float(self.model.name_weights[document])) * leftover

    def breakdown(
        self, document: int, rows: Sequence[TermScore], prior_weight: float = 1
    ) -> Breakdown:
        model, extras = self.model, []
        if self._prior is not None:
            label = f"prior: {model.values['prior']}"
            extras.append(Extra(label, prior_weight * float(self._prior[document])))
        words = {term.word: evidence for term, evidence in self.known(self.query.terms)}
        return Breakdown(
            tuple(rows),
            tuple(extras),
            description.constants_of(model, document),
            description.layout_of(model, document),
            notes=tuple(description.lender_notes(model, words, document)),
        )

    def fit_noise(self) -> dict[str, Value]:
        known = [pair for pair in self.known(self.query.terms) if pair[0].weight > 0]
        if not known:
            return {}
        live = np.flatnonzero(self.snapshot.live)
        scores = self.scores(self.query.terms, prior_weight=0).of(live)
        documents = live[rank_order(self.snapshot, live, scores, _DOCUMENTS_FITTED)]
        noise = fitted_noise(
            np.array([self.model.probabilities(evidence, documents) for _, evidence in known]),
            np.array([evidence.background for _, evidence in known]),
            np.array([term.weight for term, _ in known], np.float64),
        )
        self.model = self.model.with_noise(noise)
        self._gains = Gains(self.model)
        return {"noise": noise}


class QueryLikelihood:
    """The scorer of query likelihood.

    ``smoothing`` serves a model that has no such key. Other models replace ``rank``.
    """

    def __init__(
        self, collection: Collection, values: Mapping[str, Value], smoothing: str = ""
    ) -> None:
        self.collection = collection
        kind = SMOOTHINGS[smoothing or str(values["smoothing"])]
        self.model = DocumentModel(collection, kind, values)
        self._gains = Gains(self.model)
        self.values = self.model.values
        self._log_prior = bind_prior(collection, values)

    def score(self, query: Query) -> Scores:
        likelihood = Likelihood(query, self._gains, self._log_prior())
        if self.values.get("noise") != AUTO:
            return self.rank(likelihood)
        fitted = likelihood.fit_noise()
        return replace(self.rank(likelihood), fitted=fitted)

    def rank(self, likelihood: Likelihood) -> Scores:
        return likelihood.scores(likelihood.query.terms)

    def number(self, key: str) -> float:
        return float(self.values[key])


def with_probability(row: TermScore, probability: float, without: float) -> TermScore:
    """The row for this P(w|d), which would be ``without`` if nothing spoke for the term."""
    actual, least = weighted_logs(row.weight, np.array([probability, without])).tolist()
    is_level = actual == least or math.isclose(probability, without, rel_tol=1e-12)
    gain = 0.0 if is_level else actual - least
    return replace(row, p_document=probability, contribution=actual, gain=gain)


def weighted_logs(weight: float, probabilities: Floats) -> Floats:
    """A word of no weight counts for nothing, even where it is impossible."""
    return weight * log(probabilities) if weight else np.zeros(len(probabilities))
