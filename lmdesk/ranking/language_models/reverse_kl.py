"""KL divergence the other way round: −KL(d‖q) = Σ P(w|d)·ln(P(w|q)/P(w|d)), over all words.

Query and document swap parts. The document is taken as it stands, tf/|d|, and the query is
smoothed, since it must now account for every word of the document. The words that it lacks have
α_q·P(w|C), so their sum follows from the document's divergence from the folder, which is cached.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Array, Floats, Integers
from lmdesk.errors import UsageError
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at
from lmdesk.ranking.base.parameters import Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.derived.cache_rows import by_slot, typical
from lmdesk.ranking.explain.explanation import Breakdown, Quantity
from lmdesk.ranking.language_models.doc_likelihood import QUERY_LAYOUT, SmoothedQuery, times
from lmdesk.ranking.language_models.kl import query_model
from lmdesk.ranking.language_models.likelihood import Likelihood, QueryLikelihood
from lmdesk.ranking.smoothing.kinds import SMOOTHINGS
from lmdesk.reporting import FractionReporter
from lmdesk.store.caches import CacheKind
from lmdesk.store.folder_counts import BACKGROUNDS, Entries, FolderCounts
from lmdesk.store.snapshot import Snapshot

_LAYOUT = replace(
    QUERY_LAYOUT,
    columns=("tf", "p_ml", "p_background", "p_query"),
    summand="{p_ml}·{log}({p_query}/{p_ml})",
    quantities={
        **QUERY_LAYOUT.quantities,
        "p_ml": Quantity("P(w|d)", "The word's share of this document, tf/|d|, not smoothed."),
    },
)
_NOTE = (
    "The score is −KL(d‖q), a sum over the document's words and not the query's. Those that the "
    "query lacks cost least in a document that is like the folder as a whole, whatever was asked."
)


def _measure(snapshot: Snapshot, report: FractionReporter, kind: int) -> dict[str, Array]:
    folder = FolderCounts(snapshot)
    background = folder.background(BACKGROUNDS[kind])

    def parts(entries: Entries) -> Floats:
        shares = entries.counts / snapshot.lengths[entries.documents]
        return _divergence(shares, background[entries.terms])

    return {"divergences": folder.summed(parts, report)}


DIVERGENCES = CacheKind(
    "divergences", "Measuring how far each file is from the folder", _measure, has_rows=True
)


class ReverseKl(QueryLikelihood):
    """A document with no words has no model, and so comes last."""

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        if SMOOTHINGS[str(values["smoothing"])].borrows:
            raise UsageError(
                "reverse=true smooths the query, which has no neighbours; choose another smoothing."
            )
        super().__init__(collection, values)
        cached = collection.caches.get(
            DIVERGENCES.of(BACKGROUNDS.index(self.model.background.kind))
        )
        rows = cached.arrays["divergences"]
        guesses = np.full(collection.snapshot.slots, typical(rows, 0))
        self._from_folder = by_slot(cached, rows, guesses)

    def rank(self, likelihood: Likelihood) -> Scores:
        terms, notes = query_model(self.collection, likelihood, self.number("query_mu"))
        counts = {term.term: term.weight * likelihood.length for term in terms}
        query, prior_weight = SmoothedQuery(likelihood, counts), 1 / (likelihood.length or 1)

        def parts(documents: Integers) -> tuple[list[Floats], Floats]:
            """What each term adds, and what all other words do."""
            lengths = likelihood.snapshot.lengths[documents]
            tfs = [counts_at(evidence.body, documents) for _, evidence in query.known]
            others, divisors = (lengths - sum(tfs)).clip(0), lengths.clip(1)
            rest = times(others / divisors, query.log_leftover) - self._from_folder[documents]
            added = []
            for tf, background, p_query in zip(tfs, query.backgrounds, query.chances, strict=True):
                added.append(0 - _divergence(tf / divisors, p_query))
                rest += _divergence(tf / divisors, background)
            return added, np.select([lengths == 0, others == 0], [-np.inf, 0], rest)

        def scores_of(documents: Integers) -> Floats:
            added, rest = parts(documents)
            return sum(added, rest) + prior_weight * likelihood.prior_of(documents)

        def explain(document: int) -> Breakdown:
            added, rest = parts(np.array([document]))
            plain = query.breakdown(document, added, rest, prior_weight)
            length = max(1, plain.constants["length"])
            # A word that the document lacks has no summand, where the formula would read 0·ln ∞.
            rows = [
                replace(row, gain=row.gain / length, p_ml=row.p_ml or None) for row in plain.terms
            ]
            return replace(plain, terms=tuple(rows), layout=_LAYOUT, notes=(_NOTE, *notes))

        return Scores(likelihood.holders(likelihood.query.terms), scores_of, explain)


def _divergence(shares: Floats, against: Floats | float) -> Floats:
    """share·ln(share/against), which is 0 for a share of 0."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(shares > 0, shares * np.log(shares / against), 0.0)
