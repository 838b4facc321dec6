"""Textbook numbers, and the same distributions from nltk."""

import math
import random

import numpy as np
import pytest
from nltk import lm

from lmdesk.ranking.smoothing.smoothers import Dirichlet, Sizes
from tests.folders import WARS, ids, random_files, scores


def test_maximum_likelihood_of_two_documents(indexed):
    index = indexed(
        {
            "a": "deadliest " + "war " * 6 + "in " * 3 + "history " + "x " * 83,
            "b": "deadliest war in in history " + "x " * 51,
        },
        stopwords="none",
    )
    found = scores(index, "deadliest war in history", "mle")
    assert found["a"] == pytest.approx(math.log(1 / 94 * 6 / 94 * 3 / 94 * 1 / 94))
    assert [round(found[id_] / math.log(10), 3) for id_ in "ab"] == [-6.637, -6.692]


def test_a_missing_word_is_impossible_without_smoothing(indexed):
    index = indexed({"a": "click go the shears boys click click click", "b": "shears boys hair"})
    assert index.explain("click", "a", "mle").terms[0].p_document == 0.5
    results = index.search("shears boys hair", "mle")
    assert ids(results) == ["b", "a"]
    assert results.hits[1].score == -math.inf


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((15, 25), -10.537),
        ((15, 1), -13.752),
        ((15, 0), -19.096),
        ((1, 25), -12.989),
        ((0, 25), -14.406),
    ],
)
def test_dirichlet_in_a_billion_words(counts, expected):
    smoother, document = Dirichlet(mu=2000), Sizes(np.array([1800.0]), np.array([900.0]))
    background = np.array([160_000, 2400]) / 1e9
    p = (
        smoother.share(np.array(counts), document)
        + smoother.background_weight(document) * background
    )
    assert np.log(p).sum() == pytest.approx(expected, abs=1e-3)


def test_dirichlet_is_jelinek_mercer_with_a_weight_from_the_length(indexed):
    index = indexed(WARS)
    dirichlet = index.explain("deadliest war", "plague.txt", "dirichlet:mu=50")
    mixture = index.explain("deadliest war", "plague.txt", f"jm:lambda={7 / (7 + 50)}")
    assert dirichlet.score == pytest.approx(mixture.score)


def test_a_gain_is_what_holding_the_word_adds(indexed):
    index = indexed({"a": "cat cat dog dog", "b": "dog dog dog dog"})
    holder, other = (index.explain("cat", id_, "jm:lambda=0.5") for id_ in "ab")
    assert holder.terms[0].gain == pytest.approx(
        math.log((0.5 * 2 / 4 + 0.5 * 2 / 8) / (0.5 * 2 / 8))
    )
    assert holder.terms[0].gain == pytest.approx(holder.score - other.score)
    assert other.rank is None


@pytest.mark.parametrize(
    ("spec", "make"),
    [
        ("mle", lambda words: lm.MLE(1, vocabulary=words)),
        ("laplace", lambda words: lm.Laplace(1, vocabulary=words)),
        ("lidstone:alpha=0.3", lambda words: lm.Lidstone(0.3, 1, vocabulary=words)),
    ],
)
def test_document_models_equal_nltks(indexed, spec, make):
    files = random_files(random.Random(1), 8)
    index = indexed(files)
    words = sorted({word for text in files.values() for word in text.split()})
    for id_, text in files.items():
        # nltk's vocabulary has a place for unknown words, which one of ours takes.
        theirs = make(lm.Vocabulary(words[1:]))
        theirs.fit([[(word,) for word in text.split()]])
        ours = [term.p_document for term in index.explain(" ".join(words), id_, spec).terms]
        assert ours == pytest.approx([theirs.score(word) for word in words], abs=1e-12)


def test_many_ties_are_cut_by_id(indexed):
    index = indexed({f"{at:03}": "same" for at in range(300, 0, -1)} | {"zzz": "same same"})
    assert ids(index.search("same", "bm25", k=3)) == ["zzz", "001", "002"]
    assert index.explain("same", "250", "bm25").rank == 251
