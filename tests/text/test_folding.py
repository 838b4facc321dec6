"""Which marks are optional, and which make another letter."""

import pytest

from tests.folders import ids


@pytest.mark.parametrize(
    ("one", "other"), [("мой", "мои"), ("їх", "іх"), ("が", "か"), ("कुल", "कल")]
)
def test_a_mark_that_makes_another_letter_is_kept(indexed, one, other):
    index = indexed({"one": one, "other": other}, stem="none", stopwords="none")
    assert (ids(index.search(f'"{one}"')), ids(index.search(f'"{other}"'))) == (["one"], ["other"])


@pytest.mark.parametrize(
    ("written", "typed"),
    [("ёлка", "елка"), ("за\u0301мок", "замок"), ("שָׁלוֹם", "שלום"), ("cœur", "coeur")],
)
def test_an_optional_mark_need_not_be_typed(indexed, written, typed):
    assert ids(indexed({"a": written}).search(typed)) == ["a"]
