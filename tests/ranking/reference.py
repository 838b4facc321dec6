"""Every model straight from its formula, a document and a word at a time.

It shares no code with lmdesk, and reads only texts that ``str.split`` can split.
"""

import math
from collections import Counter

DEFAULTS = {
    "mle": {},
    "laplace": {},
    "lidstone": {"alpha": 0.1},
    "jm": {"lambda": 0.3},
    "dirichlet": {"mu": 1000},
    "witten-bell": {},
    "absolute": {"delta": 0.7},
    "two-stage": {"mu": "auto", "noise": 0.5},
    "auto": {"mu": "auto", "noise": 0.5, "background": "df", "name_weight": 0.2},
    "bm25": {"k1": 1.2, "b": 0.75},
}


class Reference:
    def __init__(self, files):
        self.bodies = {name: Counter(text.split()) for name, text in files.items()}
        self.names = {}
        for name in files:
            proper, _, extension = name.rpartition("/")[2].rpartition(".")
            self.names[name] = Counter([*proper.split(), *proper.split(), extension])

    def scores(self, query, spec):
        """The score of each retrieved document."""
        model, _, given = spec.partition(":")
        keys = {"background": "cf", "name_weight": 0} | DEFAULTS[model]
        for key, value in (pair.split("=") for pair in given.split(",") if pair):
            keys[key] = value if value in ("auto", "cf", "df", "true", "false") else float(value)
        if keys.get("mu") == "auto":
            keys["mu"] = self.best_mu(keys["background"])
        background = self.background(keys["background"], keys["name_weight"] > 0)
        words = [word for word in query.split() if word in background]
        found = {}
        for name, body in self.bodies.items():
            if any(body[w] or (keys["name_weight"] and self.names[name][w]) for w in words):
                found[name] = sum(self._part(model, keys, background, name, w) for w in words)
        return found

    def background(self, kind, with_names=False):
        counts = Counter()
        for field in [*self.bodies.values(), *(self.names.values() if with_names else ())]:
            counts.update(field if kind == "cf" else field.keys())
        return {word: count / counts.total() for word, count in counts.items()}

    def leave_one_out(self, mu, kind):
        p = self.background(kind)
        return sum(
            tf * math.log((tf - 1 + mu * p[word]) / (body.total() - 1 + mu))
            for body in self.bodies.values()
            for word, tf in body.items()
        )

    def best_mu(self, kind):
        p = self.background(kind)
        postings = [
            (tf, p[w], body.total()) for body in self.bodies.values() for w, tf in body.items()
        ]
        low, high = 10, 20_000
        for _ in range(60):
            mu = (low + high) / 2
            slope = sum(
                tf * (q / (tf - 1 + mu * q) - 1 / (size - 1 + mu)) for tf, q, size in postings
            )
            low, high = (mu, high) if slope > 1e-15 else (low, mu)
        return low

    def _part(self, model, keys, background, name, word):
        body = self.bodies[name]
        if model == "bm25":
            return self._bm25(keys["k1"], keys["b"], body, word)
        in_body = smoothed(
            model, keys, body[word], body.total(), len(body), background[word], len(background)
        )
        in_name = self.names[name][word] / self.names[name].total()
        probability = (1 - keys["name_weight"]) * in_body + keys["name_weight"] * in_name
        return math.log(probability) if probability else -math.inf

    def _bm25(self, k1, b, body, word):
        n, tf = len(self.bodies), body[word]
        df = sum(word in other for other in self.bodies.values())
        average = sum(other.total() for other in self.bodies.values()) / n
        idf = math.log(1 + (n - df + 0.5) / (df + 0.5))
        return tf and idf * tf * (k1 + 1) / (tf + k1 * (1 - b + b * body.total() / average))


def smoothed(model, keys, tf, length, distinct, p, vocabulary):
    match model:
        case "mle":
            return tf / length
        case "laplace":
            return (tf + 1) / (length + vocabulary)
        case "lidstone":
            return (tf + keys["alpha"]) / (length + keys["alpha"] * vocabulary)
        case "jm" | "witten-bell":
            weight = keys["lambda"] if model == "jm" else length / (length + distinct)
            return weight * tf / length + (1 - weight) * p
        case "absolute":
            return max(tf - keys["delta"], 0) / length + keys["delta"] * distinct / length * p
    dirichlet = (tf + keys["mu"] * p) / (length + keys["mu"])
    return (
        dirichlet if model == "dirichlet" else (1 - keys["noise"]) * dirichlet + keys["noise"] * p
    )
