"""Text drawn at random from a model, after Shannon (1948)."""

import random

import numpy as np

from lmdesk.ngrams.model import NgramModel
from lmdesk.ngrams.token_text import BOUNDARY, FIRST_SYMBOL, UNKNOWN, Symbols
from lmdesk.reporting import FractionReporter


def drawn_sentences(
    symbols: Symbols, model: NgramModel | None, length: int, seed: int, report: FractionReporter
) -> list[list[str]]:
    """``length`` symbols, in sentences of which the last is unfinished.

    Without a model every symbol is equally likely.
    """
    # Python promises the same numbers from random() in every version; numpy does not.
    draw = random.Random(seed).random
    if model is None:
        size = len(symbols) - FIRST_SYMBOL
        return [[symbols[FIRST_SYMBOL + int(draw() * size)] for _ in range(length)]]
    sentences: list[list[str]] = [[]]
    context, drawn = [BOUNDARY], 0
    while drawn < length:
        report(drawn / length)
        weights = model.distribution(context)
        # Neither of these could be written down.
        weights[UNKNOWN] = 0
        weights[BOUNDARY] *= bool(sentences[-1])
        bounds = np.cumsum(weights)
        symbol = int(bounds.searchsorted(draw() * bounds[-1], "right"))
        if symbol == BOUNDARY:
            sentences.append([])
            context = [BOUNDARY]
        else:
            sentences[-1].append(symbols[symbol])
            context.append(symbol)
            drawn += 1
    return sentences
