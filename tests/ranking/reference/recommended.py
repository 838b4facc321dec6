"""``auto`` and ``thorough``, in a folder where every word is written as it is typed."""

import math
from collections import Counter
from itertools import pairwise

from scipy.optimize import brentq
from scipy.special import digamma

from tests.ranking.reference.fitted import loans
from tests.ranking.reference.folder import Ranked, best_words, in_order


def urn_mass(folder):
    def excess(mass):
        expected = sum(
            mass * (digamma(len(t) + mass) - digamma(mass)) for t in folder.texts.values()
        )
        return expected - sum(map(len, folder.bodies.values()))

    mass = 5 if excess(5) > 0 else 2500 if excess(2500) < 0 else brentq(excess, 5, 2500)
    return float(f"{mass:.3g}")


class Urn:
    """``weights`` has the typed words that some document holds, and any that were added."""

    def __init__(self, folder, query, keys, weights=None):
        self.folder, self.keys, self.sequence = folder, keys, query.split()
        self.scale = keys["name_weight"] / 0.2
        self.names = {d: d.rpartition("/")[2].replace(".", " ").split() for d in folder.files}
        self.folders = {d: d.split("/")[:-1] for d in folder.files}
        masses = 1.25 if "own" in keys else 2
        self.mu = masses * urn_mass(folder) if keys["mu"] == "auto" else max(keys["mu"], 1e-12)
        self.loans = {name: {name: 1} for name in folder.files}
        if "own" in keys:
            self.loans = loans(folder, keys["k"], keys["own"])
        counts = folder.folder_counts(keys["background"], with_names=False)
        for name in folder.files if self.scale else ():
            for word in [*set(self.names[name]), *self.folders[name]]:
                counts[word] += 0.1
        self.p = {word: count / counts.total() for word, count in counts.items()}
        self.weights = weights or Counter(word for word in self.sequence if word in self.p)
        self.typed = [word for word in self.weights if word in self.sequence]
        self.hits = [d for d in folder.files if any(self.holds(d, w) for w in self.typed)]
        self.noise = 0 if keys["noise"] == "auto" else keys["noise"]
        if keys["noise"] == "auto" and self.hits:
            self.noise = self._fitted_noise()

    def holds(self, name, word):
        return word in self.folder.bodies[name] or self.is_named(name, word)

    def is_named(self, name, word):
        return self.scale > 0 and word in self.names[name]

    def name_share(self, name):
        average = sum(map(len, self.names.values())) / len(self.names)
        return self.scale / (0.25 + 0.75 * len(self.names[name]) / average)

    def count(self, name, word):
        """A neighbour's words are not read, so they count as other words with the stem."""
        bodies, other = self.folder.bodies, 0.6 if word in self.typed else 1
        lent = self.loans[name].items()
        return sum(share * bodies[d][word] * (1 if d == name else other) for d, share in lent)

    def probability(self, name, word):
        length = sum(share * len(self.folder.texts[d]) for d, share in self.loans[name].items())
        distinct, in_name = len(self.folder.bodies[name]), 5 * self.name_share(name)
        counts = distinct * self.count(name, word) / length + in_name * self.is_named(name, word)
        names = in_name * len(set(self.names[name])) + 0.75 * self.scale * len(self.folders[name])
        own = (counts + self.mu * self.p[word]) / (distinct + names + self.mu)
        return (1 - self.noise) * own + self.noise * self.p[word]

    def score(self, name):
        score = sum(one * math.log(self.probability(name, w)) for w, one in self.weights.items())
        if self.keys.get("prior") == "length":
            texts = self.folder.texts
            score += math.log(len(texts[name]) / sum(map(len, texts.values())))
        if name not in self.hits:
            return score
        typed_share = sum(map(self.weights.get, self.typed)) / sum(self.weights.values())
        named = [word for word in self.typed if self.is_named(name, word)]
        score += (
            0.75
            * min(1, 3 / len(self.typed))
            * self._as_short_text(dict.fromkeys(named, self.name_share(name)))
        )
        if named == self.typed:
            score += typed_share * 8 * min(1, 2 * self.scale) * len(named)
        text, pairs = self.folder.texts[name], self._pairs()
        passages = [Counter(text[at : at + 100]) for at in range(0, len(text), 50)]
        if len(self.typed) > 1:
            score += self.keys["focus"] * max(map(self._as_short_text, passages))
        fields, reach = [text, *[self.names[name]] * bool(named)], int(self.keys["window"]) - 1
        for first, second, gap in pairs:
            for words in fields:
                for key, span in (("adjacent", (0, gap)), ("nearby", (-reach, reach))):
                    score += (
                        typed_share
                        * self.keys[key]
                        * math.log(1 + 10 * _paired(words, first, second, *span))
                    )
        if all(self.holds(name, word) for word in self.typed):
            is_close = any(all(one[w] or w in named for w in self.typed) for one in passages)
            follow = all(any(_paired(f, a, b, 0, gap) for f in fields) for a, b, gap in pairs)
            share = (1 if follow else 0.75) if is_close else 0.4
            score += typed_share * 6 * share * min(1, (3 / len(self.typed)) ** 2)
        return score

    def _as_short_text(self, counts):
        return sum(
            self.weights[word] * math.log(1 + counts.get(word, 0) / (1000 * self.p[word]))
            for word in self.typed
        )

    def _pairs(self):
        known = [(at, word) for at, word in enumerate(self.sequence) if word in self.typed]
        return [(a, b, later - at) for (at, a), (later, b) in pairwise(known) if a != b]

    def _fitted_noise(self):
        rows = [[(self.probability(d, w), self.p[w]) for w in self.typed] for d in self.hits]
        weights, noise, shares = [self.weights[word] for word in self.typed], 0.5, [1] * len(rows)
        for _ in range(10):
            filler = 0
            for at, row in enumerate(rows):
                mixed = [(1 - noise) * own + noise * p for own, p in row]
                shares[at] *= math.prod(map(pow, mixed, weights))
                parts = zip(weights, row, mixed, strict=True)
                filler += shares[at] * sum(one * noise * p / m for one, (_, p), m in parts)
            noise = min(max(filler / sum(shares) / sum(weights), 0.01), 0.99)
            shares = [share / sum(shares) for share in shares]
        return noise


def _paired(words, first, second, nearest, farthest):
    return sum(
        word == first and second in words[max(0, at + nearest) : at + farthest + 1]
        for at, word in enumerate(words)
    )


def auto(folder, query, keys):
    urn = Urn(folder, query, keys)
    return Ranked(urn.hits, urn.score)


def thorough(folder, query, keys):
    cf, typed = folder.folder_counts("cf", with_names=False), Counter(query.split())
    merits = {
        w: n * (cf[w] / folder.df[w] if cf[w] else 1) ** keys["topical"] for w, n in typed.items()
    }
    known = Urn(folder, query, keys).typed
    weights = {word: merits[word] * typed.total() / sum(merits.values()) for word in known}
    urn, length = Urn(folder, query, keys, weights), sum(weights.values())
    sources = dict.fromkeys(marked := folder.marked(query, relevant=True), 1)
    if not marked:
        first = {name: urn.score(name) for name in urn.hits}
        for name in folder.best_hits(query, first, keys["docs"]):
            sources[name] = math.exp(2 * (first[name] - max(first.values())) / math.sqrt(length))
    shares = Counter()
    for name, weight in sources.items():
        for word, tf in folder.bodies[name].items():
            if marked or sum(word in folder.bodies[one] for one in sources) > 1:
                shares[word] += weight / sum(sources.values()) * tf / len(folder.texts[name])
    telling = {
        word: share * math.log(share * cf.total() / cf[word])
        for word, share in shares.items()
        if share and (word in typed or folder.df[word] <= max(6, 0.15 * len(folder.files)))
    }
    learned = best_words(telling, keys["terms"])
    original = keys["original_marked" if marked else "original"]
    if learned and original < 1:
        mixed = Counter({word: original * weight for word, weight in weights.items()})
        for word in learned:
            mixed[word] += (1 - original) * length * shares[word] / sum(map(shares.get, learned))
        urn = Urn(folder, query, keys, mixed)
    others = {
        name: urn.score(name)
        for name in set(folder.files) - set(urn.hits)
        if any(urn.count(name, word) or urn.holds(name, word) for word in urn.weights)
    }
    return Ranked(urn.hits + in_order(others)[: min(max(len(urn.hits), 3), 50)], urn.score)


_SHARED = {"mu": "auto", "noise": 0, "background": "df", "name_weight": 0.2}
_SHARED |= {"window": 8, "adjacent": 0.3, "nearby": 0.1, "focus": 0.5}
MODELS = {
    "auto": (auto, _SHARED),
    "thorough": (
        thorough,
        _SHARED
        | {"k": 10, "own": 0.6, "topical": 0.2, "name_weight": 0.1}
        | {"docs": 10, "terms": 20, "original": 0.8, "original_marked": 0.4},
    ),
}
