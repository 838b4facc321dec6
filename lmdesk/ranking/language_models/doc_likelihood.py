"""The other way round: the query is smoothed into a model, and that generates the document.

ln P(d|q) = Σ tf·ln P(w|q) favours short documents of common words; less ln P(d|C), it does not.
Every word that the query lacks has α_q·P(w|C), so those words need only their number and, for the
likelihood itself, the document's ln P(d|C).
"""

import math
from collections.abc import Mapping, Sequence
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
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import BACKGROUNDS, FolderCounts
from lmdesk.store.snapshot import Snapshot

_ROUNDING = 1e-14
QUERY_LAYOUT = Layout(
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
_RATIO_LAYOUT = replace(QUERY_LAYOUT, summand="{tf}·{log}({p_query}/{p_background})")


def _measure(snapshot: Snapshot, report: FractionReporter, kind: int) -> dict[str, Array]:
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


class SmoothedQuery:
    """A query's ``counts``, by term, smoothed as a document's would be.

    ``chances`` has P(w|q) for each ``known`` term. Any other word has ``leftover``·P(w|C).
    """

    def __init__(self, likelihood: Likelihood, counts: Mapping[str, float]) -> None:
        self._likelihood, self.known = likelihood, likelihood.known(likelihood.query.terms)
        tf = np.array([counts[term.term] for term, _ in self.known], np.float64)
        self.backgrounds = np.array([evidence.background for _, evidence in self.known])
        self._shares = np.zeros(len(self.known))
        if tf.any():
            sizes = Sizes(tf.sum(keepdims=True), np.array([float(np.count_nonzero(tf))]))
            self._shares = likelihood.model.smoother.share(tf, sizes)
        leftover = 1 - math.fsum(self._shares)
        self.leftover = leftover if leftover > _ROUNDING else 0.0
        self.log_leftover = float(log(np.array([self.leftover]))[0])
        self.chances = self._shares + self.leftover * self.backgrounds

    def breakdown(
        self, document: int, added: Sequence[Floats], rest: Floats, prior_weight: float = 1
    ) -> Breakdown:
        """Given what each known term adds to this document's score, and what its other words do."""
        likelihood, rows = self._likelihood, dict[str, TermScore]()
        for at, (term, evidence) in enumerate(self.known):
            tf, share, lift = evidence.body.count_in(document), float(self._shares[at]), 0.0
            if tf and share:
                lift = math.log(self.chances[at] / self.backgrounds[at]) - self.log_leftover
            rows[term.term] = replace(
                likelihood.row(term, document),
                p_document=None,
                contribution=float(added[at][0]),
                gain=tf * lift,
                details={"p_query": float(self.chances[at]), "query_share": share},
            )
        plain = likelihood.breakdown(
            document,
            [rows.get(t.term) or likelihood.row(t, document) for t in likelihood.query.terms],
            prior_weight,
        )
        others = plain.constants["length"] - sum(row.tf for row in rows.values())
        return Breakdown(
            plain.terms,
            (Extra("its other words", float(rest[0]), {"tf": max(0, others)}), *plain.extras),
            {**plain.constants, "query_leftover": self.leftover},
            QUERY_LAYOUT,
        )


class LikelihoodRatio(QueryLikelihood):
    _folder_logs: Floats | None = None

    def rank(self, likelihood: Likelihood) -> Scores:
        counts = {term.term: term.weight for term in likelihood.query.terms}
        query, folder_logs = SmoothedQuery(likelihood, counts), self._folder_logs
        is_ratio = folder_logs is None
        per_word = log(query.chances / query.backgrounds if is_ratio else query.chances).tolist()

        def parts(documents: Integers) -> tuple[list[Floats], Floats]:
            """What each term adds, and what all other words do."""
            tfs = [counts_at(evidence.body, documents) for _, evidence in query.known]
            others = (likelihood.snapshot.lengths[documents] - sum(tfs)).clip(0)
            rest = times(others, query.log_leftover)
            if folder_logs is not None:
                own = sum(tf * math.log(p) for tf, p in zip(tfs, query.backgrounds, strict=True))
                rest += np.where(others > 0, folder_logs[documents] - own, 0)
            return list(map(times, tfs, per_word)), rest

        def scores_of(documents: Integers) -> Floats:
            terms, rest = parts(documents)
            return sum(terms, rest) + likelihood.prior_of(documents)

        def explain(document: int) -> Breakdown:
            plain = query.breakdown(document, *parts(np.array([document])))
            return replace(plain, layout=_RATIO_LAYOUT) if is_ratio else plain

        return Scores(likelihood.holders(likelihood.query.terms), scores_of, explain)


class DocumentLikelihood(LikelihoodRatio):
    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        super().__init__(collection, values)
        kind = BACKGROUNDS.index(self.model.background.kind)
        cached = collection.caches.get(FOLDER_LIKELIHOOD.of(kind))
        guesses = collection.snapshot.lengths * cached.arrays["per_word"][0]
        self._folder_logs = by_slot(cached, cached.arrays["logs"], guesses)


def times(counts: Floats, logarithm: float) -> Floats:
    """No occurrences add nothing, even of an impossible word."""
    return np.multiply(counts, logarithm, out=np.zeros(len(counts)), where=counts > 0)
