"""What the models make of marked hits, and of terms that the user strikes."""

import math

import pytest

from lmdesk.ranking.registry import MODELS
from tests.folders import ids, scores

FILES = {
    "snake1.txt": "the python is a snake with scales and it eats 12 rodents",
    "snake2.txt": "a python snake sheds scales",
    "boa.txt": "the boa is a snake with scales",
    "code1.txt": "python python compiler bytecode interpreter",
    "code2.txt": "python python python interpreter bytecode",
    "ruby.txt": "ruby interpreter bytecode",
    **{f"other{at}.txt": f"filler{at} nothing" for at in range(8)},
}
ADDING = ["rm3", "thorough", "bm25-prf", "bayes"]


@pytest.fixture
def index(indexed):
    return indexed(FILES)


def mark(index, **marks):
    index.user.judge({"python": {f"{name}.txt": value for name, value in marks.items()}})


def added(index, spec):
    return {term.word for term in index.rank("python", spec).added_terms}


@pytest.mark.parametrize("name", ADDING)
def test_marks_steer_the_added_terms_at_once(index, name):
    mark(index, code1=1, code2=1)
    found = ids(index.search("python", name))
    assert "ruby.txt" in found[:5]
    mark(index, code1=None, code2=None, snake1=1, snake2=1)
    results = index.search("python", name)
    assert "boa.txt" in ids(results)[:5]
    assert {"snake", "scales"} <= added(index, name)
    assert not {"the", "a", "12", "python", "bytecode"} & added(index, name)
    rows = results.hits[0].explanation.terms
    assert {row.word for row in rows if row.is_added} == added(index, name)


@pytest.mark.parametrize("name", ADDING)
def test_a_struck_term_is_not_added(index, name):
    mark(index, snake1=1, snake2=1)
    assert added(index, f"{name}:without=Scales+snake") == added(index, name) - {"scales", "snake"}


def test_a_hit_marked_not_relevant_is_not_learned_from(index):
    assert "bytecode" in added(index, "rm3:docs=2")
    mark(index, code1=0, code2=0)
    assert "bytecode" not in added(index, "rm3:docs=2")


def test_thorough_guesses_only_terms_that_two_hits_share(index):
    assert "compiler" in added(index, "rm3:docs=2")
    assert added(index, "thorough:docs=2") == {"interpreter", "bytecode"}


def test_just_the_models_that_say_so_use_marks_and_never_when_blind(index):
    names = [name for name, model in MODELS.items() if not model.needs]
    before = {name: scores(index, "python", name) for name in names}
    mark(index, snake1=1, code1=0)
    changed = [name for name in names if scores(index, "python", name) != before[name]]
    assert changed == [name for name in names if MODELS[name].uses_marks]
    blind = index.patient_searcher(lambda *_: None, is_blind=True)
    for name in changed:
        hits = blind.rank(blind.parse("python"), index.rank("python", name).spec).results(99).hits
        assert {hit.id: hit.score for hit in hits} == before[name]


def test_feedback_learns_only_from_what_the_syntax_allows(index):
    assert "bytecode" not in {t.word for t in index.rank("python -interpreter", "rm3").added_terms}


def test_binary_takes_relevance_weights_from_marks(index):
    assert scores(index, "python", "binary")["code1.txt"] == pytest.approx(math.log(14 / 4))
    mark(index, snake1=1, boa=1, snake2=1)
    weight = math.log((2.5 / 1.5) / (2.5 / 9.5))
    assert scores(index, "python", "binary")["code1.txt"] == pytest.approx(weight)


def test_bm25_feedback_adds_what_two_of_the_best_hits_share(index):
    found = scores(index, "python", "bm25-prf:docs=2,k1=0")
    assert added(index, "bm25-prf:docs=2") == {"interpreter", "bytecode"}
    shared, typed = (math.log((2.5 / 0.5) / ((n + 0.5) / (12 - n + 0.5))) for n in (1, 2))
    assert found["ruby.txt"] == pytest.approx(2 * 0.2 * shared)
    assert found["snake1.txt"] == pytest.approx(typed)
