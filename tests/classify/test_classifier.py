import math
import random

import numpy as np
import pytest

from lmdesk.classify.classifier import Classifier
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import Bernoulli, Multinomial
from lmdesk.classify.examples import MOST_CLASSES, Examples, UnusableLabelsError
from lmdesk.classify.naive_bayes import NaiveBayes, posteriors
from lmdesk.classify.narration import reasons_summary
from lmdesk.classify.reasons import reasons_for
from lmdesk.errors import CancelledError
from tests.classify.folders import CHINA, CHINA_LABELS
from tests.classify.reference import fitted
from tests.folders import write_files

MODELS = [Multinomial(), Multinomial(0.01), Bernoulli(), Bernoulli(0.1)]


def learn(counts, labels, model=MODELS[0], **options):
    return Classifier(counts, Examples(counts.snapshot, labels), model, **options)


def assert_matches_scikit_learn(classifier, files, labels):
    unlabelled = classifier.examples.unlabelled
    texts = [files[classifier.counts.id_of(document)] for document in unlabelled]
    reference = fitted(classifier.model, files, labels)
    expected = reference.predict_proba(texts)
    assert pytest.approx(expected, abs=1e-9) == posteriors(classifier.log_joint(unlabelled)).T
    for document, shares in zip(unlabelled, expected, strict=True):
        suggestion = classifier.suggestion(document)
        by_label = dict(zip(reference.classes_, shares, strict=True))
        second, best = np.sort(shares)[-2:]
        assert suggestion.probability == pytest.approx(best, abs=1e-9)
        assert by_label[suggestion.label] == pytest.approx(best)
        assert by_label[suggestion.runner_up] == pytest.approx(second)
        assert suggestion.margin == pytest.approx(math.log(best / second), abs=1e-9)


def test_the_worked_value(counted):
    classifier = learn(counted(CHINA), CHINA_LABELS)
    no, yes = np.exp(classifier.log_joint(classifier.examples.unlabelled))[:, 0]
    assert yes == pytest.approx(3 / 4 * (3 / 7) ** 3 * (1 / 14) ** 2)
    assert no == pytest.approx(1 / 4 * (2 / 9) ** 5)
    assert (f"{yes:.3e}", f"{no:.3e}") == ("3.012e-04", "1.355e-04")


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_posteriors_match_scikit_learn_as_labels_come_and_go(counted, papers, model):
    files, truth = papers
    counts, rng = counted(files), random.Random(1)
    labels, classifier = dict(list(truth.items())[:30]), None
    for _ in range(8):
        classifier = learn(counts, labels, model, earlier=classifier)
        assert_matches_scikit_learn(classifier, files, labels)
        del labels[rng.choice(list(labels))]
        labels[rng.choice(list(files))] = rng.choice("abcd")


def test_deleted_and_changed_files_leave_no_trace(indexed, folder, papers):
    files, truth = papers
    index = indexed(files, stem="none")
    changes = {"003.txt": "w1 fresh words", "new.txt": "w2 fresh a0"}
    write_files(folder, changes)
    (folder / "000.txt").unlink()
    index.update()
    snapshot = index.searcher().collection.snapshot
    assert snapshot.slots > snapshot.document_count
    labels = dict(list(truth.items())[:40])
    classifier = learn(TermCounts(snapshot), labels)
    del labels["000.txt"]
    assert_matches_scikit_learn(classifier, files | changes, labels)


def test_one_more_label_works_out_one_class_again(counted, papers, monkeypatch):
    files, truth = papers
    counts, labels = counted(files), dict(list(truth.items())[:30])
    earlier, worked, evidence = learn(counts, labels), [], NaiveBayes.evidence
    monkeypatch.setattr(
        NaiveBayes, "evidence", lambda *given: worked.append(given[2]) or evidence(*given)
    )
    learn(counts, labels | {"089.txt": "b"}, earlier=earlier)
    assert worked == [1]
    learn(counts, labels, Bernoulli(), earlier=earlier)
    assert worked == [1, 0, 1, 2]


@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize("most_terms", [None, 2])
def test_the_reasons_add_up_to_the_margin(counted, papers, model, most_terms):
    files, truth = papers
    classifier = learn(counted(files), dict(list(truth.items())[:60]), model)
    for document in classifier.examples.unlabelled.tolist():
        reasons = reasons_for(classifier, document, most_terms)
        total = sum(one.contribution for one in [*reasons.terms, *reasons.extras])
        assert total == pytest.approx(reasons.suggestion.margin, abs=1e-9)
        words = files[reasons.suggestion.id].split()
        assert all(term.tf == words.count(term.term) for term in reasons.terms)


def test_reasons_name_the_words_as_the_file_has_them(indexed):
    files = {"a": "invoice due", "b": "recipe soup", "c": "invoices invoices invoiced", "d": "zzz"}
    counts = TermCounts(indexed(files).searcher().collection.snapshot)
    classifier = learn(counts, {"a": "bills", "b": "food"})
    known, strange = (reasons_for(classifier, one) for one in classifier.examples.unlabelled)
    assert known.terms[0].words == ["invoices", "invoiced"]
    assert reasons_summary(known) == "“bills” rather than “food”, above all for “invoices”."
    assert "equally likely" in reasons_summary(strange)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", MODELS, ids=str)
@pytest.mark.parametrize(("other", "terms"), [("soup", ["soup"]), ("of it", [])])
def test_stop_words_are_no_evidence(indexed, model, other, terms):
    index = indexed({"a": "the very", "b": other, "c": "the very soup of it"})
    counts = TermCounts(index.searcher().collection.snapshot)
    classifier = learn(counts, {"a": "a", "b": "b"}, model)
    reasons = reasons_for(classifier, classifier.examples.unlabelled[0])
    assert [one.term for one in reasons.terms] == terms
    assert 0.5 <= reasons.suggestion.probability < 1


def test_the_least_certain_come_first_even_when_every_probability_is_one(counted):
    files = {"a": "x", "b": "y", "long": "x " * 900, "short": "y " * 300}
    classifier = learn(counted(files), {"a": "a", "b": "b"})
    suggestions = [classifier.suggestion(one) for one in classifier.least_certain_first()]
    assert [(one.id, one.probability) for one in suggestions] == [("short", 1), ("long", 1)]


def test_labels_that_cannot_be_learnt_from_are_refused(counted):
    files = {str(at): "word" for at in range(MOST_CLASSES + 1)}
    counts = counted(files)
    for labels, message in [
        ({"gone": "a"}, "No document has a label"),
        ({"1": "a", "2": "a", "gone": "b"}, "The only label is “a”"),
        ({name: name for name in files}, "past the limit"),
    ]:
        with pytest.raises(UnusableLabelsError, match=message):
            learn(counts, labels)


def test_learning_can_be_cancelled(counted):
    def cancel(activity, fraction):
        raise CancelledError

    with pytest.raises(CancelledError):
        learn(counted(CHINA), CHINA_LABELS, report=cancel)
