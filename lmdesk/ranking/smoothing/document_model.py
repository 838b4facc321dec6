"""P(w|d) for every document of a snapshot, under one kind of smoothing."""

import copy
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple, Self

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.query.terms import QueryTerm
from lmdesk.ranking.base.collection import Collection
from lmdesk.ranking.base.counts import counts_at, log, united
from lmdesk.ranking.base.parameters import AUTO, Value
from lmdesk.ranking.derived.folder_counts import BACKGROUNDS, by_slot, typical
from lmdesk.ranking.smoothing.kinds import Smoothing
from lmdesk.ranking.smoothing.neighbours import neighbourhood_of
from lmdesk.ranking.smoothing.seen_mass import SEEN_MASS
from lmdesk.ranking.smoothing.smoothers import Sizes, Smoother
from lmdesk.store.snapshot import Occurrences

# Far less than any one word's share of the background, and far more than a rounding error.
_NO_MASS = 1e-11
_TAME = 1e-10


class TermEvidence(NamedTuple):
    """What the folder holds of one term. ``counts`` are the body's, with any that are borrowed."""

    body: Occurrences
    names: Occurrences
    counts: Occurrences
    background: float


class DocumentModel:
    """A document gives each word that it has no evidence of ``alphas[d]``·P(w|C).

    With a name weight ν, P(w|d) = (1 − ν)·P(w|body) + ν·(tf in name)/|name|. The background and
    |V| then count names too; otherwise a word that is only in names would be impossible in every
    other document. ``noise=auto`` stands at 0 until ``with_noise`` sets it for a query.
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
        self.background_kind = str(values["background"])
        if self._type.has_uniform_background:
            self.background_kind, estimates = "uniform", collection.estimates
            self.constants["vocabulary"] = (
                estimates.vocabulary_with_names if self.with_names else estimates.vocabulary
            )
        by_df = self.background_kind == "df"
        body_sizes = snapshot.distinct if by_df else snapshot.lengths
        name_sizes = snapshot.name_distinct if by_df else snapshot.name_lengths
        self._folder_size = snapshot.total(body_sizes + self.with_names * name_sizes)
        # A name with no words, such as "___", has no model to mix in.
        self.name_weights = name_weight * (snapshot.name_lengths > 0)

        self.sizes = Sizes(snapshot.lengths, snapshot.distinct)
        self.neighbourhood = None
        if smoothing.borrows:
            self.neighbourhood = neighbourhood_of(
                collection, int(values["k"]), float(values["own"])
            )
            self.sizes = self.sizes._replace(length=self.neighbourhood.lengths)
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
        holders = len(body.documents) + len(names.documents)
        if holders == 0:
            return None
        if self.background_kind == "uniform":
            background = 1 / self.constants["vocabulary"]
        elif self.background_kind == "df":
            background = holders / self._folder_size
        else:
            background = float(body.counts.sum() + names.counts.sum()) / self._folder_size
        counts = body if self.neighbourhood is None else self.neighbourhood.mixed(body)
        return TermEvidence(body, names, counts, background)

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
        in_name = counts_at(evidence.names, documents) * self._name_shares[documents]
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

    def gains(self, evidence: TermEvidence) -> Iterator[tuple[Integers, Floats]]:
        """ln P(w|d) − ln α_d − ln P(w|C) wherever it may not be 0, in parts that add up."""
        if self._odds is None:
            documents = self.touched(evidence)
            logs = log(self.probabilities(evidence, documents))
            yield documents, logs - self.log_alphas[documents] - math.log(evidence.background)
        else:
            yield from ((part, np.log(factors)) for part, factors in self.factors(evidence))

    def factors(self, evidence: TermEvidence) -> Iterator[tuple[Integers, Floats]]:
        """P(w|d) / (α_d·P(w|C)) wherever it is not 1, in parts that multiply.

        Only where a word's share is proportional to its count.
        """
        assert self._odds is not None
        (documents, tf), names = evidence.counts, evidence.names
        ratios = self._odds.take(documents)
        ratios *= tf
        ratios *= 1 / evidence.background
        ratios += 1
        yield documents, ratios
        if len(named := names.documents):
            in_name = names.counts * self._name_shares[named]
            in_name /= self.alphas[named] * evidence.background
            in_name /= np.maximum(counts_at(Occurrences(documents, ratios), named), 1)
            yield named, in_name + 1

    def alphas_to_the(self, power: int) -> Floats:
        if power not in self._powers:
            self._powers[power] = self.alphas**power
        return self._powers[power]

    def _prepare_backoff(self, collection: Collection) -> None:
        """Zhai and Lafferty (2004), after Katz. With no unseen word, there is no backing off."""
        kind = BACKGROUNDS.index(self.background_kind)
        cached = collection.caches.get(SEEN_MASS.of(kind, int(self.with_names)))
        seen = cached.arrays["mass"]
        unseen = 1 - by_slot(cached, seen, np.full(self.snapshot.slots, typical(seen, 0)))
        self.backs_off = unseen > _NO_MASS
        self._unseen_mass = np.where(self.backs_off, unseen, 1)

    def _weigh(self) -> None:
        self.smoother = _construct(self._type, {**self._table, **self.constants})
        self.leftovers = self.smoother.background_weight(self.sizes) / self._unseen_mass
        self.alphas = (1 - self.name_weights) * self.leftovers
        self._name_shares = self.name_weights / self.snapshot.name_lengths.clip(1)
        # Where α is 0 the sparse sum is ∞ − ∞. Any finite α cancels if the document has every word.
        unsmoothed = self.alphas == 0
        self.unsmoothed = unsmoothed if unsmoothed.any() else None
        self.log_alphas = np.log(np.where(unsmoothed, 1, self.alphas))
        self._odds = None
        self._powers: dict[int, Floats] = {}
        # Whether a few words' factors can be multiplied: none rounds to 1, and none is vast.
        self.has_tame_factors = False
        if self._type.is_linear and self.unsmoothed is None and self.backs_off is None:
            self._odds = self.smoother.share(np.ones_like(self.alphas), self.sizes) / self.leftovers
            shares = (self._odds, self.alphas, self._name_shares[self._name_shares > 0])
            least = min(float(one.min(initial=1)) for one in shares)
            self.has_tame_factors = least > _TAME and self.neighbourhood is None


def _construct(smoother_type: Any, constants: Mapping[str, Any]) -> Smoother:
    # A field takes a final underscore where its key is a Python keyword.
    keys = {field.name: field.name.rstrip("_") for field in fields(smoother_type) if field.init}
    smoother: Smoother = smoother_type(**{name: constants[key] for name, key in keys.items()})
    return smoother
