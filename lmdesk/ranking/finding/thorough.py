"""``thorough``: ``auto``, with counts lent by similar documents and words learned from its hits."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.query.terms import Query, QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import in_bodies, united
from lmdesk.ranking.base.order import rank_order
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.base.scorer import Scores
from lmdesk.ranking.explain.explanation import Quantity
from lmdesk.ranking.feedback.sources import (
    Sources,
    best_terms,
    content_terms,
    feedback_sources,
    new_term,
    unstruck,
)
from lmdesk.ranking.finding.auto import Automatic
from lmdesk.ranking.finding.scoring import Scoring
from lmdesk.ranking.finding.urn import urn_mass
from lmdesk.ranking.smoothing.neighbours import neighbourhood_of

_WEIGHT = Quantity("weight", "The word's weight in the query, with what the feedback adds to it.")
# Its neighbours smooth a document already, so it needs less of the folder than under auto.
_MASSES = 1.25
# Each takes a look-up.
_CANDIDATES = 150
# A word that more of the folder holds tells little, unless the folder is too small to say so.
_COMMON_SHARE, _FEW_HOLDERS = 0.15, 6
# The hits without any typed word are about as many as those with one, within these bounds.
_FEWEST_OTHERS, _MOST_OTHERS = 3, 50
# How sharply the best hits outweigh the next, for each word of the query.
_SHARPNESS = 2.0
# A longer document has several subjects. Its words are no sure guide, and it repeats any word.
_ONE_SUBJECT_WORDS = 300


class Thorough(Automatic):
    """The scorer of ``thorough``. The weights of all its words add up to the query's length."""

    def __init__(self, collection: Collection, values: Mapping[str, Value]) -> None:
        own = float(values["own"])
        neighbourhood = neighbourhood_of(collection, int(values["k"]), own) if own < 1 else None
        if values["mu"] == AUTO:
            values = {**values, "mu": _MASSES * urn_mass(collection.snapshot)}
        super().__init__(collection, values, neighbourhood)
        lengths = collection.snapshot.lengths[collection.snapshot.live]
        self._topical_power = float(values["topical"]) * _on_one_subject(lengths)

    def score(self, query: Query) -> Scores:
        query = self.reading(query)
        terms = self._topical(self.terms_of(query))
        first = self.scoring(query, terms)
        length = sum(word.term.weight for word in first.words)
        plain = self.scores(first, first.holders)
        sources = feedback_sources(self.collection, query, plain, int(self.values["docs"]))
        original = float(self.values["original_marked" if sources.scores is None else "original"])
        if sources.scores is not None:
            lengths = self.collection.snapshot.lengths[sources.documents]
            original = 1 - (1 - original) * _on_one_subject(lengths)
        learned = self._learned(sources, length, {term.term for term in terms})
        if not learned or original == 1:
            return self.scores(first, _retrieved(first)).annotated(weight=_WEIGHT)
        share = (1 - original) * length / sum(learned.values())
        mixed = [
            replace(t, weight=original * t.weight + share * learned.pop(t.term, 0)) for t in terms
        ]
        snapshot = self.collection.snapshot
        added = tuple(new_term(snapshot, stem, share * merit) for stem, merit in learned.items())
        # Compounds come last, so that each word has the colour that highlights it in the text.
        words = len(query.terms)
        second = self.scoring(query, [*mixed[:words], *added, *mixed[words:]])
        scores = replace(self.scores(second, _retrieved(second)), added_terms=added)
        return scores.annotated([sources.note], weight=_WEIGHT)

    def _topical(self, terms: Sequence[QueryTerm]) -> list[QueryTerm]:
        """A word that documents repeat once they use it says what they are about.

        Kwok, "A new method of weighting query terms for ad-hoc retrieval" (1996).
        """
        counts = [in_bodies(self.collection.snapshot, term).counts for term in terms]
        repeats = np.array([one.mean() if len(one) else 1 for one in counts])
        weights = np.array([term.weight for term in terms], np.float64)
        merits = weights * repeats**self._topical_power
        merits *= weights.sum() / (merits.sum() or 1)
        return [replace(t, weight=one) for t, one in zip(terms, merits.tolist(), strict=True)]

    def _learned(self, sources: Sources, length: float, own: set[str]) -> dict[str, float]:
        """The terms that most set the sources apart from the folder, with their shares of them."""
        snapshot = self.collection.snapshot
        weights = np.ones(len(sources.documents))
        if sources.scores is not None:
            behind = sources.scores - sources.scores.max(initial=-np.inf)
            weights = np.exp(behind * _SHARPNESS / math.sqrt(length or 1))
        weights /= weights.sum() * snapshot.lengths[sources.documents]
        shares: dict[str, float] = defaultdict(float)
        holders: Counter[str] = Counter()
        for document, weight in zip(sources.documents.tolist(), weights.tolist(), strict=True):
            for term, tf in content_terms(self.collection, document).items():
                shares[term] += weight * tf
                holders[term] += 1
        if sources.scores is not None:
            # Or a short first hit would add its own words, and so vouch for itself.
            shares = {term: share for term, share in shares.items() if holders[term] > 1}
        merits, size = {}, snapshot.total(snapshot.lengths)
        most = max(_FEW_HOLDERS, _COMMON_SHARE * snapshot.document_count)
        for term in best_terms(shares, _CANDIDATES):
            documents, counts = snapshot.occurrences(term, with_names=False)[0]
            if len(documents) <= most or term in own:
                merits[term] = shares[term] * math.log(shares[term] * size / counts.sum())
        best = best_terms(merits, int(self.values["terms"]))
        kept = {*own, *unstruck(self.collection, self.values, best)}
        return {term: shares[term] for term in best if term in kept}


def _on_one_subject(lengths: Floats) -> float:
    """1 for documents as short as abstracts, and less for longer ones."""
    return min(1, _ONE_SUBJECT_WORDS * len(lengths) / max(1, float(lengths.sum())))


def _retrieved(scoring: Scoring) -> Integers:
    """Those that hold a typed word, and the best of the others."""
    snapshot, query = scoring.urn.snapshot, scoring.query
    is_other = snapshot.flags(united(snapshot, (word.documents for word in scoring.words)))
    is_other[scoring.holders] = False
    others = np.flatnonzero(is_other if query.allowed is None else is_other & query.allowed)
    most = min(max(len(scoring.holders), _FEWEST_OTHERS), _MOST_OTHERS)
    best = others[rank_order(snapshot, others, scoring.scores[others], most)]
    return np.union1d(scoring.holders, best)
