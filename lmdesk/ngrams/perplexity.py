"""How well each estimator predicts sentences that it was not counted from.

No model can say which new word comes, only that one does, and they disagree on what their one
symbol for that stands for: all new words under Good-Turing, and a single one under the others. So
new words are not scored, and each model is scaled to add up to one over the words that it knows.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.errors import LmdeskError
from lmdesk.ngrams.counts import count_ngrams
from lmdesk.ngrams.estimators import Estimator
from lmdesk.ngrams.model import NgramModel, grams_of
from lmdesk.ngrams.token_text import UNKNOWN, TokenText, renumbering
from lmdesk.reporting import FractionReporter, stage

FOLDS = 10


@dataclass(frozen=True)
class Trial:
    """The perplexity of one estimator at one order.

    ``impossible`` counts the scored tokens that got probability 0.
    """

    estimator: str
    order: int
    perplexity: float | None
    impossible: int


@dataclass(frozen=True)
class Perplexities:
    """The tokens include the ends of sentences."""

    training_tokens: int
    held_out_tokens: int
    unknown_tokens: int
    results: tuple[Trial, ...]

    @property
    def scored_tokens(self) -> int:
        return self.held_out_tokens - self.unknown_tokens


def held_out_perplexities(
    text: TokenText, order: int, estimators: Sequence[Estimator], report: FractionReporter
) -> Perplexities:
    """Every tenth sentence is held out, counting from the last. Orders 1 to ``order`` are tried."""
    if text.sentence_count < 2:
        raise LmdeskError(
            "The text is one sentence, so none can be held out; choose a longer text."
        )
    is_held_out = np.arange(text.sentence_count)[::-1] % FOLDS == 0
    training = text.sentences(~is_held_out)
    # The vocabulary, too, must know nothing of what is held out.
    is_known, numbers = renumbering(training, len(text.symbols))
    held_out = numbers[text.sentences(is_held_out)]
    tables = count_ngrams(numbers[training], int(is_known.sum()), order, stage(report, 0, 0.2))
    results: list[Trial] = []
    for n in range(1, order + 1):
        grams = grams_of(held_out, n)[1:]
        grams = grams[grams[:, -1] != UNKNOWN]
        for estimator in estimators:
            report(0.2 + 0.8 * (len(results) / (order * len(estimators))) ** 2)
            probabilities = _among_the_known(NgramModel(tables[:n], estimator), grams)
            impossible = int(np.count_nonzero(probabilities == 0))
            perplexity: float | None = None
            if estimator.is_distribution:
                perplexity = (
                    math.inf if impossible else float(np.exp(-np.log(probabilities).mean()))
                )
            results.append(Trial(str(estimator), n, perplexity, impossible))
    unknown = int(np.count_nonzero(held_out == UNKNOWN))
    return Perplexities(len(training) - 1, len(held_out) - 1, unknown, tuple(results))


def _among_the_known(model: NgramModel, grams: Integers) -> Floats:
    """P(w|h) / (1 − P(unknown|h)), so that what a model sets aside neither helps nor costs it."""
    probabilities = model.predict(grams).probabilities
    if not model.estimator.is_distribution:
        return probabilities
    unknown = grams.copy()
    unknown[:, -1] = UNKNOWN
    return probabilities / (1 - model.predict(unknown).probabilities)
