"""Queries that search tools are known to misread, and the filters."""

import os
import sys
import time
from datetime import datetime

import pytest

from lmdesk import UsageError
from lmdesk.app.search import Search
from lmdesk.gui.query.syntax_help import EXAMPLES
from lmdesk.ranking.browse.no_hits import advise
from tests.folders import ids

PETS = {"1.txt": "cat", "2.txt": "dog", "3.txt": "cat dog", "4.txt": "owl"}


def found(index, query):
    return sorted(ids(index.search(query, k=99)))


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("cat NOT dog", "1"),
        ("cat -dog", "1"),
        ("cat AND NOT dog", "1"),
        ("+cat dog", "13"),
        ("cat and dog", "123"),
        ("owl OR cat AND dog", "34"),
        ("(owl OR cat) AND dog", "3"),
        ("NOT cat", "24"),
        ("NOT NOT cat", "13"),
        ("cat-dog", "123"),
        ("owl -cat-dog cat", "14"),
        ("cat --dog", "123"),
        ("cat - dog", "123"),
        ("“cat dog”", "3"),
        ("", ""),
        ('?! "" () * -', ""),
    ],
)
def test_operators(indexed, query, expected):
    assert found(indexed(PETS), query) == [f"{digit}.txt" for digit in expected]


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("what is smoothing?", ["smoothing"]),
        ("surname: Smith", ["surname", "Smith"]),
        ("path::new()", ["path", "new"]),
        ("https://example.org/x?size=3", ["https", "example", "org", "x", "size", "3"]),
        ("char *p", ["char", "p"]),
        ("x^y", ["x", "y"]),
        ("~/notes", ["notes"]),
    ],
)
def test_what_only_looks_like_syntax_is_plain_words(indexed, query, words):
    parsed = indexed(PETS).searcher().parse(query)
    assert ([term.word for term in parsed.terms], parsed.allowed, parsed.hints) == (words, None, ())


@pytest.mark.parametrize(
    ("query", "expected", "hint"),
    [
        ('"cat dog', "3", "quotation mark"),
        ("cat AND (dog OR", "3", "bracket"),
        ("cat AND", "13", "AND has nothing after it"),
        ("OR cat", "13", "OR has nothing before it"),
    ],
)
def test_an_unfinished_query_is_searched_with_a_hint(indexed, query, expected, hint):
    results = indexed(PETS).search(query)
    assert sorted(ids(results)) == [f"{digit}.txt" for digit in expected]
    assert hint in results.hints[0]


def test_a_phrase_keeps_its_stop_words_and_its_endings_and_is_marked_alone(indexed):
    index = indexed(
        {"a.txt": "Not to worry. To be, or not to be: that is it", "b.txt": "to be or to bees"}
    )
    (hit,) = index.search('"to be or not to be"').hits
    assert hit.snippet[hit.marks[0].start : hit.marks[-1].end] == "To be, or not to be"
    assert (found(index, '"to bee"'), found(index, "+bee")) == ([], ["b.txt"])


def test_a_phrase_works_without_spaces(indexed):
    index = indexed({"a.txt": "東京都の報告書", "b.txt": "京都と東京の報告"})
    assert found(index, '"東京都"') == found(index, "+報告書") == ["a.txt"]


@pytest.mark.parametrize(
    ("query", "weights"),
    [
        ("cat^2 dog", [2, 1]),
        ("(cat dog^3)^0.5 cat", [1.5, 1.5]),
        ('"cat dog"^2 ow*^3', [2, 2, 3]),
    ],
)
def test_boosts_are_weights(indexed, query, weights):
    assert [term.weight for term in indexed(PETS).explain(query, "3.txt").terms] == weights


@pytest.mark.parametrize("model", ["auto", "dirichlet", "jm", "bm25", "laplace"])
def test_an_exact_word_outranks_its_fuzzy_neighbours(indexed, model):
    files = {"near.txt": "color color color and more", "other.txt": "a word or five more"}
    files |= {f"exact{at}.txt": "colour and four more words" for at in range(5)}
    assert ids(indexed(files).search("colour~", model))[-1] == "near.txt"


def test_brackets_have_a_limit_that_can_be_changed(indexed):
    def nested(depth):
        return "cat AND -(" * depth + "dog" + ")" * depth

    index = indexed(PETS)
    assert found(index, nested(64)) == ["3.txt"]
    for query in (nested(65), "(" * 5000, "NOT " * 2000 + "cat"):
        with pytest.raises(UsageError, match="64 levels"):
            index.search(query)
    assert found(indexed({}, limits={"query_brackets": 80}), nested(80)) == ["3.txt"]


@pytest.fixture
def filed(indexed, folder):
    files = {
        "Tax 2025/Résumé.TXT": "# x\nword",
        "notes/plan.md": "# Summer Report\n\nword " + "pad " * 300_000,
        "notes/old.tar.md": "word " * 1000,
    }
    indexed(files)
    for name, when in zip(files, (datetime(2025, 3, 31, 23), datetime(2026, 2, 1)), strict=False):
        os.utime(folder / name, (time.time(), when.timestamp()))
    return indexed({})


@pytest.mark.parametrize(
    ("queries", "expected"),
    [
        (
            ["name:resume", "NAME:*.txt", 'path:"tax 2025/"', "ext:.txt", "-ext:md", "size:<1kb"],
            "R",
        ),
        (["name:summer", "path:notes/p*", "size:>1MB", "size:1.2mb", "size:1MiB..2MiB"], "p"),
        (
            ["ext:tar.md", "modified:today", "modified:7d", "size:5kB", "size:>=5000 size:<=5000"],
            "o",
        ),
        (["modified:2025", "modified:2025-03", "modified:<=2025-03-31", "modified:..2025"], "R"),
        (["modified:2025..2026-02", "modified:[2025 TO 2026-02-01]", "modified:<yesterday"], "Rp"),
        (["modified:>2026-01-31", "modified:>=2026-02", "ext:pdf,md", "path:notes\\"], "op"),
        (["modified:2025-04", "size:>5000 size:<6kb", "label:none", "name:notes"], ""),
    ],
)
def test_filters(filed, queries, expected):
    for query in queries:
        for text in (query, f"word {query}"):
            assert "".join(id_.split("/")[1][0] for id_ in found(filed, text)) == expected, text
    assert found(filed, f"zebra {queries[0]}") == []


@pytest.mark.parametrize(
    "query",
    ["modified:soon", "modified:2025-13", "modified:>", "modified:..", "size:big", "like:gone"],
)
def test_a_bad_filter_is_named_with_a_valid_form(indexed, query):
    field = query.partition(":")[0]
    with pytest.raises(UsageError, match=rf"^{field}: cannot be .* {field}:"):
        indexed(PETS).search(query)


def test_every_example_in_the_help_is_understood(filed):
    for rows in EXAMPLES.values():
        for example, _ in rows:
            assert filed.search(example).hints == ()


def test_similar_finds_the_others_on_its_subject(indexed):
    # Windows allows no quotation mark in a name.
    name = "a (b).txt" if sys.platform == "win32" else 'a "b".txt'
    index = indexed(
        {
            name: "the whale dives for krill in the ocean",
            "b.txt": "a blue whale eats krill",
            "c.txt": "the ocean liner",
            "d.txt": "the tax is due in the spring",
        }
    )
    assert ids(index.similar(name)) == ["b.txt", "c.txt"]


@pytest.mark.parametrize(
    ("query", "all_words", "cause", "offer"),
    [
        ("cat ext:pdf", False, "filters", ("cat", 2)),
        ("owl -owl", False, "excluded", ("owl", 1)),
        ('"dog cat"', False, "exact phrase", ('"dog cat"~10', 1)),
        ("owl AND cat", False, "required", ("owl cat", 3)),
        ("owl cat", True, "all of the words", ("owl cat", 3)),
        ("+dgo cat", False, "holds “dgo”", ("dgo cat", 2)),
        ("dgo", False, "similar", ("dgo~", 2)),
    ],
)
def test_no_hits_says_why_and_what_to_try(indexed, query, all_words, cause, offer):
    searcher = indexed(PETS).searcher()
    advice = advise(searcher, searcher.parse(query, all_words=all_words), all_words=all_words)
    assert cause in advice.cause
    assert advice.offers[0] == offer


@pytest.mark.parametrize("word", ["holiday", "receipts", "rechnung", "mueller"])
def test_advice_looks_for_words_where_the_model_does(indexed, word):
    index = indexed(PETS | {"Receipts/Holiday.txt": "Stromrechnung for Müller"})
    search = Search(index.workspace, f"{word} ext:pdf")
    assert search.rank("bm25").total == 0
    assert "filters" not in search.advice().cause
    assert search.rank("auto").total == 0
    assert search.advice() == ("The filters rule out every match.", ((word, 1),))
