"""What is particular to one model, and beyond the reference's plain queries."""

import math
import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from sklearn.metrics import mutual_info_score

from lmdesk import LmdeskError
from lmdesk.ranking.classical import latent_space
from lmdesk.ranking.explain.narration import LogBase, summary
from lmdesk.ranking.explain.tables import difference_summary, difference_table, explanation_table
from lmdesk.ranking.language_models import positions
from lmdesk.ranking.language_models.related_words import mutual_information
from tests.folders import WARS, ids, random_files, scores
from tests.ranking.reference import Reference

CARS = {
    "a.txt": "car automobile engine",
    "b.txt": "car automobile wheel",
    "c.txt": "automobile garage",
    "d.txt": "flower garden",
    "e.txt": "flower petal",
    "f.txt": "river bank",
}


def test_every_smart_letter_equals_the_reference(indexed):
    files = random_files(random.Random(4), 12)
    index, reference = indexed(files), Reference(files)
    sides = ["".join(letters) for letters in product("nlabL", "ntp", "ncub")]
    for documents, query in zip(sides, reversed(sides), strict=True):
        spec = f"tfidf:scheme={documents}.{query}"
        expected = reference.scores("w0 w9 w9 w9 w20 w20", spec)
        assert scores(index, "w0 w9 w9 w9 w20 w20", spec) == pytest.approx(expected), spec


@pytest.mark.parametrize(("exact_up_to", "tolerance"), [(1000, 1e-9), (0, 1e-3)])
def test_lsi_equals_a_truncated_svd(indexed, monkeypatch, exact_up_to, tolerance):
    monkeypatch.setattr(latent_space, "_MOST_EXACT_DOCUMENTS", exact_up_to)
    files = dict(sorted(random_files(random.Random(6), 30).items()))
    bodies = [Counter(text.split()) for text in files.values()]
    words = sorted(set().union(*bodies))
    tf = np.array([[body[word] for word in words] for body in bodies])
    idf = np.log((len(tf) + 1) / (tf > 0).sum(axis=0))
    matrix = (tf > 0) * (1 + np.log(tf.clip(1))) * idf
    matrix /= np.linalg.norm(matrix, axis=1, keepdims=True)
    topics = np.linalg.svd(matrix)[2][:6].T
    documents, query = matrix @ topics, np.isin(words, ["w3", "w17"]) * idf @ topics
    cosines = documents @ query / np.linalg.norm(documents, axis=1) / np.linalg.norm(query)
    index = indexed(files)
    found = [index.explain("w3 w17", id_, "lsi:rank=6").score for id_ in files]
    assert found == pytest.approx(cosines, abs=tolerance)


@pytest.mark.parametrize("spec", ["lsi:rank=3", "translation"])
def test_a_related_word_finds_a_document(indexed, spec):
    results = indexed(CARS).search("car", spec)
    assert sorted(ids(results)) == ["a.txt", "b.txt", "c.txt"]
    (related,) = (hit for hit in results.hits if hit.id == "c.txt")
    assert "implied by related words" in summary(related.explanation)


def test_mutual_information_equals_scikit_learns():
    ours = mutual_information(np.array([4.0]), np.array([7.0]), np.array([5.0]), 20)
    assert ours == pytest.approx(
        [mutual_info_score(None, None, contingency=np.array([[4, 3], [1, 12]]))]
    )


def test_a_learned_translation_model_sums_to_one(indexed):
    files = random_files(random.Random(8), 30)
    index, vocabulary = indexed(files), " ".join(Reference(files).df)
    terms = index.explain(vocabulary, index.ids()[0], "translation").terms
    assert sum(term.details["translated"] for term in terms) > 0.1
    assert sum(term.p_document for term in terms) == pytest.approx(1)


def test_a_word_list_translates_words_that_no_file_holds(indexed, tmp_path):
    index, path = indexed(CARS), tmp_path / "words, French.txt"
    path.write_bytes("\ufeff# French\r\nRivière\triver\r\n\r\nvoiture, cars\r\n".encode())
    spec = f'translation:table="{path}",self=0.6,smoothing=mle'
    assert scores(index, "rivière", spec) == {"f.txt": pytest.approx(math.log(0.4 * 1 / 2))}
    (hit,) = index.search("rivière", spec).hits
    assert [hit.snippet[mark.start : mark.end] for mark in hit.marks] == ["river"]
    assert hit.explanation.notes == ("“rivière” is reached through “river”.",)
    path.write_text("rivière = petal, garage", encoding="utf-8")
    assert ids(index.search("rivière", spec)) == ["c.txt", "e.txt"]
    assert ids(index.search("rivière", f"{spec},without=garage")) == ["e.txt"]


@pytest.mark.parametrize("content", [None, b"one\nword\n", bytes(range(32)) * 9, b"a,b " * 200])
def test_a_word_list_that_cannot_be_used_is_named(indexed, tmp_path, content):
    path = tmp_path / "words.txt"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(LmdeskError, match=r"words\.txt cannot be used"):
        indexed(CARS).search("car", f"translation:table={path}")


ORDERS = {
    "apart.txt": "england " + "x " * 20 + "bank of",
    "near.txt": "england of bank " + "x " * 20,
    "phrase.txt": "bank of england " + "x " * 20,
}


@pytest.mark.parametrize("spec", ["skipgram", "ngram", "ngram:n=3", "thorough"])
def test_word_order_counts_across_stop_words(indexed, spec):
    assert ids(indexed(ORDERS).search("bank of england", spec))[0] == "phrase.txt"


def test_no_pair_reaches_into_the_next_document(indexed):
    index = indexed({"a.txt": "fig " + "x " * 9 + "plum", "b.txt": "fig " + "y " * 9 + "plum"})
    assert [term.word for term in index.explain("plum fig", "a.txt", "skipgram").terms] == [
        "plum",
        "fig",
    ]


@pytest.mark.parametrize("spec", ["skipgram", "ngram", "passage"])
def test_in_a_large_folder_positions_are_read_in_the_best_documents(indexed, monkeypatch, spec):
    monkeypatch.setattr(positions, "_MOST_WORDS", 2000)
    monkeypatch.setattr(positions, "_WORDS_A_SKIP", 0)
    index = indexed({f"{at:02}.txt": "plum fig " + "x " * at for at in range(30)})
    hits = index.search("plum fig", spec, k=30).hits
    assert [hit.id for hit in hits] == index.ids()
    skipped = ["word order was read" in " ".join(hit.explanation.notes) for hit in hits]
    assert skipped == sorted(skipped)
    assert 5 < sum(skipped) < 25
    assert sum(t.contribution for t in hits[-1].explanation.terms) == pytest.approx(hits[-1].score)
    assert "word order was read" not in str(index.explain("plum fig name:29", "29.txt", spec).notes)


def test_the_best_passage_is_what_the_snippet_shows(indexed):
    text = "plum fig. " + "filler " * 300 + "pear plum x x plum x fig x x fig " + "filler " * 300
    (hit,) = indexed({"a.txt": text}).search("plum fig", "passage:size=20").hits
    assert hit.explanation.notes == ("The best passage is words 304 to 323.",)
    assert "pear plum" in hit.snippet


@pytest.mark.parametrize(
    ("query", "belief"),
    [
        ("w1 AND w2", 1 / 2 * 1 / 4),
        ("w1 OR w2", 1 - 1 / 2 * 3 / 4),
        ("w1^3 w2", (1 / 2) ** 0.75 * (1 / 4) ** 0.25),
        ("w1 AND (w2 OR w3^2)", 1 / 2 * (1 - 3 / 4 * (3 / 4) ** 2)),
        ("w1 AND NOT w2", 1 / 2 * 3 / 4),
        ("(w1 AND w2) OR w3 OR nowhere", 1 - 7 / 8 * 3 / 4),
    ],
)
def test_the_inference_network_combines_beliefs_as_probabilities(indexed, query, belief):
    explanation = indexed({"a": "w1 w1 w2 w3"}).explain(query, "a", "inference:smoothing=mle")
    assert math.exp(explanation.score) == pytest.approx(belief)


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("the deadliest war", ["long.txt"]),
        ("war zebra", []),
        ("deadliest (war OR plague)", ["long.txt", "plague.txt"]),
        ('"the deadliest" plague', ["plague.txt"]),
        ("war -peace", ["short.txt"]),
        ("roses OR name:short", ["garden.txt", "short.txt"]),
        ("dead* warr~", ["long.txt"]),
    ],
)
def test_boolean_requires_every_free_word(indexed, query, expected):
    assert ids(indexed(WARS).search(query, "boolean")) == expected


def test_fusion_shows_each_members_rank(indexed):
    index, spec = indexed(WARS), "rrf:of=mle+jm(lambda=0.3)+boolean,k=1"
    a, b = (index.explain("deadliest war", id_, spec) for id_ in ("long.txt", "short.txt"))
    assert [extra.details.get("member_rank") for extra in b.extras] == [3, 1, None]
    assert b.score == pytest.approx(1 / 4 + 1 / 2)
    assert summary(b).endswith("3rd under mle, 1st under jm:lambda=0.3, no hit under boolean.")
    assert explanation_table(b, LogBase.TWO).rows[-1].cells[-1] == "0.75000"
    assert difference_summary(a, b) == "A is above B mainly for the row “boolean”."
    *rows, total = (
        float(row.cells[-1].replace("−", "-")) for row in difference_table(a, b, LogBase.E).rows
    )
    assert sum(rows) == pytest.approx(total, abs=1e-4)
