from lmdesk.classify.event_models import Multinomial
from lmdesk.classify.examples import Examples
from lmdesk.classify.validation import cross_validate


def test_the_baseline_always_suggests_the_commonest_label(counted):
    labels = {f"{at}.txt": label for at, label in enumerate("aabbbbbccc")}
    counts = counted({name: f"word{name}" for name in labels})
    assert cross_validate(counts, Examples(counts.snapshot, labels), Multinomial()).baseline == 0.5
