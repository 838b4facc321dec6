"""Accents and signs, which the index does not keep, and umlauts that are spelled out."""

import unicodedata

import pytest

from tests.folders import ids
from tests.ranking.test_finding import OTHERS, PICTURE
from tests.readers import builders as build

# A query, a text that has it as typed, and a shorter one that has the plain form.
AS_TYPED = [
    ("résumé", "Here is my RÉSUMÉ for you", "We resume work"),
    ("résumé", unicodedata.normalize("NFD", "Here is my résumé for you"), "We resume work"),
    ("año", "Feliz año a todos ustedes", "Un ano sí"),
    ("Müller", "Please ask Ms Müller today", "Ask Muller today"),
    ("côte", "Along the whole côte today", "The côté today"),
    ("@robin", "Please ask @robin about it", "A robin sings"),
    ("$50", "It will cost us $50 then", "Page 50 now, $500"),
    ("$50", "It will cost us 50 $ then", "It costs €50"),
    ("50€", "It costs us 50,00 € then", "Page 50 now"),
    ("15%", "It rose by 15 % then", "Page 15 now"),
    ("café noir", "One more café noir for me", "A cafe noir please"),
]


@pytest.mark.parametrize(("query", "typed", "plain"), AS_TYPED)
def test_the_text_that_has_it_as_typed_comes_first(indexed, query, typed, plain):
    hits = indexed(OTHERS | {"a.txt": plain, "b.txt": typed}).search(query).hits
    assert [hit.id for hit in hits] == ["b.txt", "a.txt"]
    for hit in hits:
        parts = [one.contribution for one in (*hit.explanation.terms, *hit.explanation.extras)]
        assert sum(parts) == pytest.approx(hit.score)


def test_the_typed_form_is_seen_in_names_and_in_stored_texts(indexed):
    files = {"Cafe.png": PICTURE, "Café.png": PICTURE}
    files |= {"a.html": "<p>we resume", "b.html": "<p>my r&eacute;sum&eacute;"}
    index = indexed(OTHERS | files)
    assert ids(index.search("café")) == ["Café.png", "Cafe.png"]
    assert ids(index.search("résumé")) == ["b.html", "a.html"]


def test_the_typed_form_is_seen_far_into_a_text(indexed):
    filler = "Nothing of note is said on this line.\n" * 1500
    index = indexed(OTHERS | {"a.txt": filler + "resume", "b.txt": filler + "résumé"})
    assert ids(index.search("résumé")) == ["b.txt", "a.txt"]


def test_a_plain_query_favours_neither_form(indexed):
    first, second = (
        indexed(OTHERS | {"a.txt": "my resume", "b.txt": "my résumé"}).search("resume").hits
    )
    assert first.score == second.score


def test_a_file_that_is_out_of_reach_keeps_its_score(indexed, folder):
    index = indexed(OTHERS | {"a.txt": "my résumé"})
    before = index.search("résumé").hits[0].score
    (folder / "a.txt").unlink()
    assert index.search("résumé").hits[0].score == before


LETTERS = {
    "dots.txt": "To Herr Müller, with thanks",
    "spelled.txt": "To Herr Mueller, with thanks",
    "plain.txt": "To Herr Muller, with thanks",
    "apart.txt": "Müller wrote to thank another Herr",
}


@pytest.mark.parametrize(
    ("query", "found", "by_the_textbook"),
    [
        ('"herr mueller"', "dots spelled", "spelled"),
        ('"herr müller"', "dots plain spelled", "dots plain"),
        ('"mueller herr"~1', "dots spelled", "spelled"),
        ('thanks -"herr mueller"', "apart plain", "apart dots plain"),
        ("+herr-mueller", "dots spelled", "spelled"),
        ('"mueller"', "apart dots spelled", "spelled"),
        ('"muellers"', "", ""),
    ],
)
def test_a_phrase_finds_umlauts_in_either_spelling(indexed, query, found, by_the_textbook):
    index = indexed(OTHERS | LETTERS)
    for model, expected in (("auto", found), ("dirichlet", by_the_textbook)):
        names = sorted(one.removesuffix(".txt") for one in ids(index.search(query, model)))
        assert names == expected.split(), model


@pytest.mark.parametrize("query", ['"herr mueller"', '"herr müller"'])
def test_a_phrase_is_highlighted_in_either_spelling(indexed, query):
    files = {"a.txt": "Müller met Herr Müller", "b.txt": "Mueller met Herr Mueller"}
    shown = {
        hit.id: [hit.snippet[start:end] for start, end, _ in hit.marks]
        for hit in indexed(OTHERS | files).search(query).hits
    }
    assert shown == {"a.txt": ["Herr", "Müller"], "b.txt": ["Herr", "Mueller"]}


@pytest.mark.parametrize(
    ("query", "found", "by_the_textbook"),
    [
        ("name:mueller", "dots spelled", "spelled"),
        ("name:müller", "dots plain spelled", "dots plain"),
        ('name:"manuel mueller*"', "dots spelled", "spelled"),
        ("path:koeln/", "dots spelled", "spelled"),
        ("from:mueller", "dots spelled", "spelled"),
        ('from:"müller manuel"', "dots plain spelled", "dots plain"),
        ("subject:gruesse", "dots spelled", "spelled"),
    ],
)
def test_a_filter_finds_umlauts_in_either_spelling(indexed, query, found, by_the_textbook):
    spellings = {"dots": ("ü", "ö"), "spelled": ("ue", "oe"), "plain": ("u", "o")}
    index = indexed(
        {
            f"{kind}/K{o}ln/Manuel M{u}ller.eml": f"From: Manuel M{u}ller <m@x.org>\n".encode()
            + build.eml("text", f"Gr{u}sse")
            for kind, (u, o) in spellings.items()
        }
    )
    for model, expected in (("auto", found), ("dirichlet", by_the_textbook)):
        kinds = sorted(one.partition("/")[0] for one in ids(index.search(query, model)))
        assert kinds == expected.split(), model
