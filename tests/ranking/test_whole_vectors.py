import random

import pytest
from pytest import approx

from lmdesk.ranking.classical import whole_vectors
from tests.folders import random_text, scores
from tests.ranking.reference import Reference

COUNTS = {"1": (115, 10, 2, 0), "2": (58, 7, 0, 0), "3": (20, 11, 6, 38)}
NOVELS = {
    id_: " ".join(f"w{at}" for at, tf in enumerate(row) for _ in range(tf))
    for id_, row in COUNTS.items()
}
WHOLE = "tfidf:whole=true"


@pytest.mark.parametrize("spec", [WHOLE, f"{WHOLE},scheme=lnc.lnc"])
def test_the_three_novels(indexed, spec):
    index = indexed(NOVELS)
    assert {id_: scores(index, f"like:{id_}", spec) for id_ in NOVELS} == {
        "1": approx({"2": 0.942, "3": 0.789}, abs=1e-3),
        "2": approx({"1": 0.942, "3": 0.694}, abs=1e-3),
        "3": approx({"1": 0.789, "2": 0.694}, abs=1e-3),
    }
    assert index.search("like:1", spec).parameters["scheme"] == "lnc.lnc"


@pytest.mark.parametrize("letters", ["lnc", "ltc", "atc", "Lpu", "bnn", "nnb"])
def test_it_is_one_files_text_as_the_query_and_its_rows_add_up(indexed, monkeypatch, letters):
    monkeypatch.setattr(whole_vectors, "_TERMS_AT_ONCE", 7)
    monkeypatch.setattr(whole_vectors, "_ROWS_SHOWN", 4)
    rng = random.Random(3)
    files = {f"{at}.txt": random_text(rng, 60, 150) for at in range(8)}
    index, reference = indexed(files), Reference(files)
    for id_ in ("0.txt", "5.txt"):
        expected = reference.scores(files[id_], f"tfidf:scheme={letters}.{letters}")
        del expected[id_]
        hits = index.search(f"like:{id_}", f"{WHOLE},scheme={letters}.nnn").hits
        assert {hit.id: hit.score for hit in hits} == approx(expected)
        for found in (hit.explanation for hit in hits):
            parts = [part.contribution for part in (*found.terms, *found.extras)]
            assert len(parts) <= 5 and sum(parts) == approx(found.score)


def test_stop_words_count_and_a_file_with_nothing_in_common_is_no_hit(indexed):
    index = indexed({"a": "the cat", "b": "the dog", "c": "fox"})
    assert scores(index, "like:a", WHOLE) == approx({"b": 0.5})
    assert scores(index, "like:c", WHOLE) == {}
    assert index.explain("like:a", "a", WHOLE).score == approx(1)


def test_several_files_give_the_mean_and_typed_words_are_said_not_to_count(indexed):
    found = indexed(NOVELS).explain("like:1 like:2 w3", "3", WHOLE)
    assert found.score == approx((0.789 + 0.694) / 2, abs=1e-3)
    assert "mean cosine" in found.notes[0] and "not scored" in found.notes[1]
