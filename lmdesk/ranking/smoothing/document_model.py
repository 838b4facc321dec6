"""P(w|d) for every document of a snapshot, under one kind of smoothing."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any, NamedTuple, Self

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, united
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.derived.cache_rows import by_slot, typical
from lmdesk.ranking.smoothing.background import Background
from lmdesk.ranking.smoothing.kinds import Smoothing
from lmdesk.ranking.smoothing.neighbours import neighbourhood_of
from lmdesk.ranking.smoothing.seen_mass import SEEN_MASS
from lmdesk.ranking.smoothing.smoothers import Sizes, Smoother
from lmdesk.store.folder_counts import BACKGROUNDS
from lmdesk.store.snapshot import Occurrences

# Far less than any one word's share of the background, and far more than a rounding error.
_NO_MASS = 1e-11


class TermEvidence(NamedTuple):
    """What the folder holds of one term. ``counts`` are the body's, with any that are borrowed."""

    body: Occurrences
    names: Occurrences
    counts: Occurrences
    background: float


class DocumentModel:
    """A smoothed model of each document, which gives a word that it lacks ``alphas[d]``·P(w|C).

    With a name weight ν, P(w|d) = (1 − ν)·P(w|body) + ν·(tf in name)/|name|. ``noise=auto`` stands
    at 0 until ``with_noise`` sets it for a query.
    """

    def __init__(
        self, collection: Collection, smoothing: Smoothing, values: Mapping[str, Value]
    ) -> None:
        self.snapshot = snapshot = collection.snapshot
        self._type = smoothing.smoother
        name_weight = float(values.get("name_weight", 0))
        self.with_names = name_weight > 0
        self.values = dict(values)
        if values.get("mu") == AUTO:
            self.values["mu"] = collection.estimates.mu[str(values["background"])]
        self.constants = {k: v for k, v in self.values.items() if not isinstance(v, str)}
        if values.get("noise") == AUTO:
            self.constants["noise"] = 0.0
        kind = "uniform" if self._type.has_uniform_background else str(values["background"])
        self.background = Background(collection, kind, with_names=self.with_names)
        if kind == "uniform":
            self.constants["vocabulary"] = self.background.size
        # A name with no words, such as "___", has no model to mix in.
        self.name_weights = name_weight * (snapshot.name_lengths > 0)

        self.sizes = Sizes(snapshot.lengths.clip(1), snapshot.distinct.clip(1))
        self.neighbourhood = None
        if smoothing.borrows:
            self.neighbourhood = neighbourhood_of(
                collection, int(values["k"]), float(values["own"])
            )
            self.sizes = self.sizes._replace(
                length=np.where(snapshot.lengths > 0, self.neighbourhood.lengths, 1)
            )
        self._table: Mapping[str, Any] = {}
        if smoothing.fitted_by is not None:
            cached = collection.caches.get(smoothing.fitted_by(values))
            self._table = cached.arrays
            guesses = snapshot.distinct * cached.arrays["discounts"][1]
            self.sizes = self.sizes._replace(freed=by_slot(cached, cached.arrays["freed"], guesses))
        self.backs_off: Flags | None = None
        self._unseen_mass: Floats | float = 1.0
        if values.get("backoff") == "true":
            self._prepare_backoff(collection)
        self._weigh()

    def with_noise(self, noise: float) -> Self:
        changed = copy.copy(self)
        changed.constants = self.constants | {"noise": noise}
        changed._weigh()
        return changed

    def evidence(self, term: QueryTerm) -> TermEvidence | None:
        """``None`` if no document holds the term."""
        body, names = term.occurrences(self.snapshot, with_names=self.with_names)
        if len(body.documents) + len(names.documents) == 0:
            return None
        counts = body if self.neighbourhood is None else self.neighbourhood.mixed(body)
        return TermEvidence(body, names, counts, self.background.probability(body, names))

    def shares(self, tf: Floats, documents: Integers) -> Floats:
        """What these counts earn in the bodies of these documents."""
        sizes = Sizes(self.sizes.length[documents], self.sizes.distinct[documents])
        return self.smoother.share(tf, sizes)

    def probabilities(self, evidence: TermEvidence, documents: Integers) -> Floats:
        tf = counts_at(evidence.counts, documents)
        fallback = self.leftovers[documents] * evidence.background
        if self.backs_off is not None:
            fallback[(tf > 0) & self.backs_off[documents]] = 0
        in_body = self.shares(tf, documents) + fallback
        if not self.with_names:
            return in_body
        in_name = counts_at(evidence.names, documents) * self.name_shares[documents]
        mixed: Floats = (1 - self.name_weights[documents]) * in_body + in_name
        return mixed

    def mixture(self, parts: Iterable[tuple[float, TermEvidence]]) -> Floats:
        """Σ weight·P(w|d) in every document, from the postings of the words alone."""
        total, background = np.zeros(self.snapshot.slots), 0.0
        for weight, evidence in parts:
            documents = self.touched(evidence)
            floors = self.alphas[documents] * evidence.background
            total[documents] += weight * (self.probabilities(evidence, documents) - floors)
            background += weight * evidence.background
        # Under back-off a word may have less than its floor, and rounding less than nothing.
        return np.maximum(total + background * self.alphas, 0)

    def touched(self, evidence: TermEvidence) -> Integers:
        """The documents that hold the term, or are lent it."""
        body, names, counts, _ = evidence
        if counts is body and len(names.documents) == 0:
            return body.documents
        return united(self.snapshot, [body.documents, names.documents, counts.documents])

    def _prepare_backoff(self, collection: Collection) -> None:
        """Zhai and Lafferty (2004), after Katz. With no unseen word, there is no backing off."""
        kind = BACKGROUNDS.index(self.background.kind)
        cached = collection.caches.get(SEEN_MASS.of(kind, int(self.with_names)))
        seen = cached.arrays["mass"]
        unseen = 1 - by_slot(cached, seen, np.full(self.snapshot.slots, typical(seen, 0)))
        self.backs_off = unseen > _NO_MASS
        self._unseen_mass = np.where(self.backs_off, unseen, 1)

    def _weigh(self) -> None:
        self.smoother = _construct(self._type, {**self._table, **self.constants})
        self.leftovers = self.smoother.background_weight(self.sizes) / self._unseen_mass
        # A file without a text has nothing but the background.
        self.leftovers[self.snapshot.lengths == 0] = 1
        self.alphas = (1 - self.name_weights) * self.leftovers
        self.name_shares = self.name_weights / self.snapshot.name_lengths.clip(1)


def _construct(smoother_type: Any, constants: Mapping[str, Any]) -> Smoother:
    # A field takes a final underscore where its key is a Python keyword.
    keys = {field.name: field.name.rstrip("_") for field in fields(smoother_type) if field.init}
    smoother: Smoother = smoother_type(**{name: constants[key] for name, key in keys.items()})
    return smoother
