import pytest

from lmdesk import UsageError
from lmdesk.query.parse import parse_query
from lmdesk.store.commit import Commit
from lmdesk.store.settings import Settings
from lmdesk.store.snapshot import Snapshot
from tests.folders import WARS


@pytest.mark.parametrize(
    ("text", "weights"),
    [
        ("what is smoothing?", {"smooth": 1}),
        ("war wars peace", {"war": 2, "peac": 1}),
        ("the who", {"the": 1, "who": 1}),
        ("e-mail", {"e": 1, "mail": 1}),
        ("std::vector", {"std": 1, "vector": 1}),
        ("note: call", {"note": 1, "call": 1}),
        ("[draft]", {"draft": 1}),
        ("Newton's law", {"newton": 1, "law": 1}),
        ("what I want", {"want": 1}),
        ("報告書", {"報告": 1, "告書": 1}),
        ("", {}),
        ("?! …", {}),
    ],
)
def test_terms_and_their_weights(text, weights):
    assert {
        term.term: term.weight
        for term in parse_query(text, Snapshot(None, Commit()), Settings()).terms
    } == weights


def test_a_query_past_the_limit_is_refused():
    with pytest.raises(UsageError, match="10,000"):
        parse_query("a" * 10_001, Snapshot(None, Commit()), Settings())


@pytest.mark.parametrize(
    ("typed", "finished"),
    [
        ("war deadl", "war deadliest"),
        ("deadl ", "deadl "),
        ("war", "war"),
        ("zz", "zz"),
        ("war a", "war a"),
    ],
)
def test_only_an_unfinished_last_word_is_finished(indexed, typed, finished):
    assert indexed(WARS).finish_word(typed) == finished


def test_a_word_is_finished_from_a_name_when_a_commoner_one_is_deleted(indexed, folder):
    names = ["harbour", "harvest harvest", *(f"other {at}" for at in range(20))]
    index = indexed({f"{name}.txt": "a note" for name in names})
    assert index.finish_word("har") == "harvest"
    (folder / "harvest harvest.txt").unlink()
    index.update()
    assert index.finish_word("har") == "harbour"


def test_a_word_is_finished_behind_any_number_of_deleted_ones(indexed, folder):
    gone = " ".join(f"harp{letter} harp{letter}" for letter in "abcdefghijkl")
    others = {f"other {at}.txt": "a note" for at in range(20)}
    index = indexed(others | {"kept.txt": "harbour", "gone.txt": gone})
    (folder / "gone.txt").unlink()
    index.update()
    assert index.finish_word("har") == "harbour"
