import pytest

from lmdesk import UsageError
from lmdesk.ranking.spec import parse_spec


@pytest.mark.parametrize(
    ("typed", "canonical"),
    [
        ("dirichlet:mu=2000", "dirichlet:mu=2000"),
        (" JM : lambda = 0.70 , background=DF,", "jm:lambda=0.7,background=df"),
        ("two-stage:mu=auto", "two-stage:mu=auto"),
        ("bm25:", "bm25"),
    ],
)
def test_a_spec_reads_back(typed, canonical):
    assert str(parse_spec(typed)) == canonical


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("dirichelt", "did you mean dirichlet?"),
        ("", "choose from auto"),
        ("jm:mu=3", "choose from lambda, backoff, background, name_weight"),
        ("jm:lambda=1.5", "a number from 0 to 1"),
        ("dirichlet:mu=-1", "a number from 0 to 1e12 or auto"),
        ("dirichlet:mu=nan", "mu cannot be"),
        ("dirichlet:mu=inf", "mu cannot be"),
        ("jm:lambda=auto", "lambda cannot be"),
        ("jm:background=3", "cf or df"),
        ("dirichlet:2000", "like dirichlet:mu=1000"),
        ("jm:lambda=0.1,lambda=0.2", "twice"),
    ],
)
def test_a_bad_spec_names_the_way_out(typed, message):
    with pytest.raises(UsageError) as refusal:
        parse_spec(typed)
    assert message in str(refusal.value)
