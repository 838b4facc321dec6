import math

import numpy as np
import pytest
from sklearn.linear_model import LogisticRegression
from sklearn.svm import LinearSVC

from lmdesk.errors import UsageError
from lmdesk.evaluation.evaluate import evaluate
from lmdesk.evaluation.measures import MEASURES
from lmdesk.evaluation.tune import tune
from lmdesk.ranking.explain.narration import LogBase, summary
from lmdesk.ranking.explain.tables import explanation_table
from lmdesk.ranking.learned.features import TrainingQuery
from lmdesk.ranking.learned.fitting import fit_logistic, fit_ranksvm
from lmdesk.ranking.learned.folds import folds_of, query_key
from lmdesk.ranking.spec import parse_spec
from tests.evaluation.judged import experiment_of, quiet, random_collection, trec_eval
from tests.folders import ids

NAMES = ["logistic", "ranksvm"]
FILES, TOPICS, JUDGMENTS = random_collection(0, documents=60, queries=10)


@pytest.fixture
def examples():
    random = np.random.default_rng(0)
    queries = []
    for size in (12, 30, 21):
        features = random.normal(size=(size, 3))
        merits = features @ [1, -0.5, 0] + random.normal(size=size)
        queries.append(TrainingQuery(features, np.digitize(merits, [0.3, 1.2]).astype(float)))
    return queries


def test_logistic_finds_scikit_learns_weights(examples):
    features, relevances = map(np.concatenate, zip(*examples, strict=True))
    theirs = LogisticRegression(C=1 / 4, tol=1e-10).fit(features, relevances > 0)
    assert fit_logistic(examples, 4) == pytest.approx(
        [*theirs.coef_[0], *theirs.intercept_], abs=1e-4
    )


def test_ranksvm_finds_scikit_learns_weights(examples):
    rows, shares = [], []
    for one in examples:
        documents = list(zip(*one, strict=True))
        pairs = [a - b for a, high in documents for b, low in documents if high > low]
        rows += pairs
        shares += [1 / len(pairs)] * len(pairs)
    signs = np.resize([1, -1], len(rows))
    theirs = LinearSVC(C=1 / 0.5, fit_intercept=False, dual=False, tol=1e-10)
    theirs.fit(np.array(rows) * signs[:, None], signs, sample_weight=shares)
    assert fit_ranksvm(examples, 0.5) == pytest.approx([*theirs.coef_[0], 0], abs=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_it_says_what_it_needs_and_then_learns_from_marks(indexed, name):
    name += ":of=bm25+jm"
    words = ("apple", "pear", "plum", "fig")
    index = indexed({f"{w}{n}.txt": f"{w} " + "leaf " * 4**n for w in words for n in range(4)})
    with pytest.raises(UsageError, match="train it with lmdesk tune"):
        index.search("fig", name)
    # Every member prefers the shortest file, so only learning can put the longest first.
    index.user.judge({word: {f"{word}3.txt": 1} for word in words[:3]})
    assert ids(index.search("fig", name))[0] == "fig3.txt"
    index.user.judge({word: {f"{word}3.txt": 0, f"{word}0.txt": 1} for word in words[:3]})
    assert ids(index.search("fig", name))[0] == "fig0.txt"
    blind = index.patient_searcher(quiet, is_blind=True)
    with pytest.raises(UsageError, match="not been trained"):
        blind.rank(blind.parse("fig"), parse_spec(name))


@pytest.mark.parametrize("name", NAMES)
def test_a_fold_is_ranked_without_its_own_judgments(indexed, name):
    index, spec = indexed(FILES), parse_spec(f"{name}:of=bm25+jm")
    experiment = experiment_of(index, TOPICS, JUDGMENTS)
    _, trained = experiment.train(spec, quiet)
    folds = folds_of(list(map(query_key, experiment.runner.queries)))
    changed = JUDGMENTS | {"q0": dict.fromkeys(list(FILES)[::2], 1)}
    _, retrained = experiment_of(index, TOPICS, changed).train(spec, quiet)
    for query, fold in zip(experiment.runner.queries, folds, strict=True):
        is_unchanged = trained.unseen_weights(query) == retrained.unseen_weights(query)
        assert is_unchanged == (fold == folds[0])


def test_a_member_does_not_see_the_marks(indexed):
    index, query = indexed(FILES), TOPICS["q0"]
    unmarked = index.explain(query, "d1.txt", "rm3").score
    index.user.judge({query: JUDGMENTS["q0"]})
    assert index.explain(query, "d1.txt", "rm3").score != pytest.approx(unmarked)
    member, *_ = index.explain(query, "d1.txt", "logistic:of=rm3").extras
    assert member.details["feature"] == pytest.approx(unmarked)


def test_a_query_and_its_rewording_share_a_fold(indexed):
    searcher = indexed(FILES).searcher()
    texts = ["w1 w2", "w3", "w4", "the W2, w1"]
    folds = folds_of([query_key(searcher.parse(text)) for text in texts]).tolist()
    assert folds[0] == folds[3]
    assert len(set(folds)) == 3


@pytest.mark.parametrize("name", NAMES)
def test_after_training_a_run_is_still_cross_validated(indexed, name):
    index, spec = indexed(FILES), parse_spec(name)
    experiment = experiment_of(index, TOPICS, JUDGMENTS)
    (result,) = evaluate(experiment, [spec], quiet).results
    assert index.user.entries("trained") == {}
    tuning = tune(experiment, spec, [], "AP", quiet)
    assert tuning.cross_validated == pytest.approx(result.mean("AP"))
    run = "".join(experiment.runner.run_texts(spec, 1000))
    assert trec_eval(run, JUDGMENTS) == pytest.approx({one: result.mean(one) for one in MEASURES})
    extras = index.search(TOPICS["q0"], name).hits[0].explanation.extras
    searched_with = [(one.label, one.details["coefficient"]) for one in extras if one.details]
    assert searched_with == tuning.weights


@pytest.mark.parametrize("name", NAMES)
def test_it_is_explained_feature_by_feature(indexed, name):
    index, spec = indexed(FILES), f"{name}:of=bm25(b=0.2)+mle"
    index.user.judge({TOPICS[id_]: marks for id_, marks in JUDGMENTS.items()})
    query = "w3 w9 nowhere"
    hits = index.search(query, spec, k=100).hits
    for hit in hits:
        explanation = hit.explanation
        assert math.fsum(one.contribution for one in explanation.extras) == pytest.approx(hit.score)
        first = explanation.extras[0]
        assert first.details["feature"] == pytest.approx(
            index.explain(query, hit.id, "bm25:b=0.2").score
        )
        assert first.contribution == first.details["standard"] * first.details["coefficient"]
        assert "nan" not in summary(explanation) + str(explanation_table(explanation, LogBase.E))
    assert not explanation.terms[-1].in_folder
    missed = min(set(FILES) - {hit.id for hit in hits})
    assert index.explain(query, missed, spec).rank is None
    assert index.search("nowhere", spec).total == 0
    assert index.search("ext:txt", spec).total == len(FILES)
    assert index.search("w3 -w9", spec).total == index.search("w3 -w9", "bm25").total


def test_one_query_is_too_few_to_measure_on(indexed):
    experiment = experiment_of(indexed(FILES), {"q0": TOPICS["q0"]}, JUDGMENTS)
    with pytest.raises(UsageError, match="judge more queries"):
        evaluate(experiment, [parse_spec("logistic")], quiet)
