"""Smoothers. Each splits a document's probability in two:

    P(w|d) = share(tf, d) + background_weight(d) · P(w|C)

The shares of a document's words and its background weight add up to one. ``formula`` is how the
sum reads on screen; a test holds it to the arithmetic. Jelinek-Mercer, Dirichlet and absolute
discounting follow Zhai and Lafferty, "A study of smoothing methods for language models applied to
ad hoc information retrieval" (2001), except that λ weighs the document, not the collection.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

import numpy as np

from lmdesk.arrays import Floats


class Sizes(NamedTuple):
    """|d| and u, the number of distinct terms, of some documents.

    ``freed`` is the count that re-estimation takes from all of a document's words together.
    """

    length: Floats
    distinct: Floats
    freed: Floats | float = 0.0


class Smoother(ABC):
    formula: ClassVar[str]
    # Adding to every count spreads the weight evenly over the vocabulary.
    has_uniform_background: ClassVar[bool] = False
    # Whether the share is tf times that of one occurrence, which allows a quicker sum.
    is_linear: ClassVar[bool] = False

    @abstractmethod
    def share(self, tf: Floats, documents: Sizes) -> Floats: ...

    @abstractmethod
    def background_weight(self, documents: Sizes) -> Floats: ...


@dataclass(frozen=True, eq=False)
class MaximumLikelihood(Smoother):
    formula = "{tf} / {length}"
    is_linear = True

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return tf / documents.length

    def background_weight(self, documents: Sizes) -> Floats:
        return np.zeros_like(documents.length)


@dataclass(frozen=True, eq=False)
class Lidstone(Smoother):
    vocabulary: int
    alpha: float
    formula = "({tf} + {alpha}) / ({length} + {alpha}·{vocabulary})"
    has_uniform_background = True
    is_linear = True

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return tf / (documents.length + self.alpha * self.vocabulary)

    def background_weight(self, documents: Sizes) -> Floats:
        return self.alpha * self.vocabulary / (documents.length + self.alpha * self.vocabulary)


@dataclass(frozen=True, eq=False)
class Laplace(Lidstone):
    alpha: float = field(default=1, init=False)
    formula = "({tf} + 1) / ({length} + {vocabulary})"


@dataclass(frozen=True, eq=False)
class JelinekMercer(Smoother):
    lambda_: float
    formula = "{lambda}·{tf}/{length} + (1 − {lambda})·{p_background}"
    is_linear = True

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return self.lambda_ * (tf / documents.length)

    def background_weight(self, documents: Sizes) -> Floats:
        return np.full_like(documents.length, 1 - self.lambda_)


@dataclass(frozen=True, eq=False)
class Dirichlet(Smoother):
    mu: float
    formula = "({tf} + {mu}·{p_background}) / ({length} + {mu})"
    is_linear = True

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return tf / (documents.length + self.mu)

    def background_weight(self, documents: Sizes) -> Floats:
        return self.mu / (documents.length + self.mu)


@dataclass(frozen=True, eq=False)
class WittenBell(Smoother):
    formula = "({tf} + {distinct}·{p_background}) / ({length} + {distinct})"
    is_linear = True

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return tf / (documents.length + documents.distinct)

    def background_weight(self, documents: Sizes) -> Floats:
        return documents.distinct / (documents.length + documents.distinct)


@dataclass(frozen=True, eq=False)
class AbsoluteDiscounting(Smoother):
    delta: float
    formula = "max({tf} − {delta}, 0)/{length} + ({delta}·{distinct}/{length})·{p_background}"

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return np.maximum(tf - self.delta, 0) / documents.length

    def background_weight(self, documents: Sizes) -> Floats:
        return self.delta * (documents.distinct / documents.length)


@dataclass(frozen=True, eq=False)
class TwoStage(Dirichlet):
    """Dirichlet smoothing, mixed with the noise of a query.

    Zhai and Lafferty, "Two-stage language models for information retrieval" (2002).
    """

    noise: float
    formula = "(1 − {noise})·" + Dirichlet.formula + " + {noise}·{p_background}"

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return (1 - self.noise) * super().share(tf, documents)

    def background_weight(self, documents: Sizes) -> Floats:
        return (1 - self.noise) * super().background_weight(documents) + self.noise


@dataclass(frozen=True, eq=False)
class Reestimated(Smoother):
    """A count r becomes r* = r − discount(r), from a table that is fitted to the folder."""

    counts: Floats
    discounts: Floats
    formula = "{adjusted}/{length} + {leftover}·{p_background}"

    def share(self, tf: Floats, documents: Sizes) -> Floats:
        return (tf - np.interp(tf, self.counts, self.discounts)) / documents.length

    def background_weight(self, documents: Sizes) -> Floats:
        return documents.freed / documents.length
