"""The two ways in which Naive Bayes sees a document: as counts of words, or as a set of them.

Both follow Manning, Raghavan and Schütze, Introduction to Information Retrieval, chapter 13, with
add-α in place of add-one. Both are written as

    log P(d|c) = empty(c) + Σ over the known terms w of d of x(w,d)·weight(w,c)

where a term is known if any labelled document holds it. With α = 0 a factor can be 0. That sum
then leaves it out, and ``zeros`` counts it.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from lmdesk.arrays import Flags, Floats, Integers
from lmdesk.classify.counts import Matrix, TermCounts
from lmdesk.errors import UsageError

# Those that the window offers, and that cross-validation tries beside the chosen one.
USUAL_ALPHAS = (1.0, 0.1, 0.01)
_SMALLEST_ALPHA, _LARGEST_ALPHA = 1e-9, 1e6
_ROWS_AT_ONCE = 2048


@dataclass(frozen=True, eq=False)
class Tally:
    """What the documents of one class hold. ``terms`` ascend, and ``total`` adds up ``counts``."""

    documents: Integers
    terms: Integers
    counts: Floats
    total: float

    @classmethod
    def of(cls, matrix: Matrix, documents: Integers) -> "Tally":
        sums = np.zeros(matrix.shape[1])
        for at in range(0, len(documents), _ROWS_AT_ONCE):
            rows = matrix[documents[at : at + _ROWS_AT_ONCE]]
            np.add.at(sums, rows.indices, rows.data)
        terms = np.flatnonzero(sums > 0)
        return cls(documents, terms, sums[terms], float(sums[terms].sum()))

    @property
    def in_every_document(self) -> Integers:
        """Those terms, if presences were counted."""
        terms: Integers = self.terms[self.counts == len(self.documents)]
        return terms

    def counts_of(self, terms: Integers) -> Floats:
        if len(self.terms) == 0:
            return np.zeros(len(terms))
        at = np.searchsorted(self.terms, terms).clip(max=len(self.terms) - 1)
        return np.where(self.terms[at] == terms, self.counts[at], 0.0)


@dataclass(frozen=True)
class EventModel(ABC):
    """A way in which Naive Bayes sees a document.

    ``counts`` are those of some terms in the class, and ``known`` is |V|.
    """

    name: ClassVar[str]
    summary: ClassVar[str]
    alpha: float = 1.0

    def __post_init__(self) -> None:
        if self.alpha != 0 and not _SMALLEST_ALPHA <= self.alpha <= _LARGEST_ALPHA:
            raise UsageError(
                f"alpha cannot be {self.alpha:g}; give a number from {_SMALLEST_ALPHA:g} to "
                f"{_LARGEST_ALPHA:g}, such as 1 or 0.01, or 0 for no smoothing."
            )

    @abstractmethod
    def matrix(self, counts: TermCounts) -> Matrix:
        """x(w,d)."""

    @abstractmethod
    def probabilities(self, counts: Floats, tally: Tally, known: int) -> Floats:
        """P(w|c)."""

    @abstractmethod
    def weights(self, counts: Floats, tally: Tally, known: int) -> Floats:
        """The difference between two of these must not depend on ``known``."""

    @abstractmethod
    def empty(self, tally: Tally, known: int) -> float:
        """log P(d|c) of a document that holds no known term."""

    def zeros(self, rows: Matrix, tally: Tally, is_known: Flags) -> Floats:
        """How many terms give each row a factor of 0 if nothing is added to the counts."""
        is_unseen = is_known.astype(np.float64)
        is_unseen[tally.terms] = 0
        found: Floats = rows @ is_unseen
        return found

    def unseen_weight(self, tally: Tally, known: int) -> float:
        """The weight of a term that only other classes hold."""
        return float(self.weights(np.zeros(1), tally, known)[0])


class Multinomial(EventModel):
    name = "multinomial"
    summary = "Counts how often a file uses each word. Best for most folders."

    def matrix(self, counts: TermCounts) -> Matrix:
        return counts.frequencies

    def probabilities(self, counts: Floats, tally: Tally, known: int) -> Floats:
        return (counts + self.alpha) / (tally.total + self.alpha * max(known, 1) or 1)

    def weights(self, counts: Floats, tally: Tally, known: int) -> Floats:
        return _finite_log(self.probabilities(counts, tally, known))

    def empty(self, tally: Tally, known: int) -> float:
        return 0.0


class Bernoulli(EventModel):
    name = "bernoulli"
    summary = "Asks only which words a file has and which it lacks. Suits very short texts."

    def matrix(self, counts: TermCounts) -> Matrix:
        return counts.presences

    def probabilities(self, counts: Floats, tally: Tally, known: int) -> Floats:
        return (counts + self.alpha) / (len(tally.documents) + 2 * self.alpha)

    def weights(self, counts: Floats, tally: Tally, known: int) -> Floats:
        """A term that is there also takes back what ``empty`` counted for its absence."""
        log_present = _finite_log(self.probabilities(counts, tally, known))
        return log_present - self.log_absent(counts, tally)

    def empty(self, tally: Tally, known: int) -> float:
        unseen = (known - len(tally.terms)) * self.log_absent(np.zeros(1), tally)[0]
        return math.fsum([unseen, self.log_absent(tally.counts, tally).sum()])

    def log_absent(self, counts: Floats, tally: Tally) -> Floats:
        """log(1 − P(w|c)), from the documents that lack the term so that no digits are lost."""
        return _finite_log(self.probabilities(len(tally.documents) - counts, tally, 0))

    def zeros(self, rows: Matrix, tally: Tally, is_known: Flags) -> Floats:
        """To lack a term that all of the class hold is impossible too."""
        is_certain = np.zeros(len(is_known))
        is_certain[tally.in_every_document] = 1
        lacking: Floats = is_certain.sum() - rows @ is_certain
        return super().zeros(rows, tally, is_known) + lacking


def _finite_log(probabilities: Floats) -> Floats:
    return np.log(np.where(probabilities > 0, probabilities, 1))


EVENT_MODELS: dict[str, type[EventModel]] = {one.name: one for one in (Multinomial, Bernoulli)}
