"""Of two words that are as common and one edit away, the likelier slip is mended."""

import pytest

from tests.suggest.test_suggester import suggester_of


@pytest.mark.parametrize(
    ("typed", "likely", "unlikely"),
    [
        pytest.param("stamo", "stamp", "stamm", id="the next key"),
        pytest.param("blind", "blond", "blinz", id="another vowel"),
        pytest.param("barel", "barrel", "baryel", id="a doubled letter"),
        pytest.param("tiral", "trial", "tidal", id="a swap"),
        pytest.param("marsk", "marsh", "karsk", id="not the first letter"),
    ],
)
def test_the_likelier_slip_wins(indexed, typed, likely, unlikely):
    index = indexed({"a.txt": f"{likely}. {unlikely}. " * 20})
    assert suggester_of(index).correction(f"{typed} ") == f"{likely} "
