"""The probability of a typed sentence, symbol by symbol and order by order."""

import math
from dataclasses import dataclass

import numpy as np

from lmdesk.ngrams.count_of_counts import plain_unigram
from lmdesk.ngrams.estimators import GoodTuringEstimator
from lmdesk.ngrams.model import ABSENT, NgramModel, grams_of
from lmdesk.ngrams.token_text import BOUNDARY, UNKNOWN, Symbols, TokenText

START_MARK, END_MARK = "<s>", "</s>"


@dataclass(frozen=True)
class OrderPart:
    """What one order adds to a symbol's probability.

    ``count`` and ``context_count`` are plain counts. Order 0, the uniform one, has none.
    """

    order: int
    contribution: float
    count: int | None
    context_count: int | None


@dataclass(frozen=True)
class Step:
    """The contributions of ``orders``, the highest first, add up to ``probability``.

    Under Good-Turing at order 1, ``plain_probability`` is the estimate as it is worked by hand.
    """

    token: str
    context: tuple[str, ...]
    known: bool
    probability: float
    log_probability: float
    orders: tuple[OrderPart, ...]
    plain_probability: float | None


@dataclass(frozen=True)
class SentenceScore:
    """A score that is not a probability has no ``perplexity``."""

    probability: float
    log_probability: float
    perplexity: float | None
    tokens: tuple[Step, ...]


def score_text(typed: TokenText, symbols: Symbols, model: NgramModel) -> SentenceScore:
    """``symbols`` are the model's. The typed text has a numbering of its own."""
    spellings = typed.symbols.strings.to_list()
    numbers = np.array([BOUNDARY, UNKNOWN, *symbols.numbers(spellings)])
    prediction = model.predict(grams_of(numbers[typed.tokens], model.order)[1:])
    has_plain = model.order == 1 and isinstance(model.estimator, GoodTuringEstimator)
    steps = []
    for gram, probability, parts, counts, totals in zip(
        grams_of(typed.tokens, model.order)[1:].tolist(),
        prediction.probabilities.tolist(),
        *(column.T.tolist() for column in prediction),
        strict=True,
    ):
        *context, token = (one for one in gram if one != ABSENT)
        orders = [
            OrderPart(n, parts[n], int(counts[n - 1]), int(totals[n - 1]))
            for n in range(len(context) + 1, 0, -1)
        ]
        plain = None
        if has_plain and token != BOUNDARY:
            plain = plain_unigram(model.tables[0], int(counts[0]))
        steps.append(
            Step(
                END_MARK if token == BOUNDARY else typed.symbols[token],
                tuple(START_MARK if one == BOUNDARY else typed.symbols[one] for one in context),
                bool(numbers[token] != UNKNOWN),
                probability,
                math.log(probability) if probability else -math.inf,
                (*orders, OrderPart(0, parts[0], None, None)),
                plain,
            )
        )
    total = math.fsum(step.log_probability for step in steps)
    with np.errstate(over="ignore"):
        perplexity = float(np.exp(-total / len(steps)))
    return SentenceScore(
        math.exp(total),
        total,
        perplexity if model.estimator.is_distribution else None,
        tuple(steps),
    )
