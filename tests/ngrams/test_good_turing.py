import random

import pytest
from nltk import FreqDist, SimpleGoodTuringProbDist
from pytest import approx

from lmdesk.ngrams.corpus import Corpus
from lmdesk.ngrams.estimators import GoodTuringEstimator
from lmdesk.ngrams.reports import counts_table, sentence_table
from lmdesk.ranking.explain.narration import LogBase

FISH = "carp " * 10 + "perch " * 3 + "whitefish " * 2 + "trout salmon eel"


def quiet(activity, fraction):
    pass


def corpus_of(index):
    return Corpus(index.searcher().collection.snapshot)


@pytest.fixture
def catch(indexed):
    return indexed({"a.txt": FISH})


def test_the_plain_estimate_is_the_textbooks(catch):
    found = corpus_of(catch).count_of_counts("words", 1, quiet)
    assert found.unseen_probability == approx(3 / 18)
    assert found.rows[1].probability == approx(1 / 27)
    assert [row.n for row in found.rows] == [0, 3, 1, 1, 0, 0, 0, 0, 0, 0, 1]
    summary = counts_table(found, "words", 1).summary
    assert "3/18" in summary and "1/27" in summary


def test_a_sentence_has_the_plain_estimate_beside_the_models(catch):
    score = corpus_of(catch).score("trout bass carp", "words", 1, GoodTuringEstimator(), quiet)
    table = sentence_table(score, "words", 1, LogBase.E)
    assert [column.title for column in table.columns[2:4]] == ["plain P", "P"]
    assert [row[2] for row in table.rows] == [approx(1 / 27), approx(3 / 18), None, None]
    # The end of the sentence is a fourth thing seen once, so r* = 2·1/4. The counts 2 and 3 have
    # no discount between 0 and 1, and lose 0.75 each.
    assert [row[3] for row in table.rows] == approx([0.5 / 19, 3.5 / 19, 10 / 19, 0.5 / 19])


def test_the_smoothed_counts_are_those_that_the_models_use(catch):
    corpus = corpus_of(catch)
    found = corpus.count_of_counts("words", 1, quiet)
    for word, r in {"trout": 1, "whitefish": 2, "perch": 3, "carp": 10}.items():
        step = corpus.score(word, "words", 1, GoodTuringEstimator(), quiet).tokens[0]
        assert found.rows[r].katz_probability == approx(step.probability)
        ranked = catch.explain(word, "a.txt", "good-turing").terms[0]
        assert found.rows[r].simple_good_turing == approx(ranked.details["adjusted"])
    assert found.katz_unseen_probability == approx(3.5 / 19)


def test_simple_good_turing_agrees_with_nltk(indexed):
    ranks = range(1, 3000)
    words = [f"w{n}" for n in random.Random(1).choices(ranks, [1 / n for n in ranks], k=3000)]
    found = corpus_of(indexed({"a.txt": " ".join(words)})).count_of_counts("words", 1, quiet)
    theirs = SimpleGoodTuringProbDist(FreqDist(words))
    for row in found.rows[1:6]:
        expected = theirs._prob_measure(row.r) * len(words)
        assert row.simple_good_turing == approx(expected, rel=1e-6)
