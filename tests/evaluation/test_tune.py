import numpy as np
import pytest

from lmdesk.errors import UsageError
from lmdesk.evaluation.evaluate import evaluate
from lmdesk.evaluation.tune import parameters_to_tune, tune
from lmdesk.ranking.learned.folds import folds_of, query_key
from lmdesk.ranking.spec import parse_spec
from tests.evaluation.judged import experiment_of, quiet, random_collection

FILES, TOPICS, JUDGMENTS = random_collection(0, documents=60, queries=15)


def tuned(experiment, text, keys=(), progress=quiet):
    spec = parse_spec(text)
    return tune(experiment, spec, parameters_to_tune(spec, keys), "AP", progress)


def test_each_fold_is_measured_under_the_winner_of_the_others(indexed):
    experiment = experiment_of(indexed(FILES), TOPICS, JUDGMENTS)
    tuning = tuned(experiment, "bm25", ["b"])
    (curve,) = tuning.curves
    specs = [parse_spec(f"bm25:b={value}") for value in (0.75, *curve.values)]
    values = np.array([one.values["AP"] for one in evaluate(experiment, specs, quiet).results])
    folds = folds_of(list(map(query_key, experiment.runner.queries)))
    held_out = [
        values[values[:, folds != fold].mean(axis=1).argmax(), at] for at, fold in enumerate(folds)
    ]
    assert curve.means == pytest.approx(values[1:].mean(axis=1))
    assert tuning.cross_validated == pytest.approx(np.mean(held_out))
    assert tuning.cross_validated < tuning.fitted == pytest.approx(max(curve.means))


def test_several_parameters_are_plotted_through_the_winner(indexed):
    fractions = []
    experiment = experiment_of(indexed(FILES), TOPICS, JUDGMENTS)
    tuning = tuned(experiment, "bm25", progress=lambda _, done: fractions.append(done))
    assert [curve.parameter.name for curve in tuning.curves] == ["k1", "b"]
    for curve in tuning.curves:
        at = curve.values.index(tuning.best.values[curve.parameter.name])
        assert curve.means[at] == tuning.fitted > tuning.untuned
    assert fractions == sorted(fractions)
    assert fractions[-1] <= 1


def test_the_steps_are_round_numbers_and_the_words(indexed):
    experiment = experiment_of(indexed(FILES), dict(list(TOPICS.items())[:2]), JUDGMENTS)
    mu, background = tuned(experiment, "dirichlet:mu=123", ["mu", "background"]).curves
    assert {1, 100, 123, 200, 2000, "auto"} <= set(mu.values)
    assert background.values == ["cf", "df"]
    assert tuned(experiment, "jm").curves[0].values[:4] == [0.01, 0.1, 0.2, 0.3]


def test_one_query_cannot_be_cross_validated(indexed):
    experiment = experiment_of(indexed(FILES), {"q0": "w1 w2", "q1": "w2 w1"}, JUDGMENTS)
    with pytest.raises(UsageError, match="two different queries"):
        tuned(experiment, "jm")


def test_a_parameter_that_the_winning_smoother_lacks_is_passed_over(indexed):
    experiment = experiment_of(indexed(FILES), dict(list(TOPICS.items())[:3]), JUDGMENTS)
    tuning = tuned(experiment, "kl:smoothing=lidstone", ["smoothing", "alpha"])
    assert tuning.best.values["smoothing"] != "lidstone"
    assert [curve.parameter.name for curve in tuning.curves] == ["smoothing"]
