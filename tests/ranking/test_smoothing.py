"""The smoothers and priors that are fitted to the folder, against plain arithmetic."""

import math
import os
import random
from collections import Counter

import numpy as np
import pytest
from nltk.probability import FreqDist, SimpleGoodTuringProbDist

from lmdesk.ngrams.good_turing import simple_good_turing
from lmdesk.ranking.explain.narration import summary
from lmdesk.ranking.smoothing import neighbour_search, neighbours
from tests.folders import ids, random_text, scores

PETS = {
    "both.txt": "kitten cat purr whiskers milk",
    "cat.txt": "cat purr whiskers milk basket",
    "dog.txt": "dog bark bone kennel",
    "pup.txt": "puppy dog bark bone",
}


def topical_files(count, seed=5):
    rng = random.Random(seed)
    return {
        f"{at:03}.txt": " ".join(f"t{at % 9}{word}" for word in random_text(rng).split())
        + f" {random_text(rng, vocabulary=400)}"
        for at in range(count)
    }


def test_simple_good_turing_equals_nltks():
    frequencies = {1: 120, 2: 40, 3: 24, 4: 13, 5: 15, 6: 5, 7: 11, 8: 2, 9: 2, 10: 1, 12: 3, 26: 1}
    theirs = SimpleGoodTuringProbDist(
        FreqDist({(r, at): r for r, n in frequencies.items() for at in range(n)})
    )
    ours = simple_good_turing(*np.array(list(frequencies.items()), float).T)
    # They scale all to add up to one over a single sample, which a pooled table does not.
    ratios = [theirs.prob((r, 0)) / adjusted for r, adjusted in zip(frequencies, ours, strict=True)]
    assert ratios == pytest.approx([ratios[0]] * len(ratios))


def adjusted_count(index, word, id_, spec):
    return index.explain(word, id_, spec).terms[0].details["adjusted"]


def test_good_turing_pools_the_counts_of_all_documents(indexed):
    files = {
        f"{at}.txt": " ".join(f"a{at}x{i}" for i in range(30))
        + "".join(f" b{i} b{i}" for i in range(3))
        + " c1 c1 c1" * (at < 10)
        for at in range(20)
    }
    pooled = simple_good_turing(np.array([1.0, 2, 3]), np.array([20 * 30, 20 * 3, 10.0]))
    index = indexed(files)
    found = [adjusted_count(index, word, "0.txt", "good-turing") for word in ("a0x0", "b0", "c1")]
    assert found == pytest.approx(pooled)


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        # Of the four words in the first half, one comes again in the second.
        ("held-out", 1 / 4),
        # The other way round, two words are seen once, and one of them comes again.
        ("deleted", (1 + 1) / (4 + 2)),
    ],
)
def test_held_out_counts(indexed, spec, expected):
    index = indexed({"a.txt": "w1 w2 w3 w4 w1 w5 w6 w6", "b.txt": "w7 w7 w7 w7"})
    assert adjusted_count(index, "w2", "a.txt", spec) == pytest.approx(expected)


def test_neighbours_lend_a_word_and_are_named(indexed):
    results = indexed(PETS).search("kitten", "neighbours")
    assert ids(results) == ["both.txt", "cat.txt"]
    borrower = results.hits[1].explanation
    assert (borrower.terms[0].tf, borrower.terms[0].details["lent"]) == (
        0,
        pytest.approx(0.4, 0.01),
    )
    assert borrower.notes == ("“kitten” is lent by “both.txt”.",)
    assert "lent by similar documents" in summary(borrower)


def test_without_neighbours_it_is_two_stage(indexed):
    index = indexed(PETS)
    expected = scores(index, "kitten bone", "two-stage")
    assert scores(index, "kitten bone", "neighbours:own=1") == pytest.approx(expected)


def cosines_of(files):
    bodies = [Counter(text.split()) for text in files.values()]
    df = Counter(word for body in bodies for word in body)
    tf = np.array([[body[word] for word in df] for body in bodies])
    vectors = (
        (tf > 0) * (1 + np.log(tf.clip(1))) * np.log((len(tf) + 1) / np.array(list(df.values())))
    )
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors @ vectors.T * (1 - np.eye(len(tf))), tf, list(df)


@pytest.mark.parametrize("small_folder", [0, 10**6])
def test_neighbour_smoothing_equals_dense_arithmetic(indexed, monkeypatch, small_folder):
    monkeypatch.setattr(neighbours, "_SMALL_FOLDER", small_folder)
    monkeypatch.setattr(neighbour_search, "_PROPOSING_TERMS", 200)
    files = topical_files(60)
    cosines, tf, words = cosines_of(files)
    lengths = tf.sum(axis=1)
    weights = np.where(cosines >= np.sort(cosines)[:, [-5]], cosines**3, 0)
    weights *= 0.3 / (weights.sum(axis=1, keepdims=True) + 0.1**3)
    scaled = weights * np.minimum(1, 4 * lengths[:, None] / lengths)
    mixed = (1 - weights.sum(axis=1, keepdims=True)) * tf + scaled @ tf
    background = tf.sum(axis=0) / tf.sum()
    p = 0.5 * (mixed + 50 * background) / (mixed.sum(axis=1, keepdims=True) + 50) + 0.5 * background
    at = [words.index("t3w1"), words.index("w0")]
    expected = dict(zip(files, np.log(p[:, at]).sum(axis=1), strict=True))
    found = scores(indexed(files), "t3w1 w0", "neighbours:k=5,own=0.7,mu=50")
    assert found == pytest.approx(expected, abs=1e-5)


def test_the_bounded_search_finds_most_true_neighbours(indexed, monkeypatch):
    monkeypatch.setattr(neighbour_search, "_PROPOSING_TERMS", 12)
    monkeypatch.setattr(neighbour_search, "_PROPOSED_BY_A_TERM", 15)
    files = topical_files(300)
    collection = indexed(files).searcher().collection
    found = collection.caches.get(neighbour_search.NEIGHBOURS.of(5, 0)).arrays["neighbours"]
    cosines = cosines_of(files)[0]
    assert np.take_along_axis(cosines, found, 1).sum() > 0.97 * np.sort(cosines)[:, -5:].sum()


def priors(index, prior):
    found = {id_: index.explain("word", id_, f"jm:prior={prior}").extras for id_ in index.ids()}
    return {id_: math.exp(row.contribution) for id_, (row,) in found.items()}


def test_recency_halves_with_each_half_life(indexed, folder):
    indexed({"new": "word", "old": "word too"})
    os.utime(folder / "new", (0, 1e9))
    os.utime(folder / "old", (0, 1e9 - 20 * 86_400))
    assert priors(indexed({}), "recency,half_life=10") == pytest.approx({"new": 0.8, "old": 0.2})


def test_opening_a_file_raises_it_at_once(indexed):
    index = indexed({"a": "word", "b": "word"})
    assert priors(index, "opens") == pytest.approx({"a": 1 / 2, "b": 1 / 2})
    index.user.count_open("b")
    assert priors(index, "opens") == pytest.approx({"a": 1 / 3, "b": 2 / 3})


def test_links_of_every_kind_give_page_rank(indexed):
    files = {
        "a.md": "word [x](sub/b%20c.html#top) [[Wiki Page|it]] [me](a.md) [web](https://x.org/d.rst)",
        "d.rst": "word :doc:`sub/e` `there <a.md>`_",
        "sub/b c.html": '<p>word <a href="../a.md">a</a> <a href=gone.html>g</a></p>',
        "sub/e.rst": "word",
        "sub/wiki page.md": "word\n\n[1]: /d.rst",
    }
    links = np.array([[0, 0, 1, 0, 1], [1, 0, 0, 1, 0], [1, 0, 0, 0, 0], [1] * 5, [0, 1, 0, 0, 0]])
    moves = (links / links.sum(axis=1, keepdims=True)).T
    ranks = np.linalg.solve(np.eye(5) - 0.85 * moves, np.full(5, 0.15 / 5))
    assert priors(indexed(files), "links") == pytest.approx(dict(zip(files, ranks, strict=True)))
