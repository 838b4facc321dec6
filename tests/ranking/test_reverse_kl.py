import math

import pytest
from pytest import approx
from scipy.stats import entropy

from lmdesk import UsageError
from lmdesk.ranking.explain.narration import LogBase, formula_lines
from lmdesk.ranking.smoothing.kinds import SMOOTHINGS
from tests.folders import scores
from tests.ranking.reference import Reference

PETS = {"a.txt": "cat cat dog", "b.txt": "dog fox"}


def test_the_worked_value(indexed):
    found = indexed(PETS).explain("cat fox", "a.txt", "kl:reverse=true,smoothing=jm,lambda=0.5")
    cat, dog, fox = 0.5 / 2 + 0.5 * 2 / 5, 0.5 * 2 / 5, 0.5 / 2 + 0.5 * 1 / 5
    assert [part.contribution for part in (*found.terms, *found.extras)] == approx(
        [2 / 3 * math.log(cat / (2 / 3)), 0, 1 / 3 * math.log(dog / (1 / 3))]
    )
    assert found.score == approx(-entropy([2 / 3, 1 / 3, 0], [cat, dog, fox]))
    assert formula_lines(found, LogBase.E)[-1][1] == "0.6667·ln(0.45/0.6667) + −0.170 = −0.432"


def test_an_unsmoothed_query_cannot_explain_any_other_word(indexed):
    found = scores(indexed(PETS), "cat cat dog", "kl:reverse=true,smoothing=mle")
    assert found == {"a.txt": approx(0), "b.txt": -math.inf}


def test_it_equals_the_reference_under_every_smoothing(indexed):
    files = PETS | {"c.txt": "hen hen hen fox cat owl", "d.txt": "cat", "e.txt": "owl dog dog"}
    index, reference = indexed(files), Reference(files)
    keys = [f"smoothing={name}" for name in SMOOTHINGS if name != "neighbours"]
    for spec in (f"kl:reverse=true,{one}" for one in [*keys, "background=df,prior=length"]):
        expected = reference.scores("cat fox cat nowhere", spec)
        assert scores(index, "cat fox cat nowhere", spec) == approx(expected), spec


@pytest.mark.parametrize(
    "keys", ["smoothing=neighbours", "name_weight=0.2", "smoothing=jm,backoff=true"]
)
def test_what_a_query_cannot_be_smoothed_with_is_refused(indexed, keys):
    with pytest.raises(UsageError):
        indexed(PETS).search("cat", f"kl:{keys},reverse=true")
