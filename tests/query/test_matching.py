"""Syntax against a naive evaluator, which shares nothing with the engine but the stemmer."""

import math
import random
from collections import Counter
from dataclasses import dataclass

import pytest
import Stemmer
from hypothesis import given, settings
from hypothesis import strategies as st
from nltk import edit_distance

from lmdesk.store import word_stream
from tests.engine import OpenIndex
from tests.folders import scores, write_files

WORDS = [
    "cat",
    "cats",
    "cart",
    "act",
    "dog",
    "dogs",
    "run",
    "running",
    "runner",
    "using",
    "use",
    "owl",
]
stem = Stemmer.Stemmer("english").stemWord


@dataclass
class Clause:
    text: str
    holds: object
    role: str = "optional"

    def __repr__(self):
        return self.text


def word(one):
    return Clause(one, lambda name, words: stem(one) in map(stem, words))


def prefix(start):
    return Clause(f"{start}*", lambda name, words: any(one.startswith(start) for one in words))


def fuzzy(typed):
    near = {one for one in WORDS if edit_distance(one, typed, transpositions=True) <= 1}
    # The exact word is also an ordinary term, with all of its endings.
    near |= {one for one in WORDS if stem(one) == stem(typed)}
    return Clause(f"{typed}~", lambda name, words: bool(near & set(words)))


def phrase(wanted):
    def holds(name, words):
        return any(words[at : at + len(wanted)] == wanted for at in range(len(words)))

    return Clause(f'"{" ".join(wanted)}"', holds, "required")


def near(wanted, slack):
    def holds(name, words):
        windows = (words[at : at + len(wanted) + slack] for at in range(len(words)))
        return any(Counter(map(stem, wanted)) <= Counter(map(stem, one)) for one in windows)

    return Clause(f'"{" ".join(wanted)}"~{slack}', holds, "required")


def extension(kind):
    return Clause(f"ext:{kind}", lambda name, words: name.endswith(kind), "narrowing")


def signed(sign, clause):
    if sign == "+":
        role = "narrowing" if clause.role == "narrowing" else "required"
        return Clause(f"+({clause.text})", clause.holds, role)
    return Clause(
        f"{sign}({clause.text})", lambda *document: not clause.holds(*document), "narrowing"
    )


def joined(operator, members):
    roles = {one.role for one in members}
    role = "required"
    if roles == {"narrowing"} or (roles == {"optional"} and operator != " AND "):
        (role,) = roles

    def holds(*document):
        if operator == " OR ":
            return any(one.holds(*document) for one in members)
        if operator == " AND ":
            return all(one.holds(*document) for one in members)
        free = [one.holds(*document) for one in members if one.role == "optional"]
        needs_one = free and "required" not in roles
        others = all(one.holds(*document) for one in members if one.role != "optional")
        return others and (any(free) or not needs_one)

    return Clause("(" + operator.join(one.text for one in members) + ")", holds, role)


any_word = st.sampled_from(WORDS)
some_words = st.lists(any_word, min_size=1, max_size=3)
leaves = st.one_of(
    any_word.map(word),
    st.sampled_from(["ca", "cats", "runn", "usi", "d", "zz"]).map(prefix),
    st.sampled_from(["cat", "dgo", "runing", "zebra"]).map(fuzzy),
    some_words.map(phrase),
    st.builds(near, some_words, st.integers(0, 3)),
    st.sampled_from(["md", "txt"]).map(extension),
)
clauses = st.recursive(
    leaves,
    lambda inner: (
        st.builds(signed, st.sampled_from(["+", "-", "NOT "]), inner)
        | st.builds(
            joined,
            st.sampled_from([" ", " ", " AND ", " OR "]),
            st.lists(inner, min_size=2, max_size=3),
        )
    ),
    max_leaves=6,
)


@pytest.fixture(scope="module", params=[0xFFFF, 4], ids=["all words common", "most words escaped"])
def corpus(request, tmp_path_factory):
    """Three segments, with deleted documents in them."""
    rng, root, documents = random.Random(3), tmp_path_factory.mktemp("matching"), {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("LMDESK_HOME", str(root / "home"))
        patch.setattr(word_stream, "_ESCAPE", request.param)
        patch.setattr(word_stream, "_SHORT_GAP", 5)
        (root / "folder").mkdir()
        with OpenIndex(root / "folder") as index:
            for first in (0, 17, 34):
                names = [f"{at}.{'md' if at % 3 else 'txt'}" for at in range(first, first + 20)]
                new = {name: rng.choices(WORDS, k=rng.randint(1, 9)) for name in names}
                write_files(root / "folder", {name: " ".join(words) for name, words in new.items()})
                documents |= new
                index.update()
            assert index.status().segments == 3
            yield index, documents


@settings(max_examples=250)
@given(clauses, st.sampled_from(["auto", "bm25", "jm"]))
def test_the_hits_are_those_that_a_naive_evaluator_finds(corpus, clause, model):
    index, documents = corpus
    results = index.search(clause.text, model, k=999)
    assert {hit.id for hit in results.hits} == {
        name for name, words in documents.items() if clause.holds(name, words)
    }
    for hit in results.hits[:2]:
        parts = [*hit.explanation.terms, *hit.explanation.extras]
        assert math.fsum(part.contribution for part in parts) == pytest.approx(hit.score, abs=1e-9)


@given(some_words)
def test_all_words_is_and(corpus, words):
    index, _ = corpus
    hits = index.search(" ".join(words), k=999, all_words=True).hits
    assert {hit.id: hit.score for hit in hits} == scores(index, " AND ".join(words), "auto")


def test_a_prefix_counts_as_one_term(corpus):
    index, documents = corpus
    for hit in index.search("runn*", k=999).hits:
        (term,) = hit.explanation.terms
        assert term.tf == sum(word.startswith("runn") for word in documents[hit.id])
        assert set(hit.explanation.stands_for["runn*"]) == {"running", "runner"}


pieces = st.sampled_from(
    [
        *'"()+-*~^: ',
        " AND ",
        " OR ",
        "NOT ",
        "cat",
        "2",
        ".5",
        "ext:",
        "name:",
        "東京",
        "“",
        "\n",
        "\udce9",
    ]
)


@settings(max_examples=400)
@given(st.lists(pieces, max_size=12).map("".join), st.booleans())
def test_nothing_that_can_be_typed_is_an_error(corpus, text, all_words):
    index, _ = corpus
    results = index.search(index.finish_word(text), k=2, all_words=all_words)
    assert all(math.isfinite(hit.score) and hit.snippet for hit in results.hits)
