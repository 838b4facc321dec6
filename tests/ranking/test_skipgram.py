import math
import random
from itertools import permutations

import pytest
from pytest import approx

from tests.folders import random_files, scores
from tests.ranking.reference import Reference


def test_three_words_count_in_any_order_within_the_window(indexed):
    orders = {"".join(one): "{} pad {} {} pad".format(*one) for one in permutations("xyz")}
    index = indexed(orders | {"apart": "x pad y pad z"}, stopwords="none")
    spec = "skipgram:window=4,smoothing=jm,lambda=0.5"
    pairs, triples = (scores(index, "x y z", f"{spec},n={n}") for n in (2, 3))
    background = 6 / 35
    added = dict.fromkeys(orders, 0.05 * math.log(0.5 * 1 / 5 + 0.5 * background))
    added["apart"] = 0.05 * math.log(0.5 * background)
    assert {id_: triples[id_] - pairs[id_] for id_ in pairs} == approx(added)
    row = index.explain("x y z", "zyx", f"{spec},n=3").terms[-1]
    assert (row.word, row.tf) == ("x … y … z", 1)


def test_a_window_does_not_reach_into_the_next_file(indexed):
    index = indexed({"a": "red green", "b": "blue red", "c": "green blue"})
    assert scores(index, "red green blue", "skipgram:n=3") == scores(
        index, "red green blue", "skipgram"
    )


@pytest.mark.parametrize("window", [2, 3, 5])
def test_triples_equal_the_reference(indexed, window):
    files, spec = random_files(random.Random(window), 20), f"skipgram:n=3,window={window}"
    index, reference = indexed(files), Reference(files)
    for query in ("w2 w0 w1 w3", "w0 w1 w2 w0 w1 w2", "w0 nowhere w1 w2"):
        assert scores(index, query, spec) == approx(reference.scores(query, spec))
