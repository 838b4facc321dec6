import numpy as np

from lmdesk.evaluation.significance import contests


def test_a_lead_that_is_significant_alone_may_be_luck_among_many_models():
    baseline = np.full(6, 0.5)
    better = baseline + np.array([0.1, 0.2, 0.1, 0, 0.3, 0.1])
    (alone,) = contests(baseline, [better])
    among_four, *_ = contests(baseline, [better, baseline, baseline, baseline])
    assert 0.05 / 4 < alone.p == among_four.p < 0.05
    assert (alone.is_significant, among_four.is_significant) == (True, False)
