import pytest
from hypothesis import given
from hypothesis import strategies as st

import lmdesk
from lmdesk.gui.state.sample import sample_folder, suggested_queries
from lmdesk.ranking.browse.compare import overlap, rank_biased_overlap
from lmdesk.ranking.explain.narration import LogBase, summary
from lmdesk.ranking.explain.tables import difference_summary, difference_table
from tests.folders import WARS, ids

rankings = st.lists(st.sampled_from("abcdefgh"), unique=True, min_size=1)


@given(rankings, rankings)
def test_rank_biased_overlap_follows_the_published_equation(first, second):
    p = 0.9
    short, long = sorted((len(first), len(second)))
    x = {d: len(set(first[:d]) & set(second[:d])) for d in range(1, long + 1)}
    seen = sum(x[d] / d * p**d for d in x)
    assumed = sum(x[short] * (d - short) / (short * d) * p**d for d in range(short + 1, long + 1))
    expected = (1 - p) / p * (seen + assumed) + (
        (x[long] - x[short]) / long + x[short] / short
    ) * p**long
    assert rank_biased_overlap(first, second) == pytest.approx(expected, abs=1e-12)


def test_agreement_at_its_ends():
    assert rank_biased_overlap("abc", "abc") == overlap("abc", "cba") == overlap("", "") == 1
    assert rank_biased_overlap("abc", "xyz") == pytest.approx(0)
    assert overlap("abcd", "ab") == 0.5


def test_compare_has_each_ranking_and_each_pair(indexed):
    index = indexed(WARS)
    comparison = index.compare("deadliest war", ["mle", "dirichlet:mu=1", "jm"], k=2)
    assert [ids(one) for one in comparison.rankings] == [
        ids(index.search("deadliest war", model, k=2)) for model in ("mle", "dirichlet:mu=1", "jm")
    ]
    assert [(pair.a, pair.b) for pair in comparison.agreement] == [
        ("mle", "dirichlet:mu=1"),
        ("mle", "jm"),
        ("dirichlet:mu=1", "jm"),
    ]


def test_a_sweep_has_the_ranks_of_real_searches(indexed):
    index = indexed(WARS | {"long.txt": "the deadliest war " + "peace treaty harvest " * 4})
    sweep = index.sweep("deadliest war", "jm:background=df", "lambda", k=1)
    assert {track.id for track in sweep.tracks} == {"short.txt", "long.txt"}
    for at, value in enumerate(sweep.values):
        ranked = ids(index.search("deadliest war", f"jm:background=df,lambda={value}"))
        assert all(track.ranks[at] == ranked.index(track.id) + 1 for track in sweep.tracks)


def test_the_difference_of_two_hits_adds_up(indexed):
    first, second, _ = indexed(WARS).search("deadliest war", "jm").hits
    table = difference_table(first.explanation, second.explanation, LogBase.E)
    *leads, total = (float(row.cells[-1].replace("−", "-")) for row in table.rows)
    assert sum(leads) == pytest.approx(total, abs=2e-3)
    assert total == pytest.approx(first.score - second.score, abs=1e-3)
    assert "“war”: in A it is 3 of its 3 words" in difference_summary(
        first.explanation, second.explanation
    )


@pytest.mark.parametrize(
    ("id_", "model", "sentence"),
    [
        (
            "short.txt",
            "jm",
            "Ranks 1st of 3, for “war”, which is 3 of its 3 words; it lacks “deadliest”.",
        ),
        ("garden.txt", "jm", "Not retrieved: it does not hold “deadliest” or “war”."),
        (
            "short.txt",
            "mle",
            "it lacks “deadliest”, and without smoothing a missing word has probability 0",
        ),
    ],
)
def test_the_plain_sentence(indexed, id_, model, sentence):
    assert sentence in summary(indexed(WARS).explain("deadliest war", id_, model))


def test_methods_disagree_on_every_suggested_query():
    queries = suggested_queries(sample_folder())
    assert len(queries) >= 5
    with lmdesk.Index(sample_folder()) as index:
        assert index.update().documents == 30
        for query in queries:
            assert ids(index.search(query, "dirichlet", k=1)) != ids(index.search(query, "jm", k=1))
