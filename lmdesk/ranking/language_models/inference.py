"""An inference network, whose term beliefs are the document model's probabilities.

Turtle and Croft (1991), as in Metzler and Croft, "Combining the language model and inference
network approaches to retrieval" (2004). With weights w, AND is Π bʷ, OR is 1 − Π (1 − b)ʷ and NOT
is 1 − b. Words side by side are an AND whose weights add up to one. The score is ln(belief).
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Clause
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Quantity
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood, weighted_logs

_QUANTITIES = {
    "weight": Quantity(
        "weight", "The power to which the belief is raised; 0 for a word that is only in a clause."
    ),
    "p_document": Quantity("P(w|d)", "The belief in the word or the clause, given this document."),
}


class InferenceNetwork(QueryLikelihood):
    def rank(self, likelihood: Likelihood) -> Scores:
        """The top of the network is a product, so its logarithm has a row for each factor."""
        query, tree = likelihood.query, _known_part(likelihood, likelihood.query.tree)
        powers: dict[str, float] = defaultdict(float)
        clauses = []
        for factor, power in _factors(tree, 1) if tree else ():
            if factor.term is None:
                clauses.append((factor, power))
            else:
                powers[factor.term.term] += power
        terms = [replace(term, weight=powers[term.term]) for term in query.terms]
        words = likelihood.scores(terms, 1 / (likelihood.length or 1))

        def scores_of(documents: Integers) -> Floats:
            scores = words.of(documents)
            for clause, power in clauses:
                scores += weighted_logs(power, _belief(likelihood, clause, documents))
            return scores

        def explain(document: int) -> Breakdown:
            plain, extras = words.explain(document), []
            for clause, power in clauses:
                belief = _belief(likelihood, clause, np.array([document]))
                details = {"weight": power, "p_document": float(belief[0])}
                extras.append(
                    Extra(_label(clause), float(weighted_logs(power, belief)[0]), details)
                )
            return replace(plain, extras=(*extras, *plain.extras))

        return Scores(words.retrieved, scores_of, explain).annotated((), **_QUANTITIES)


def _known_part(likelihood: Likelihood, clause: Clause) -> Clause | None:
    """Without the words that no document holds. A piece of free text joins the words beside it."""
    if clause.term is not None:
        return clause if likelihood.evidence(clause.term) is not None else None
    members: list[Clause] = []
    for member in filter(None, (_known_part(likelihood, one) for one in clause.members)):
        if clause.operator == member.operator == "free":
            members += [one._replace(weight=one.weight * member.weight) for one in member.members]
        else:
            members.append(member)
    return clause._replace(members=tuple(members)) if members else None


def _factors(clause: Clause, power: float) -> Iterator[tuple[Clause, float]]:
    if clause.operator not in ("free", "and"):
        yield clause, power
        return
    total = sum(member.weight for member in clause.members) if clause.operator == "free" else 1
    for member in clause.members:
        yield from _factors(member, power * member.weight / (total or 1))


def _belief(likelihood: Likelihood, clause: Clause, documents: Integers) -> Floats:
    if clause.term is not None:
        ((_, evidence),) = likelihood.known([clause.term])
        return likelihood.model.probabilities(evidence, documents).clip(0, 1)
    logs = np.zeros(len(documents))
    if clause.operator in ("free", "and"):
        for factor, power in _factors(clause, 1):
            logs += weighted_logs(power, _belief(likelihood, factor, documents))
        return np.exp(logs)
    # Beliefs are tiny, so 1 − b is kept as a logarithm.
    with np.errstate(divide="ignore"):
        for member in filter(lambda one: one.weight > 0, clause.members):
            logs += member.weight * np.log1p(-_belief(likelihood, member, documents))
    return np.exp(logs) if clause.operator == "not" else -np.expm1(logs)


def _label(clause: Clause) -> str:
    if clause.term is not None:
        return clause.term.word
    parts = [
        f"({label})" if " " in (label := _label(member)) and clause.operator != "free" else label
        for member in clause.members
    ]
    if clause.operator == "not":
        return f"NOT {parts[0]}"
    return (" " if clause.operator == "free" else f" {clause.operator.upper()} ").join(parts)
