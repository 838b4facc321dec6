import pytest

from lmdesk.suggest.suggester import Suggester
from tests.suggest.texts import well_attested


@pytest.mark.parametrize(
    ("other", "evidence", "is_offered"),
    [
        ("dog", {}, True),
        ("dog", {"files": 4}, False),
        ("dog", {"company": 20}, False),
        ("dog2", {}, False),
    ],
)
def test_the_nearest_word_is_offered_only_on_good_evidence(indexed, other, evidence, is_offered):
    index = indexed(well_attested("cat", other, **evidence))
    suggester = Suggester(index.searcher().collection)
    assert suggester.related("the cat", 1)[0].word == other
    assert [one.word for one in suggester.good_related("the cat", 5)] == [other] * is_offered
