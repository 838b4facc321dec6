import numpy as np
import pytest
from scipy import stats

from lmdesk.evaluation.evaluate import evaluate, split_by_length
from lmdesk.evaluation.experiment import Experiment
from lmdesk.evaluation.measures import MEASURES, RECALL_LEVELS, RelevantHits
from lmdesk.evaluation.significance import contests, holm
from lmdesk.ranking.spec import parse_spec
from tests.evaluation.judged import experiment_of, quiet, random_collection, trec_eval


def test_a_worked_example():
    found = RelevantHits.among(np.array([0, 2, 0, 1, -1.0]), [2, 1, 1, 0, -1])
    assert {name: measure.of(found) for name, measure in MEASURES.items()} == pytest.approx(
        {
            "AP": (1 / 2 + 2 / 4) / 3,
            "nDCG@10": (2 / np.log2(3) + 1 / np.log2(5)) / (2 + 1 / np.log2(3) + 1 / 2),
            "P@10": 2 / 10,
            "P@20": 2 / 20,
            "R@1000": 2 / 3,
            "RR": 1 / 2,
        }
    )


# Under the first two, most scores are tied, or −∞.
@pytest.mark.parametrize("model", ["mle", "bm25:k1=0", "auto", "dirichlet:mu=1e8"])
@pytest.mark.parametrize("seed", [0, 1])
def test_every_figure_is_trec_evals(indexed, model, seed):
    files, topics, judgments = random_collection(seed)
    topics |= {"fruitless": "zebra", "hopeless": "w1"}
    judgments |= {"fruitless": {"d1.txt": 1}, "hopeless": {"d1.txt": 0, "d2.txt": -1}}
    judgments["q0"]["gone.txt"] = 2
    experiment, spec = experiment_of(indexed(files), topics, judgments), parse_spec(model)
    (result,) = evaluate(experiment, [spec], quiet).results
    run = "".join(experiment.runner.run_texts(spec, 1000))
    assert {name: result.mean(name) for name in MEASURES} == pytest.approx(
        trec_eval(run, judgments), abs=1e-12
    )
    curve = trec_eval(run, judgments, [f"IPrec@{level}" for level in RECALL_LEVELS])
    assert result.precisions == pytest.approx(list(curve.values()), abs=1e-12)
    assert result.values["AP"][-2:] == [0, 0]


def test_the_paired_test_is_scipys():
    random = np.random.default_rng(0)
    baseline = random.random(30)
    others = [baseline + random.normal(shift, 0.1, 30) for shift in (0.04, 0.0, -0.1)]
    found = contests(baseline, others)
    ps = [stats.ttest_rel(one, baseline).pvalue for one in others]
    assert [one.p for one in found] == pytest.approx(ps)
    assert [one.p_corrected for one in found] == pytest.approx(holm(ps))
    assert [one.wins for one in found] == [(one > baseline).sum() for one in others]
    assert [one.losses for one in found] == [(one < baseline).sum() for one in others]


def test_holm_multiplies_by_the_tests_left_and_keeps_the_order():
    assert holm([0.04, 0.01, 0.03, 0.6]) == pytest.approx([0.09, 0.04, 0.09, 0.6])
    assert holm([0.7, 0.8]) == [1, 1]


def test_equal_models_and_single_queries_prove_nothing():
    (same,) = contests(np.array([0.3, 0.5]), [np.array([0.1 + 0.2, 0.5])])
    assert (same.ties, same.p) == (2, 1)
    (single,) = contests(np.array([0.2]), [np.array([0.9])])
    assert (single.wins, single.p, single.is_significant) == (1, None, False)


def test_queries_are_split_as_evenly_as_their_lengths_allow():
    short, long = split_by_length([2, 9, 1, 2, 3, 2])
    assert (short.fewest, short.most, short.places) == (1, 2, [0, 2, 3, 5])
    assert (long.fewest, long.most, long.places) == (3, 9, [1, 4])
    assert split_by_length([2, 2]) == []


def test_a_searcher_that_sees_the_marks_is_refused(indexed):
    index = indexed({"a.txt": "war"})
    queries = experiment_of(index, {"1": "war"}, {"1": {"a.txt": 1}}).queries
    with pytest.raises(ValueError, match="must not see"):
        Experiment(index.searcher(), queries)
