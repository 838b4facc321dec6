import math
import random

from pytest import approx

from lmdesk.ranking.explain.narration import summary
from lmdesk.ranking.language_models import topic_fitting
from lmdesk.ranking.spec import parse_spec
from tests.folders import scores, write_files

SUBJECTS = {
    "a": "car engine engine wheel",
    "b": "automobile engine engine wheel",
    "c": "bread flour flour yeast",
    "d": "pizza flour flour yeast",
}


def two_subjects(count):
    rng = random.Random(4)
    return {
        f"{at:03}{letter}": " ".join(f"{letter}{rng.randrange(30)}" for _ in range(80))
        for at, letter in enumerate(rng.choices("xy", k=count))
    }


def test_a_topic_lends_a_word_that_the_document_lacks(indexed):
    index, spec = indexed(SUBJECTS), "aspect:topics=2,smoothing=mle,topic_weight=0.3"
    # The best two topics are the two subjects, and “car” is 1 of the 8 words of its own.
    assert scores(index, "car", spec) == approx(
        {"a": math.log(0.7 * 1 / 4 + 0.3 * 1 / 8), "b": math.log(0.3 * 1 / 8)}
    )
    lent = index.explain("car", "b", spec)
    assert "lent by its topics" in summary(lent)
    (note,) = lent.notes
    assert note.startswith("“car” is lent 100 % by topic")
    assert "(engine, wheel, " in note and "flour" not in note
    assert index.explain("car", "c", spec).notes == ()


def test_one_topic_is_the_folder(indexed):
    index = indexed(SUBJECTS | {"e": "the car of the year"})
    one = scores(index, "car flour", "aspect:topics=1,smoothing=mle,topic_weight=0.7")
    assert one == approx(scores(index, "car flour", "jm:lambda=0.3"))


def test_it_sums_to_one_with_the_words_that_topics_leave_out(indexed):
    index = indexed(SUBJECTS | {"e": "the car of the year", "f": "of the"})
    query = '"the" "of" year car automobile engine wheel bread pizza flour yeast'
    for id_ in index.ids():
        found = index.explain(query, id_, "aspect:topics=2")
        assert sum(term.p_document for term in found.terms) == approx(1)
    assert "has no topics" in found.notes[0]


def test_a_prefix_has_the_probability_of_its_words_together(indexed):
    index = indexed(SUBJECTS | {"e": "cart wheel"})
    together, *parts = index.explain("car* car cart", "b", "aspect:topics=2").terms
    assert together.p_document == approx(sum(part.p_document for part in parts))


def test_a_large_folder_is_thinned_sampled_and_folded_in(indexed, folder, monkeypatch):
    monkeypatch.setattr(topic_fitting, "_MOST_WORDS_EACH", 20)
    monkeypatch.setattr(topic_fitting, "_CELLS_A_STEP", 600)
    fitted, find = [], topic_fitting._find_topics
    monkeypatch.setattr(
        topic_fitting, "_find_topics", lambda *given: fitted.append(given[0]) or find(*given)
    )
    files, spec = two_subjects(60), "aspect:topics=2,topic_weight=1"
    index = indexed(dict(list(files.items())[::2]))
    write_files(folder, files)
    index.update()
    found = scores(index, "x1", spec)
    assert fitted[0].shape[0] < 20 and fitted[0].sum(axis=1).max() < 30
    assert set(found) == {name for name in files if name.endswith("x")}
    index.update(rebuild=True)
    assert scores(index, "x1", spec) == approx(found)


def test_copies_score_alike_even_when_thinned(indexed, monkeypatch):
    monkeypatch.setattr(topic_fitting, "_MOST_WORDS_EACH", 20)
    files = two_subjects(12)
    text = next(iter(files.values()))
    found = scores(indexed(files | {"a": text, "z": text}), text, "aspect:topics=5")
    assert found["a"] == approx(found["z"], abs=1e-9)


def test_more_topics_than_files_are_pointed_out(indexed):
    assert "fewer topics" in indexed(SUBJECTS).explain("car", "a", "aspect").notes[-1]


def test_the_slider_asks_for_few_caches():
    scale = parse_spec("aspect").parameter("topics").scale
    assert {scale.value_at(step / 100) for step in range(101)} == {1, 2, 5, 10, 20, 50, 100}
