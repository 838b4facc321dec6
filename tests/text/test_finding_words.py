"""Words that search tools are known to miss."""

import math
import unicodedata

import pytest

from lmdesk import Index, UsageError
from lmdesk.text.languages import STEM_LANGUAGES, STOP_LANGUAGES, stem_words, stop_words
from lmdesk.text.words import find_words
from tests.folders import ids


def decomposed(text):
    return unicodedata.normalize("NFD", text)


@pytest.mark.parametrize(
    ("text", "query", "marked"),
    [
        ("in Zürich", "zurich", "Zürich"),
        ("in Zürich", "ZÜRICH", "Zürich"),
        (decomposed("in Zürich"), "ZÜRICH", decomposed("Zürich")),
        ("high ﬁnance", "finance", "ﬁnance"),
        ("the ＡＢＣ", "abc", "ＡＢＣ"),
        ("co\u00adoperation now", "cooperation", "co\u00adoperation"),
        ("Straße", "STRASSE", "Straße"),
        ("Ørsted in Łódź", "lodz", "Łódź"),
        ("İSTANBUL", "istanbul", "İSTANBUL"),
        ("ΟΔΌΣ", "οδος", "ΟΔΌΣ"),
        ("東京都の報告書", "東京", "東京"),
        ("東京都の報告書", "報告書", "報告書"),
        ("東京都の報告書", "都", "都"),
        ("Linux内核", "linux", "Linux"),
        ("ｶﾞｲﾄﾞ", "ガイド", "ｶﾞｲﾄﾞ"),
        (decomposed("한국어는"), "한국어", decomposed("한국어")),
        ("ภาษาไทยง่าย", "ไทย", "ไทย"),
        ("हिन्दी भाषा", "हिन्दी", "हिन्दी"),
        ("كِتَاب جديد", "كتاب", "كِتَاب"),
        ("set max_retry_count", "retry", "retry"),
        ("😀 naïve 東京 𝒳 target word", "target", "target"),
        ("running dogs", "run", "running"),
        ("hash " + "ab12" * 32, "AB12" * 32, "ab12" * 32),
    ],
)
def test_a_word_is_found_and_marked(indexed, text, query, marked):
    (hit,) = indexed({"wanted.txt": text, "other.txt": "something else 京 नह"}).search(query).hits
    assert hit.id == "wanted.txt"
    assert hit.snippet[hit.marks[0].start : hit.marks[-1].end] == marked


def test_marks_belong_to_their_letters():
    assert [word.text for word in find_words("हिन्दी भाषा")] == ["हिन्दी", "भाषा"]


@pytest.mark.parametrize(
    ("query", "wanted", "others"),
    [
        ("form I-9", "fill in form I-9 today", ["form W-9", "form I-130", "form 9"]),
        (
            "order 48213-K-09",
            "your order 48213-K-09 has left",
            ["order 48213-L-09", "order 48213-K-10"],
        ),
        ("max_retry_count", "raise max_retry_count to five", ["max_count", "retry later"]),
        ("vitamin A", "carrots hold vitamin A", ["vitamin C", "vitamin D"]),
        ("C++", "written in C++ mostly", ["in C#", "in C"]),
        ("c#", "written in C# mostly", ["in C++", "in C"]),
    ],
)
def test_letters_digits_and_symbols_count(indexed, query, wanted, others):
    files = {"wanted.txt": wanted} | {f"other{at}.txt": text for at, text in enumerate(others)}
    assert ids(indexed(files).search(query))[0] == "wanted.txt"


@pytest.mark.parametrize("query", ["4.2. Scope", "4.2. Scope.md"])
def test_a_file_comes_first_when_its_name_is_typed(indexed, query):
    index = indexed(
        {
            "4.2. Scope.md": "What the project covers. " * 30,
            "4.1. Aims.md": "The scope is in section 4.2, and the scope is wide.",
            "scope creep.md": "scope scope scope",
            "notes.md": "Scope, scope and again scope: see 4.2. Scope for the rest of it.",
        }
    )
    assert ids(index.search(query))[0] == "4.2. Scope.md"
    assert "4.2. Scope.md" not in ids(index.search(query, "dirichlet"))


def test_two_tiny_files_get_distinct_finite_scores(indexed):
    first, second = (
        indexed({"a.txt": "apple pie", "b.txt": "apple tart with cream"}).search("apple").hits
    )
    assert -math.inf < second.score < first.score


def test_the_stemmer_follows_the_language_and_is_remembered(indexed, folder):
    assert ids(indexed({"a.txt": "die Häuser"}).search("haus")) == []
    assert ids(indexed({}, stem="german").search("haus")) == ["a.txt"]
    assert ids(indexed({}).search("haus")) == ["a.txt"]
    assert ids(indexed({}, stem="none").search("haus")) == []
    with pytest.raises(UsageError, match="klingon"):
        Index(folder, stem="klingon")


def test_the_stop_list_follows_the_language(indexed):
    files = {"a.txt": "für the Haus"}
    assert indexed(files).search("für the haus").terms == ["fur", "haus"]
    assert indexed({}, stopwords="german").search("für the haus").terms == ["the", "haus"]
    assert indexed({}, stopwords="none").search("für the haus").terms == ["fur", "the", "haus"]


def test_every_offered_language_works():
    assert all(all(stem_words(["a", "s", "running"], one)) for one in STEM_LANGUAGES[1:])
    assert all(len(stop_words(language)) > 40 for language in STOP_LANGUAGES[:-2])
