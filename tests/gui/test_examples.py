"""Each example is opened from the menu, and must show what its lesson says."""

import math

import pytest
from pytest import approx

from lmdesk.gui.state.examples import EXAMPLES
from lmdesk.locations import resource
from tests.folders import WARS
from tests.gui.menus import choose, entries

BY_NAME = {example.name: example for example in EXAMPLES}


@pytest.fixture
def show(user):
    """Opens an example, and gives each column's hits by their names, in order."""

    def columns(name):
        example, menu = BY_NAME[name], user.window.menus.examples
        choose(user, menu, next(label for label in entries(menu) if example.title in label))
        tab = user.window.tabs.current
        user.wait(
            lambda: tab.compared and len(tab.compared.shown) == 2 and not user.session.is_busy
        )
        assert user.window.search_box.text() == example.query
        assert user.window.lesson.isVisible() and example.lesson in user.window.lesson.label.text()
        assert tab.columns.selected_id == example.picked
        shown = tab.compared.shown.values()
        return [{hit.id.removesuffix(".txt"): hit for hit in one.hits} for one in shown]

    return columns


def counts(hit):
    return [term.tf for term in hit.explanation.terms], hit.explanation.constants["length"]


def test_every_folder_is_an_example():
    assert sorted(BY_NAME) == sorted(path.name for path in resource("examples").iterdir())


def test_the_zero(show):
    plain, smoothed = show("zero")
    assert list(plain) == list(smoothed)[::-1]
    assert plain["Singing in the deep"].score == -math.inf
    assert (smoothed["Singing in the deep"].rank, plain["Harbour newsletter"].rank) == (1, 1)
    assert counts(plain["Harbour newsletter"])[0] == [1, 1, 1]


def test_length(show, user):
    mixed, dirichlet = show("length")
    note, article = mixed["Shopping note"], dirichlet["How a volcano works"]
    assert (note.rank, article.rank) == (1, 1)
    assert counts(note) == ([1], 4) and counts(article)[0] == [7]
    assert user.index.search("volcano", "dirichlet:mu=1").hits[0].id == note.id


def test_idf(show):
    plain, smoothed = show("idf")
    common, rare = plain["Office kitchen"], smoothed["Tasting notes"]
    assert (common.rank, rare.rank) == (1, 1)
    assert (counts(common), counts(rare)) == (([1, 3], 12), ([2, 1], 12))


def test_word_order(show):
    bag, pairs = show("word-order")
    assert len(bag) == 3 and len({hit.score for hit in bag.values()}) == 1
    assert (bag["Dog bites man"].rank, pairs["Dog bites man"].rank) == (2, 1)


def test_feedback(show):
    plain, expanded = show("feedback")
    assert set(expanded) - set(plain) == {"The apiary"}
    terms = expanded["The apiary"].explanation.terms
    assert {term.word for term in terms if term.is_added} == {"hive", "honey", "nectar"}


def test_topics(show):
    plain, aspect = show("topics")
    assert set(aspect) - set(plain) == {"The automobile"}
    (note,) = aspect["The automobile"].explanation.notes
    assert "engine" in note and "dough" not in note


def test_the_direction_of_kl(show):
    forward, reverse = show("kl-direction")
    assert list(forward) == list(reverse)[::-1] == ["Comets", "Evening walk"]


def test_three_novels(show):
    telling, whole = show("three-novels")
    assert [hit.score for hit in whole.values()] == approx([0.94, 0.79], abs=0.005)
    assert telling["Pride and Prejudice"].score == approx(0.85, abs=0.005)


def test_an_example_neither_heeds_all_words_nor_pushes_out_recent_folders(show, user, folder):
    user.open(WARS)
    user.session.set_all_words(True)
    assert len(show("zero")[0]) == 3
    assert user.session.preferences.recent == [str(folder)]
    user.open(WARS)
    assert not user.window.lesson.isVisible()


def test_the_columns_of_an_example_go_with_it(show, user):
    user.open(WARS)
    tab = user.window.tabs.go_to("Compare")
    tab.add_button.click()
    own = tab.pickers.specs
    show("zero")
    assert user.session.preferences.compared == own != tab.pickers.specs
    user.open(WARS)
    assert tab.pickers.specs == own
