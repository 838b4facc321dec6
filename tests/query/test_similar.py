import math

import pytest

from tests.folders import ids


def test_a_shared_rare_word_outweighs_shared_common_ones(indexed):
    files = {f"memo{at}.txt": f"report meeting topic{at}" for at in range(12)}
    index = indexed(files | {"seed.txt": "report meeting narwhal", "z.txt": "narwhal tusk ivory"})
    # This model has no idf of its own, so only the weights of the words decide.
    assert ids(index.similar("seed.txt", "tfidf:scheme=nnn.nnn"))[0] == "z.txt"


def test_its_words_are_weighted_by_tf_idf(indexed):
    files = {"seed.txt": "the krill krill krill whale ocean 12 unique", "a.txt": "the whale 12"}
    index = indexed(files | {"b.txt": "krill ocean", "c.txt": "krill ocean", "d.txt": "ocean"})
    merits = {
        "krill": (1 + math.log(3)) * math.log(6 / 3),
        "whale": math.log(6 / 2),
        "ocean": math.log(6 / 4),
    }
    terms = index.similar("seed.txt", "dirichlet").hits[0].explanation.terms
    expected = {word: merit / merits["krill"] for word, merit in merits.items()}
    assert {term.word: term.weight for term in terms} == pytest.approx(expected, abs=1e-3)
