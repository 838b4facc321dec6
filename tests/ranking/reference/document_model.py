"""P(w|d) under each smoothing, for words and for pairs and triples of words."""

import math
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from tests.ranking.reference.fitted import discounts, loans
from tests.ranking.reference.folder import Ranked

_TWO_STAGES = {"mu": "auto", "noise": 0.5}
SMOOTHINGS = {
    "mle": {},
    "laplace": {},
    "lidstone": {"alpha": 0.1},
    "jm": {"lambda": 0.3},
    "dirichlet": {"mu": 1000},
    "witten-bell": {},
    "absolute": {"delta": 0.7},
    "two-stage": _TWO_STAGES,
    "neighbours": _TWO_STAGES | {"k": 20, "own": 0.6},
    "good-turing": {},
    "held-out": {},
    "deleted": {"folds": 2},
}
_COMMON = {"background": "cf", "name_weight": 0, "prior": "uniform", "backoff": "false"}


class Pair(NamedTuple):
    """Two words, the second from ``nearest`` to ``farthest`` places after the first."""

    first: str
    second: str
    nearest: int
    farthest: int


class Triple(NamedTuple):
    """Three words in any order within so many."""

    words: tuple[str, str, str]
    window: int


def ln(probability, times=1):
    return times and times * (math.log(probability) if probability > 0 else -math.inf)


@cache
def _counts_by_document(folder, term):
    if isinstance(term, Triple):
        return Counter(
            name
            for name, text in folder.texts.items()
            for at, word in enumerate(text)
            if word == term.words[0]
            and any(
                set(term.words) <= set(text[start : start + term.window])
                for start in range(max(0, at - term.window + 1), at + 1)
            )
        )
    if not isinstance(term, Pair):
        return Counter({name: body[term] for name, body in folder.bodies.items()})
    return Counter(
        name
        for name, text in folder.texts.items()
        for at, word in enumerate(text)
        if word == term.first
        and term.second in text[max(0, at + term.nearest) : at + term.farthest + 1]
    )


class LanguageModel:
    """Every document's model, and the ``words`` of a query that some document holds."""

    def __init__(self, folder, query, keys):
        self.folder, self.query, self.typed = folder, query, query.split()
        self.smoothing = keys.get("smoothing", "dirichlet")
        self.keys = keys = _COMMON | SMOOTHINGS[self.smoothing] | keys
        self.with_names = keys["name_weight"] > 0
        self.p = dict(folder.background(keys["background"], self.with_names))
        self.is_uniform = self.smoothing in ("laplace", "lidstone")
        if self.is_uniform:
            self.p = dict.fromkeys(self.p, 1 / len(self.p))
        self.words = [word for word in self.typed if word in self.p]
        self._loans = {name: {name: 1} for name in folder.files}
        if self.smoothing == "neighbours":
            self._loans = loans(folder, keys["k"], keys["own"])
        self._lengths = self._mixed({name: len(text) for name, text in folder.texts.items()})
        self._tf = cache(lambda term: self._mixed(_counts_by_document(folder, term)))
        self._background = cache(self._background)
        if keys.get("mu") == "auto":
            keys["mu"] = folder.best_mu(keys["background"])
        if keys.get("noise") == "auto":
            keys["noise"] = self._fitted_noise() if self.words else 0

    def probability(self, name, term):
        body, names = self.folder.bodies[name], self.folder.names[name]
        tf, p = self._tf(term)[name], self._background(term)
        in_body, weight = self.in_text(body, tf, p, self._lengths[name]), self.keys["name_weight"]
        return (1 - weight) * in_body + weight * names[term] / names.total()

    def in_text(self, counts, tf, p, length):
        if self.keys["backoff"] == "false" or len(counts) == len(self.p):
            return self._smoothed(counts, tf, p, length)
        if tf:
            return self._smoothed(counts, tf, 0, length)
        return self._smoothed(counts, 0, p, length) / (1 - sum(self.p[word] for word in counts))

    def pairs(self):
        """The weight of each pair of typed words that some document holds."""
        keys, reach, weights = self.keys, int(self.keys["window"]) - 1, Counter()
        for first, second in pairwise(self.typed):
            for key, span in (("adjacent", (1, 1)), ("nearby", (-reach, reach))):
                pair = Pair(first, second, *span)
                if first != second and _counts_by_document(self.folder, pair):
                    weights[pair] += keys[key]
        return weights

    def triples(self):
        weights = Counter()
        for words in zip(self.typed, self.typed[1:], self.typed[2:], strict=False):
            triple = Triple(words, int(self.keys["window"]))
            if len(set(words)) == 3 and _counts_by_document(self.folder, triple):
                weights[triple] += self.keys["nearby"]
        return weights

    def ranked(self, terms, score, prior_weight=1):
        """The hits are those that hold one of the terms, or are lent it."""
        named = self.folder.holders(terms, self.with_names)
        hits = [d for d in self.folder.files if d in named or any(self._tf(t)[d] for t in terms)]
        return Ranked(hits, lambda name: score(name) + prior_weight * self._prior(name))

    def weighted(self, weights, prior_weight=1):
        """By Σ weight·ln P(term|d)."""

        def score(name):
            return sum(ln(self.probability(name, term), one) for term, one in weights.items())

        return self.ranked(weights, score, prior_weight)

    def _mixed(self, counts):
        return {
            name: sum(share * counts[other] for other, share in shares.items())
            for name, shares in self._loans.items()
        }

    def _background(self, term):
        if isinstance(term, str):
            return self.p[term]
        if self.is_uniform:
            return 1 / len(self.p)
        counts, kind = _counts_by_document(self.folder, term), self.keys["background"]
        size = self.folder.folder_counts(kind, self.with_names).total()
        return (counts.total() if kind == "cf" else len(counts)) / size

    def _smoothed(self, counts, tf, p, length):
        keys, distinct, vocabulary = self.keys, len(counts), len(self.p)
        match self.smoothing:
            case "mle":
                return tf / length
            case "laplace":
                return (tf + 1) / (length + vocabulary)
            case "lidstone":
                return (tf + keys["alpha"]) / (length + keys["alpha"] * vocabulary)
            case "jm":
                return keys["lambda"] * tf / length + (1 - keys["lambda"]) * p
            case "witten-bell":
                return (tf + distinct * p) / (length + distinct)
            case "absolute":
                return max(tf - keys["delta"], 0) / length + keys["delta"] * distinct / length * p
            case "dirichlet" | "two-stage" | "neighbours":
                noise = keys.get("noise", 0)
                return (1 - noise) * (tf + keys["mu"] * p) / (length + keys["mu"]) + noise * p
            case "good-turing" | "held-out" | "deleted":
                discount = discounts(self.folder, self.smoothing, int(keys.get("folds", 2)))
                return (tf - discount(tf) + sum(map(discount, counts.values())) * p) / length

    def _prior(self, name):
        if self.keys["prior"] == "uniform":
            return 0
        texts = self.folder.texts
        return math.log(len(texts[name]) / sum(map(len, texts.values())))

    def _fitted_noise(self):
        self.keys["noise"] = 0
        rows = [
            [(self.probability(d, w), self.p[w]) for w in self.words] for d in self.folder.files
        ]
        noise, shares = 0.5, [1] * len(rows)
        for _ in range(10):
            mixed = [[((1 - noise) * own + noise * p, noise * p) for own, p in row] for row in rows]
            shares = [
                s * math.prod(m for m, _ in row) for s, row in zip(shares, mixed, strict=True)
            ]
            shares = [share / sum(shares) for share in shares]
            expected = sum(s * f / m for s, row in zip(shares, mixed, strict=True) for m, f in row)
            noise = min(max(expected / len(self.words), 0.01), 0.99)
        return noise
