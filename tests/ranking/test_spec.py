import pytest

from lmdesk import UsageError
from lmdesk.app.models import delete_preset, presets, save_preset
from lmdesk.ranking.spec import parse_spec


@pytest.mark.parametrize(
    ("typed", "canonical"),
    [
        ("dirichlet:mu=2000", "dirichlet:mu=2000"),
        (" JM : lambda = 0.70 , background=DF,", "jm:lambda=0.7,background=df"),
        ("two-stage:mu=auto", "two-stage:mu=auto"),
        ("bm25:", "bm25"),
        ("rm3:lambda=0.5,smoothing=jm,terms=20", "rm3:lambda=0.5,smoothing=jm,terms=20"),
        ("rrf:of= BM25(k1=0.90, b=0.4) + jm,k=10", "rrf:of=bm25(k1=0.9,b=0.4)+jm,k=10"),
        ("rm3:without=C+++War", "rm3:without=c+++war"),
        ("tfidf:scheme=Lnu.ltn,slope=0.3", "tfidf:scheme=Lnu.ltn,slope=0.3"),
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
        ("rm3:lambda=0.5", "choose from docs"),
        ("rm3:smoothing=jm,mu=5", "no parameter “mu”"),
        ("rm3:docs=2.5", "a whole number from 1 to 1000"),
        ("bernoulli:smoothing=neighbours", "it takes dirichlet, jm"),
        ("boolean:k=1", "it takes none"),
        ("tfidf:scheme=xyz", "as in lnc.ltc"),
        ("rrf:of=", "1 to 12 models"),
        ("rrf:of=bm25+rrf", "name its members"),
        ("rrf:of=bm25+dirichelt", "did you mean dirichlet?"),
    ],
)
def test_a_bad_spec_names_the_way_out(typed, message):
    with pytest.raises(UsageError) as refusal:
        parse_spec(typed)
    assert message in str(refusal.value)


def test_another_smoother_drops_the_keys_of_the_last():
    spec = parse_spec("rm3:mu=5,terms=3").with_value("smoothing", "jm")
    assert (str(spec), spec.values["lambda"]) == ("rm3:terms=3,smoothing=jm", 0.3)


@pytest.mark.parametrize("name", ["a,b.txt", "list (1.txt", "list (1,2).txt", 'say "x".txt'])
def test_any_path_survives_being_written_in_a_spec(tmp_path, name):
    spec = parse_spec("translation:self=0.4").with_value("table", str(tmp_path / name))
    assert parse_spec(f"{spec},mu=3").values == spec.values | {"mu": 3}


def test_a_preset_stands_for_its_spec_wherever_one_is_taken():
    save_preset("My notes", "jm:lambda=0.7,prior=length")
    assert str(parse_spec("my NOTES")) == "jm:lambda=0.7,prior=length"
    assert str(parse_spec("My notes:lambda=0.2")) == "jm:lambda=0.2,prior=length"
    assert str(parse_spec("rrf:of=bm25+My notes")) == "rrf:of=bm25+jm(lambda=0.7,prior=length)"
    save_preset("my notes", "bm25")
    assert presets() == {"my notes": parse_spec("bm25")}
    assert str(parse_spec("rrf:of=bm25+My notes")) == "rrf:of=bm25+bm25"
    delete_preset("MY notes")
    with pytest.raises(UsageError, match="no model"):
        parse_spec("my notes")
    with pytest.raises(UsageError, match="no preset"):
        delete_preset("my notes")


@pytest.mark.parametrize("name", ["BM25", "", "a:b", "a+b", "-x", "x" * 61])
def test_a_preset_cannot_have_a_name_that_a_spec_would_misread(name):
    with pytest.raises(UsageError):
        save_preset(name, "jm")
    assert presets() == {}
