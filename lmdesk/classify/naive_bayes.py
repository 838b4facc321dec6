"""The arithmetic of Naive Bayes, a class at a time.

No table of terms by classes is ever made, and a class whose documents are the same as before
need not be worked out again.
"""

import math
from collections.abc import Sequence

import numpy as np

from lmdesk.arrays import Floats
from lmdesk.classify.counts import Matrix
from lmdesk.classify.event_models import EventModel, Tally


class NaiveBayes:
    """The priors and the weights of all the classes.

    log P(c) + log P(d|c) is a constant, a weight for every known word, and ``evidence``.
    """

    def __init__(self, model: EventModel, tallies: Sequence[Tally], term_count: int) -> None:
        self.model, self.tallies = model, tallies
        self.is_known = np.zeros(term_count, np.bool_)
        for tally in tallies:
            self.is_known[tally.terms] = True
        self.known = known = int(np.count_nonzero(self.is_known))
        labelled = sum(len(tally.documents) for tally in tallies)
        self.priors = [len(tally.documents) / labelled for tally in tallies]
        self.empties = [model.empty(tally, known) for tally in tallies]
        self._constants = np.array([math.log(prior) for prior in self.priors]) + self.empties
        self._unseen = np.array([model.unseen_weight(tally, known) for tally in tallies])

    def evidence(self, rows: Matrix, class_: int) -> Floats:
        """What each row gains for the terms that the class holds.

        No other class affects it, unless α is 0: a term that only others hold then makes it −∞.
        """
        tally, gains = self.tallies[class_], np.zeros(len(self.is_known))
        weights = self.model.weights(tally.counts, tally, self.known)
        gains[tally.terms] = weights - self._unseen[class_]
        gained: Floats = rows @ gains
        if self.model.alpha == 0:
            gained[self.model.zeros(rows, tally, self.is_known) > 0] = -np.inf
        return gained

    def known_words(self, rows: Matrix) -> Floats:
        counts: Floats = rows @ self.is_known.astype(np.float64)
        return counts

    def log_joint(self, evidence: Sequence[Floats], known_words: Floats) -> Floats:
        """log P(c) + log P(d|c), with a row for each class and a column for each document."""
        scores: Floats = np.array(evidence)
        scores += np.outer(self._unseen, known_words)
        scores += self._constants[:, None]
        return scores


def posteriors(log_joint: Floats) -> Floats:
    """P(c|d), in the same layout. It is NaN where every class has probability 0."""
    with np.errstate(invalid="ignore"):
        shares: Floats = np.exp(log_joint - log_joint.max(axis=0))
    shares /= shares.sum(axis=0)
    return shares
