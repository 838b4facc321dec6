"""The other way round: the query is smoothed into a model, and that generates the document.

ln P(d|q) = Σ tf·ln P(w|q) favours short documents of common words; less ln P(d|C), it does not.
Every word that the query lacks has α_q·P(w|C), so those words need only their number and, for the
likelihood itself, the document's ln P(d|C).
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, log
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.derived.cache_rows import by_slot
from lmdesk.ranking.explain.explanation import Breakdown, Extra, Layout, Quantity, TermScore
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood
from lmdesk.ranking.smoothing.smoothers import Sizes
from lmdesk.store.caches import CacheKind, Report
from lmdesk.store.folder_counts import BACKGROUNDS, FolderCounts
from lmdesk.store.snapshot import Snapshot

_ROUNDING = 1e-14
_LAYOUT = Layout(
    ("weight", "tf", "p_background", "p_query"),
    "p_query",
    "{query_share} + {query_leftover}·{p_background}",
    "{tf}·{log} {p_query}",
    {
        "p_query": Quantity("P(w|q)", "The word's probability in the query, after smoothing."),
        "query_share": Quantity("share", "What its count in the query earns under the smoother."),
        "query_leftover": Quantity("α", "The weight that the query leaves for the background."),
        "gain": Quantity("gain", "What the word adds because the query holds it.", True),
    },
)
_RATIO_LAYOUT = replace(_LAYOUT, summand="{tf}·{log}({p_query}/{p_background})")


def _measure(snapshot: Snapshot, report: Report, kind: int) -> dict[str, Array]:
    folder = FolderCounts(snapshot)
    logs = np.log(folder.background(BACKGROUNDS[kind]))
    rows = folder.summed(lambda entries: entries.counts * logs[entries.terms], report)
    return {
        "logs": rows,
        "per_word": np.array([rows.sum() / max(1, snapshot.total(snapshot.lengths))]),
    }


FOLDER_LIKELIHOOD = CacheKind(
    "folder-likelihood", "Measuring how usual each file's words are", _measure, has_rows=True
)


class LikelihoodRatio(QueryLikelihood):
    _folder_logs: Floats | None = None

    def rank(self, likelihood: Likelihood) -> Scores:
        snapshot, known = likelihood.snapshot, likelihood.known(likelihood.query.terms)
        counts = np.array([term.weight for term, _ in known], np.float64)
        backgrounds = np.array([evidence.background for _, evidence in known])
        shares = np.zeros(len(known))
        if counts.any():
            sizes = Sizes(counts.sum(keepdims=True), np.array([float(np.count_nonzero(counts))]))
            shares = likelihood.model.smoother.share(counts, sizes)
        leftover = 1 - math.fsum(shares)
        leftover = leftover if leftover > _ROUNDING else 0.0
        p_query = shares + leftover * backgrounds
        folder_logs, log_leftover = self._folder_logs, float(log(np.array([leftover]))[0])
        is_ratio = folder_logs is None
        per_word = log(p_query / backgrounds if is_ratio else p_query).tolist()

        def parts(documents: Integers) -> tuple[list[Floats], Floats]:
            """What each term adds, and what all other words do."""
            tfs = [counts_at(evidence.body, documents) for _, evidence in known]
            others = (snapshot.lengths[documents] - sum(tfs)).clip(0)
            rest = _times(others, log_leftover)
            if folder_logs is not None:
                own = sum(tf * math.log(p) for tf, p in zip(tfs, backgrounds, strict=True))
                rest += np.where(others > 0, folder_logs[documents] - own, 0)
            return list(map(_times, tfs, per_word)), rest

        def scores_of(documents: Integers) -> Floats:
            terms, rest = parts(documents)
            return sum(terms, rest) + likelihood.prior_of(documents)

        def explain(document: int) -> Breakdown:
            terms, rest = parts(np.array([document]))
            rows: dict[str, TermScore] = {}
            for at, (term, evidence) in enumerate(known):
                tf, lift = evidence.body.count_in(document), 0.0
                if tf and shares[at]:
                    lift = math.log(p_query[at] / backgrounds[at]) - log_leftover
                rows[term.term] = replace(
                    likelihood.row(term, document),
                    p_document=None,
                    contribution=float(terms[at][0]),
                    gain=tf * lift,
                    details={"p_query": float(p_query[at]), "query_share": float(shares[at])},
                )
            plain = likelihood.breakdown(
                document,
                [rows.get(t.term) or likelihood.row(t, document) for t in likelihood.query.terms],
            )
            others = plain.constants["length"] - sum(row.tf for row in rows.values())
            return Breakdown(
                plain.terms,
                (Extra("its other words", float(rest[0]), {"tf": max(0, others)}), *plain.extras),
                {**plain.constants, "query_leftover": leftover},
                _RATIO_LAYOUT if is_ratio else _LAYOUT,
            )

        return Scores(likelihood.holders(likelihood.query.terms), scores_of, explain)


class DocumentLikelihood(LikelihoodRatio):
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        super().__init__(collection, values)
        kind = BACKGROUNDS.index(self.model.background.kind)
        cached = collection.caches.get(FOLDER_LIKELIHOOD.of(kind))
        guesses = collection.snapshot.lengths * cached.arrays["per_word"][0]
        self._folder_logs = by_slot(cached, cached.arrays["logs"], guesses)


def _times(counts: Floats, logarithm: float) -> Floats:
    """No occurrences add nothing, even of an impossible word."""
    return np.multiply(counts, logarithm, out=np.zeros(len(counts)), where=counts > 0)
