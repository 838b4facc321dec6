"""Texts for the models to count, made without an index."""

import numpy as np

from lmdesk.ngrams.counts import count_ngrams
from lmdesk.ngrams.model import ABSENT, NgramModel
from lmdesk.ngrams.token_text import BOUNDARY, UNKNOWN, Symbols, TokenText
from lmdesk.store.strings import StringTable
from tests.folders import random_text

MARK = "#"

NOTES = {
    "barriers.txt": "A memory barrier orders loads. Every memory barrier has a cost. "
    "Put a memory barrier before the store. The memory bank is full. Memory banks are slow.",
    "walk.txt": "The walk takes about fifteen minutes. We waited about fifteen minutes for a bus. "
    "The bar is open. The bar is full. The bar serves lunch. A bar of soap.",
    "music.txt": "Haydn wrote many minuets. The minuets are in triple time.",
    "pets.txt": "The cat drinks milk and sleeps. The dog drinks water and sleeps. "
    "A cat chases mice. A dog chases mice.",
    "zeppelin.txt": "An airship floats.",
}


def text_of(sentences):
    symbols = Symbols(StringTable.of(sorted({word for one in sentences for word in one})))
    tokens = [BOUNDARY] + [n for one in sentences for n in [*symbols.numbers(one), BOUNDARY]]
    return TokenText(symbols, np.array(tokens, np.int32))


def random_sentences(rng, count=60, vocabulary=12):
    return [random_text(rng, vocabulary, longest=9).split() for _ in range(count)]


def model_of(text, order, estimator, **how):
    return NgramModel(count_ngrams(text.tokens, len(text.symbols), order), estimator, **how)


def numbers(text, words):
    return [BOUNDARY if word == MARK else text.symbols.number(word) for word in words]


def probability(model, text, *words):
    gram = [ABSENT] * (model.order - len(words)) + numbers(text, words)
    return model.predict(np.array([gram])).probabilities[0]


def written(text):
    """The tokens as strings, with ``MARK`` for a boundary."""
    marks = {BOUNDARY: MARK, UNKNOWN: "?"}
    return [marks.get(token) or text.symbols[token] for token in text.tokens.tolist()]


def grams_in(sentences, n):
    for sentence in sentences:
        line = [MARK] * (n > 1) + sentence + [MARK]
        yield from (tuple(line[at : at + n]) for at in range(len(line) - n + 1))
