"""Naive Bayes without smoothing."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from lmdesk.classify.classifier import Classifier
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import Bernoulli, Multinomial
from lmdesk.classify.examples import Examples
from lmdesk.classify.narration import reasons_summary, reasons_table
from lmdesk.classify.reasons import Zeros, reasons_for
from lmdesk.classify.validation import cross_validate
from lmdesk.ranking.explain.narration import LogBase
from tests.classify.folders import CHINA, CHINA_LABELS
from tests.folders import random_text

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def learn(counts, labels, model, **options):
    return Classifier(counts, Examples(counts.snapshot, labels), model, **options)


def exact_joint(model, files, labels, label, name):
    """P(c)·P(d|c) in fractions, from the texts alone."""
    texts = [files[one].split() for one in labels if labels[one] == label]
    words, joint = files[name].split(), Fraction(len(texts), len(labels))
    for word in {word for one in labels for word in files[one].split()}:
        if model.name == "multinomial":
            share = Fraction(sum(text.count(word) for text in texts), sum(map(len, texts)))
            joint *= share ** words.count(word)
        else:
            share = Fraction(sum(word in text for text in texts), len(texts))
            joint *= share if word in words else 1 - share
    return joint


def test_one_unseen_word_outweighs_all_others(counted):
    classifier = learn(counted(CHINA), CHINA_LABELS, Multinomial(0))
    (document,) = classifier.examples.unlabelled
    assert np.exp(classifier.log_joint(np.array([document])))[:, 0] == approx([1 / 4 / 3**5, 0])
    reasons = reasons_for(classifier, document)
    assert reasons.suggestion[1:] == ("no", 1, "yes", math.inf)
    assert reasons.zeros == [Zeros("yes", ["japan", "tokyo"], [])]
    assert reasons_table(reasons, LogBase.E).rows[1].cells == ("japan", "1", "0.333", "0", "+∞")


def test_under_bernoulli_a_missing_word_can_be_impossible_too(counted):
    files = {"a": "cat dog", "b": "cat fox", "c": "dog", "new": "dog"}
    classifier = learn(counted(files), {"a": "x", "b": "x", "c": "y"}, Bernoulli(0))
    reasons = reasons_for(classifier, classifier.examples.unlabelled[0])
    assert dict(reasons.extras)["absent words"] == math.inf
    assert "all of its files hold “cat”, which this one lacks" in reasons_summary(reasons)


@pytest.mark.parametrize("model", [Multinomial(0), Bernoulli(0)], ids=str)
def test_it_equals_exact_arithmetic_as_labels_come(counted, model):
    rng = random.Random(2)
    files = {f"{at:02}": random_text(rng, 12, 5) for at in range(50)}
    counts, classifier, outcomes = counted(files), None, set()
    labels = dict(zip(files, "abcabc", strict=False))
    for name in list(files)[6:12]:
        labels[name] = rng.choice("abc")
        classifier = learn(counts, labels, model, earlier=classifier)
        for document in classifier.examples.unlabelled.tolist():
            reasons = reasons_for(classifier, document, 1)
            found = reasons.suggestion
            joint = {one: exact_joint(model, files, labels, one, found.id) for one in "abc"}
            ours = np.exp(classifier.log_joint(np.array([document])))[:, 0]
            assert ours == approx(list(map(float, joint.values())), abs=0, rel=1e-9)
            total, pair = sum(joint.values()), (found.label, found.runner_up)
            assert found.probability == (
                approx(float(max(joint.values()) / total)) if total else None
            )
            assert found.label != found.runner_up
            assert [one.label for one in reasons.zeros] == [one for one in pair if not joint[one]]
            assert (
                "nan"
                not in f"{reasons_summary(reasons)} {reasons_table(reasons, LogBase.TWO).rows}"
            )
            outcomes.add(len(reasons.zeros))
    assert outcomes == {0, 1, 2}


def test_a_label_whose_files_have_only_stop_words_is_impossible(indexed):
    index = indexed({"a": "of the", "b": "soup", "c": "soup"})
    counts = TermCounts(index.searcher().collection.snapshot)
    classifier = learn(counts, {"a": "a", "b": "b"}, Multinomial(0))
    assert classifier.suggestion(classifier.examples.unlabelled[0])[1:3] == ("b", 1)


def test_cross_validation_shows_what_the_zeros_cost(counted):
    # Each file shares one stray word with a file of the other label.
    files = {f"{c}{at}": f"{c} {c} {c} stray{at} own{c}{at}" for c in "xy" for at in range(15)}
    counts = counted(files)
    examples = Examples(counts.snapshot, {name: name[0] for name in files})
    found = cross_validate(counts, examples, Multinomial(0))
    assert found.accuracy < 0.7 and found.accuracy_by_alpha[1] == 1
