from tests.folders import WARS
from tests.gui.menus import choose


def switch(user):
    (query,) = (one for one in user.window.menuBar().actions() if one.text() == "&Query")
    choose(user, query.menu(), "All words")


def test_all_words_narrows_the_hits_at_once_and_is_remembered(user):
    user.open(WARS)
    user.type("deadliest war")
    switch(user)
    assert user.ids == ["long.txt"]
    user.start()
    user.open({})
    user.type("deadliest war")
    assert user.ids == ["long.txt"]
    switch(user)
    assert sorted(user.ids) == ["long.txt", "plague.txt", "short.txt"]
