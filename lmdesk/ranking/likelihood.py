"""Query likelihood, Σ c(w,q)·ln P(w|d), under any smoother.

A document gives every word that it lacks α_d·P(w|C), so the sum is

    Σ over w in q and d of c(w,q)·ln(P(w|d) / (α_d·P(w|C))) + |q|·ln α_d + Σ c(w,q)·ln P(w|C)

which reads only the postings of the query's words, and is still the true log-likelihood.
"""

import math
from collections.abc import Mapping
from dataclasses import fields
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.collection import Collection
from lmdesk.ranking.explanation import Breakdown, Layout, TermScore
from lmdesk.ranking.parameters import AUTO, Value
from lmdesk.ranking.scorer import Scores
from lmdesk.ranking.smoothers import Sizes, Smoother
from lmdesk.store.snapshot import Occurrences


class _Evidence(NamedTuple):
    """What the folder holds of one term."""

    body: Occurrences
    names: Occurrences
    background: float


class QueryLikelihood:
    """With a name weight ν, P(w|d) = (1 − ν)·P(w|body) + ν·(tf in name)/|name|.

    The background and |V| then count names too; otherwise a word that is only in names would be
    impossible in every other document.
    """

    def __init__(
        self, smoother_type: type[Smoother], collection: Collection, values: Mapping[str, Value]
    ) -> None:
        self._snapshot = snapshot = collection.snapshot
        self._by_df = values["background"] == "df"
        name_weight = float(values["name_weight"])
        self._with_names = name_weight > 0
        self.values = dict(values)
        if values.get("mu") == AUTO:
            self.values["mu"] = collection.estimates.mu[str(values["background"])]
        self._constants = {k: v for k, v in self.values.items() if not isinstance(v, str)}
        if smoother_type.has_uniform_background:
            estimates = collection.estimates
            vocabulary = (
                estimates.vocabulary_with_names if self._with_names else estimates.vocabulary
            )
            self._constants["vocabulary"] = vocabulary
        self._smoother = _construct(smoother_type, self._constants)

        body_sizes = snapshot.distinct if self._by_df else snapshot.lengths
        name_sizes = snapshot.name_distinct if self._by_df else snapshot.name_lengths
        self._folder_size = snapshot.total(body_sizes + self._with_names * name_sizes)
        # A name with no words, such as "___", has no model to mix in.
        self._name_weights = name_weight * (snapshot.name_lengths > 0)
        self._body_weights = 1 - self._name_weights
        sizes = Sizes(snapshot.lengths, snapshot.distinct)
        self._alphas = self._body_weights * self._smoother.background_weight(sizes)
        # Where α is 0 the sum above is ∞ − ∞. Any finite α cancels if the document has every word.
        self._unsmoothed = self._alphas == 0
        self._any_unsmoothed = bool(self._unsmoothed.any())
        self._log_alphas = np.log(np.where(self._unsmoothed, 1, self._alphas))

    def score(self, query: Query) -> Scores:
        if self.values.get("compounds") == "true":
            query = query.with_compounds
        gains = np.zeros(self._snapshot.slots)
        held = np.zeros(self._snapshot.slots, np.uint16)
        known = 0
        query_length = folder_score = 0.0
        for term in query.terms:
            evidence = self._evidence(term)
            if evidence is None:
                continue
            documents, tf, name_tf = _side_by_side(evidence.body, evidence.names)
            log_background = math.log(evidence.background)
            gain = _log(self._probability(documents, tf, name_tf, evidence.background))
            gain -= self._log_alphas[documents]
            gain -= log_background
            gains[documents] += term.weight * gain
            held[documents] += 1
            known += 1
            query_length += term.weight
            folder_score += term.weight * log_background

        def scores_of(documents: Integers) -> Floats:
            scores = gains[documents] + query_length * self._log_alphas[documents] + folder_score
            if self._any_unsmoothed:
                scores[self._unsmoothed[documents] & (held[documents] < known)] = -np.inf
            return scores

        return Scores(np.flatnonzero(held != 0), scores_of, partial(self.explain, query))

    def explain(self, query: Query, document: int) -> Breakdown:
        snapshot = self._snapshot
        constants = self._constants | {
            "length": float(snapshot.lengths[document]),
            "distinct": float(snapshot.distinct[document]),
            "name_length": float(snapshot.name_lengths[document]),
        }
        formula = self._smoother.formula
        if self._name_weights[document] > 0:
            formula = (
                f"(1 − {{name_weight}})·[{formula}] + {{name_weight}}·{{name_tf}}/{{name_length}}"
            )
        in_name = ("name_tf",) if self._with_names else ()
        columns = ("weight", "tf", *in_name, "p_ml", "p_background", "p_document")
        layout = Layout(columns, "p_document", formula, "{weight}·{log} {p_document}")
        terms = tuple(self._explain_term(term, document) for term in query.terms)
        return Breakdown(terms, (), constants, layout)

    def _explain_term(self, term: QueryTerm, document: int) -> TermScore:
        evidence = self._evidence(term)
        if evidence is None:
            return TermScore(term.term, term.word, term.weight, 0, 0.0, 0.0, in_folder=False)
        tf, name_tf = evidence.body.count_in(document), evidence.names.count_in(document)
        # The document as it is, and as it would be without the word.
        probabilities = self._probability(
            np.array([document, document]),
            np.array([tf, 0.0]),
            np.array([name_tf, 0.0]),
            evidence.background,
        )
        actual, without = (term.weight * _log(probabilities)).tolist()
        return TermScore(
            term.term,
            term.word,
            term.weight,
            tf=tf,
            p_ml=tf / float(self._snapshot.lengths[document]),
            p_background=evidence.background,
            p_document=float(probabilities[0]),
            contribution=actual,
            gain=0.0 if actual == without else actual - without,
            details={"name_tf": name_tf} if self._with_names else {},
        )

    def _evidence(self, term: QueryTerm) -> _Evidence | None:
        body, names = term.occurrences(self._snapshot, with_names=self._with_names)
        holders = len(body.documents) + len(names.documents)
        if holders == 0:
            return None
        if self._smoother.has_uniform_background:
            return _Evidence(body, names, 1 / self._constants["vocabulary"])
        count = holders if self._by_df else float(body.counts.sum() + names.counts.sum())
        return _Evidence(body, names, count / self._folder_size)

    def _probability(
        self, documents: Integers, tf: Floats, name_tf: Floats | None, background: float
    ) -> Floats:
        snapshot = self._snapshot
        share = self._smoother.share(
            tf, Sizes(snapshot.lengths[documents], snapshot.distinct[documents])
        )
        if self._with_names:
            share *= self._body_weights[documents]
            if name_tf is not None:
                named = np.flatnonzero(name_tf != 0)
                holders = documents[named]
                in_name = name_tf[named] / snapshot.name_lengths[holders]
                share[named] += self._name_weights[holders] * in_name
        return share + self._alphas[documents] * background


def _construct(smoother_type: Any, constants: Mapping[str, float]) -> Smoother:
    # A field takes a final underscore where its key is a Python keyword.
    keys = {field.name: field.name.rstrip("_") for field in fields(smoother_type) if field.init}
    smoother: Smoother = smoother_type(**{name: constants[key] for name, key in keys.items()})
    return smoother


def _side_by_side(body: Occurrences, names: Occurrences) -> tuple[Integers, Floats, Floats | None]:
    """The documents that hold a term anywhere, with its count in the body and in the name."""
    if len(names.documents) == 0:
        return body.documents, body.counts, None
    places = np.searchsorted(body.documents, names.documents)
    name_only = np.append(body.documents, -1)[places] != names.documents
    extra = np.count_nonzero(name_only)
    places[name_only] = np.arange(len(body.documents), len(body.documents) + extra)
    name_tf = np.zeros(len(body.documents) + extra)
    name_tf[places] = names.counts
    documents = np.concatenate([body.documents, names.documents[name_only]])
    return documents, np.concatenate([body.counts, np.zeros(extra)]), name_tf


def _log(values: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.log(values)
