"""Textbook numbers, and the same distributions from nltk."""

import math
import random

import numpy as np
import pytest
from nltk import lm

from lmdesk.ngrams.good_turing import turing_counts
from lmdesk.ranking.language_models.kl import query_probability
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


@pytest.mark.parametrize(
    ("counts", "length", "bits"),
    [((3, 6, 2), 94, (-1.891, -1.700, -0.893)), ((0, 1, 1), 56, (-2.723, -2.199, -0.890))],
)
def test_kl_divergence_with_a_query_history(counts, length, bits):
    smoother, document = Dirichlet(mu=2000), Sizes(np.array([length]), np.array([40.0]))
    background = np.array([90_000, 35_000, 5e7]) / 1e9
    p = smoother.share(np.array(counts), document)
    p += smoother.background_weight(document) * background
    query = [query_probability(1, 3, 2, count / 500_000) for count in (2500, 2000, 6000)]
    assert query * np.log2(p) == pytest.approx(bits, abs=1e-3)


def test_kl_takes_its_background_from_the_search_history(indexed):
    index = indexed(WARS)
    assert ids(index.search("deadliest war", "kl")) == ids(
        index.search("deadliest war", "dirichlet")
    )
    for query in ("wars", "wars", "trade war"):
        index.user.remember_query(query)
    terms = index.explain("deadliest war", "long.txt", "kl:query_mu=2").terms
    assert [term.weight for term in terms] == pytest.approx([1 / 4, (1 + 2 * 3 / 4) / 4])


def test_laplace_is_jelinek_mercer_on_a_uniform_background(indexed):
    index = indexed({"a": "cat cat dog", "b": "dog fox fox hen hen"})
    mixture = index.explain("cat fox", "a", f"jm:lambda={3 / (3 + 4)}")
    assert index.explain("cat fox", "a", "laplace").score == pytest.approx(mixture.score)


def test_good_turing_unsmoothed():
    adjusted = turing_counts(np.array([0.0, 1, 2, 3, 10]), np.array([1.0, 3, 1, 1, 1]))
    assert adjusted[:2] / 18 == pytest.approx([3 / 18, 1 / 27])


def test_bayes_on_word_presence(indexed):
    relevant = {"r1": "apple apple crab", "r2": "apple baker baker"}
    others = {"n1": "crab baker crab", "n2": "crab crab apple", "n3": "baker baker crab"}
    index = indexed(relevant | others | {"new": "apple baker crab"})
    index.user.judge({"apple": dict.fromkeys(relevant, 1) | dict.fromkeys(others, 0)})
    explanation = index.explain("apple", "new", "bayes:alpha=0")
    assert math.exp(explanation.score) == pytest.approx(1.125)
    assert math.exp(explanation.constants["threshold"]) == pytest.approx(1.5)
    assert explanation.notes[0].startswith("Not relevant")
    assert index.explain("apple", "r2", "bayes:alpha=0").notes[0].startswith("Relevant")


def test_cosines_of_three_novels(indexed):
    counts = {"1": (115, 10, 2, 0), "2": (58, 7, 0, 0), "3": (20, 11, 6, 38)}
    files = {
        id_: " ".join(f"w{at}" for at, tf in enumerate(row) for _ in range(tf))
        for id_, row in counts.items()
    }
    index = indexed(files)
    cosines = [
        index.explain(files[a], b, "tfidf:scheme=lnc.lnc").score for a, b in ("12", "13", "23")
    ]
    assert cosines == pytest.approx([0.942, 0.789, 0.694], abs=1e-3)
