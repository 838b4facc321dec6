import random

import pytest

from lmdesk.classify.counts import TermCounts
from tests.folders import random_text


@pytest.fixture
def counted(indexed):
    """The term counts of these files, unstemmed so that scikit-learn sees the same words."""
    return lambda files: TermCounts(
        indexed(files, stem="none", stopwords="none").searcher().collection.snapshot
    )


@pytest.fixture
def papers():
    """Random files in three overlapping classes of unequal size, and the label of each."""
    rng = random.Random(7)
    labels = {f"{at:03}.txt": rng.choice("aaabbc") for at in range(90)}
    files = {
        name: f"{random_text(rng, 300, 40)} {rng.choice(label * 2 + 'ab')}{rng.randrange(3)}"
        for name, label in labels.items()
    }
    return files, labels
