"""The counts of a folder, and the shape of a ranking."""

import math
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import NamedTuple


class Ranked(NamedTuple):
    """The documents that a model retrieves, and its ``score`` of any document."""

    hits: list[str]
    score: Callable[[str], float]

    def of_hits(self):
        return {name: self.score(name) for name in self.hits}


class Folder:
    """Texts by their paths. ``marks`` has the user's grade of some of them, by query."""

    def __init__(self, files, marks=None):
        self.files, self.marks = files, marks or {}
        self.texts = {name: text.split() for name, text in files.items()}
        self.bodies = {name: Counter(words) for name, words in self.texts.items()}
        self.names = {}
        for name in files:
            proper, _, extension = name.rpartition("/")[2].rpartition(".")
            self.names[name] = Counter([*proper.split(), *proper.split(), extension])
        self.df = Counter(word for body in self.bodies.values() for word in body)
        self.background, self.best_mu = cache(self._background), cache(self._best_mu)

    def marked(self, query, *, relevant):
        grades = self.marks.get(query, {})
        return [name for name, grade in grades.items() if (grade > 0) == relevant]

    def best_hits(self, query, scores, most):
        """Those that feedback learns from while none is marked relevant."""
        rejected = self.marked(query, relevant=False)
        possible = [name for name in in_order(scores) if scores[name] > -math.inf]
        return [name for name in possible if name not in rejected][: int(most)]

    def _background(self, kind, with_names=False):
        counts = self.folder_counts(kind, with_names)
        total = counts.total()
        return {word: count / total for word, count in counts.items()}

    def folder_counts(self, kind, with_names):
        counts = Counter()
        for field in [*self.bodies.values(), *(self.names.values() if with_names else ())]:
            counts.update(field if kind == "cf" else field.keys())
        return counts

    def leave_one_out(self, mu, kind):
        p = self.background(kind)
        return sum(
            tf * math.log((tf - 1 + mu * p[word]) / (body.total() - 1 + mu))
            for body in self.bodies.values()
            for word, tf in body.items()
        )

    def _best_mu(self, kind):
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

    def holders(self, words, with_names=False):
        return [
            name
            for name, body in self.bodies.items()
            if any(body[word] or (with_names and self.names[name][word]) for word in words)
        ]


def in_order(scores):
    return sorted(scores, key=lambda name: (-float(f"{scores[name]:.12g}"), name))


def best_words(merits, most):
    return in_order({word: merit for word, merit in merits.items() if merit > 0})[: int(most)]
