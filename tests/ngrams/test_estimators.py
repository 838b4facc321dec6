import random
from collections import Counter

import numpy as np
import pytest
from nltk import lm
from pytest import approx

from lmdesk.errors import UsageError
from lmdesk.ngrams.counts import count_ngrams, pack_tables, unpack_tables
from lmdesk.ngrams.estimators import ESTIMATORS, parse_estimator
from lmdesk.ngrams.katz import discounts
from lmdesk.ngrams.model import ABSENT, NgramModel, grams_of
from lmdesk.ngrams.token_text import BOUNDARY, UNKNOWN
from tests.ngrams.texts import (
    MARK,
    grams_in,
    model_of,
    numbers,
    probability,
    random_sentences,
    text_of,
)

DISTRIBUTIONS = [name for name, kind in ESTIMATORS.items() if kind.is_distribution]
# 7 words and 3 ends; the symbols are a, b, c, the end and the unknown.
TINY = text_of([["a", "b"], ["a", "b", "c"], ["a", "c"]])


@pytest.mark.parametrize("symbol_count", [14, 2**20])
def test_counts_are_those_of_a_plain_counter(symbol_count):
    """With a million symbols, orders 4 and 5 no longer fit into one number."""
    sentences = random_sentences(random.Random(1))
    text = text_of(sentences)
    stretch = (symbol_count - 1) // 13
    for table in count_ngrams(text.tokens * stretch, symbol_count, 5):
        expected = Counter(grams_in(sentences, table.order))
        rows = table.rows_of(np.array([numbers(text, gram) for gram in expected]) * stretch)
        assert table.counts[rows].tolist() == list(expected.values())
        assert np.count_nonzero(table.counts) == len(expected)


@pytest.mark.parametrize("is_closed", [False, True])
@pytest.mark.parametrize("name", DISTRIBUTIONS)
@pytest.mark.parametrize(("count", "vocabulary"), [(1, 1), (3, 5), (400, 3), (150, 60)])
def test_every_distribution_sums_to_one(name, is_closed, count, vocabulary):
    rng = random.Random(count)
    text = text_of(random_sentences(rng, count, vocabulary))
    size = len(text.symbols)
    for order in range(1, 6):
        model = model_of(text, order, parse_estimator(name), is_closed=is_closed)
        seen = grams_of(text.tokens, order)[1:, :-1].tolist()
        unseen = [[rng.randrange(UNKNOWN, size) for _ in range(order - 1)] for _ in range(2)]
        for context in [*rng.choices(seen, k=4), *unseen, [ABSENT] * (order - 1)]:
            grams = np.array([[*context, symbol] for symbol in range(size)])
            each = model.predict(grams).probabilities
            assert each.sum() == approx(1, abs=1e-9)
            assert each.min() > 0 or (each.min() == 0 and (is_closed or name == "mle"))
            assert model.distribution([one for one in context if one != ABSENT]) == approx(each)


@pytest.mark.parametrize("order", range(1, 6))
@pytest.mark.parametrize(
    ("spec", "reference"),
    [
        ("mle", lm.MLE),
        ("add-alpha:alpha=1", lm.Laplace),
        ("add-alpha", lambda order: lm.Lidstone(0.1, order)),
        ("witten-bell", lm.WittenBellInterpolated),
        ("absolute", lm.AbsoluteDiscountingInterpolated),
        ("kneser-ney", lambda order: lm.KneserNeyInterpolated(order, discount=0.75)),
        ("stupid-backoff", lambda order: lm.StupidBackoff(0.4, order)),
    ],
)
def test_agrees_with_nltk_on_the_same_ngrams(spec, reference, order):
    rng = random.Random(order)
    sentences = random_sentences(rng)
    text, theirs = text_of(sentences), reference(order)
    words = [MARK, *text.symbols.strings.to_list()]
    theirs.fit([grams_in(sentences, n) for n in range(1, order + 1)], words)
    ours = model_of(text, order, parse_estimator(spec), is_closed=True)
    if (spec, order) == ("kneser-ney", 1):
        # nltk has no unigram Kneser-Ney: it divides by zero.
        theirs = lm.MLE(1, theirs.vocab, theirs.counts)
    contexts = [gram[:-1] for gram in rng.sample(list(grams_in(sentences, order)), 6)]
    if spec != "mle":
        contexts += [tuple(rng.choices(words[1:], k=order - 1)) for _ in range(4)]
    for context in contexts:
        for word in [*words, "never-seen"]:
            expected = theirs.score(word, context)
            assert probability(ours, text, *context, word) == approx(expected, rel=1e-12)


def test_jelinek_mercer_by_hand():
    model = model_of(TINY, 2, parse_estimator("jm:lambda=0.6"))
    parts = model.predict(np.array([numbers(TINY, "ab")])).parts[:, 0]
    assert parts == approx([0.4 * 0.4 / 5, 0.4 * 0.6 * 2 / 10, 0.6 * 2 / 3])


def test_kneser_ney_by_hand():
    model = model_of(TINY, 2, parse_estimator("kneser-ney"))
    # Of the 6 different bigrams, 2 end in c. They end in 4 different symbols.
    continuation = (2 - 0.75) / 6 + 0.75 * 4 / 6 / 5
    assert probability(model, TINY, "a", "c") == approx(0.25 / 3 + 0.75 * 2 / 3 * continuation)
    # With no context, the plain counts are the highest order.
    assert probability(model, TINY, "a") == approx((3 - 0.75) / 10 + 0.75 * 4 / 10 / 5)


def test_katz_discounts_free_the_mass_of_the_singletons():
    n = {1: 1000, 2: 300, 3: 140, 4: 80, 5: 50, 6: 35, 40: 3}
    taken = discounts(np.repeat(list(n), list(n.values())), 0.75)
    assert sum(taken[r] * n[r] for r in range(1, 6)) == approx(n[1])
    assert 1 - taken[1] == approx((2 * 300 / 1000 - 6 * 35 / 1000) / (1 - 6 * 35 / 1000))
    assert taken[-1] == 0


def test_good_turing_backs_off_for_the_unseen_alone():
    text = text_of(random_sentences(random.Random(2), 300, 80))
    lower, higher = (model_of(text, n, parse_estimator("good-turing")) for n in (1, 2))
    (context,) = numbers(text, ["w9"])
    found = higher.predict(np.array([[context, one] for one in range(len(text.symbols))]))
    is_seen = found.counts[1] > 0
    assert not found.parts[:2, is_seen].any()
    assert (found.probabilities[is_seen] <= (found.counts[1] / found.totals[1])[is_seen]).all()
    ratios = (found.probabilities / lower.distribution([]))[~is_seen]
    assert ratios == approx(ratios[0])


def test_a_context_stops_at_the_start_of_its_sentence():
    assert grams_of(np.array([BOUNDARY, 5, BOUNDARY, 6, 7]), 3)[1:].tolist() == [
        [ABSENT, BOUNDARY, 5],
        [BOUNDARY, 5, BOUNDARY],
        [ABSENT, BOUNDARY, 6],
        [BOUNDARY, 6, 7],
    ]


def test_stored_tables_and_many_look_ups_give_the_same_answers():
    text = text_of(random_sentences(random.Random(3)))
    fresh = model_of(text, 3, parse_estimator("kneser-ney"))
    stored = NgramModel(unpack_tables(pack_tables(fresh.tables)), fresh.estimator)
    grams = np.random.default_rng(0).integers(1, len(text.symbols), (30_000, 3))
    assert stored.predict(grams).probabilities[:500] == approx(
        fresh.predict(grams[:500]).probabilities
    )


@pytest.mark.parametrize(
    "spec", ["", "katz", "mle:d=1", "jm:mu=1", "jm:lambda=2", "absolute:d=nan", "add-alpha:alpha="]
)
def test_a_wrong_estimator_is_refused(spec):
    with pytest.raises(UsageError):
        parse_estimator(spec)


@pytest.mark.parametrize("name", ESTIMATORS)
def test_an_estimator_reads_back_as_it_is_written(name):
    assert parse_estimator(str(ESTIMATORS[name]())) == ESTIMATORS[name]()
