import pytest
from sklearn.metrics import accuracy_score, confusion_matrix, precision_recall_fscore_support

from lmdesk.classify.event_models import Bernoulli, Multinomial
from lmdesk.classify.examples import Examples, UnusableLabelsError
from lmdesk.classify.validation import cross_validate, split
from tests.classify.reference import fitted


@pytest.mark.parametrize("model", [Multinomial(), Bernoulli(0.1)], ids=str)
def test_every_measure_matches_scikit_learn_on_the_same_folds(counted, papers, model):
    files, labels = papers
    labels["000.txt"] = "alone"
    counts = counted(files)
    examples = Examples(counts.snapshot, labels)
    documents, _, folds = split(examples)
    fold_of = dict(zip(map(counts.id_of, documents), folds, strict=True))
    truth, guesses = [], []
    for fold in range(10):
        held = [name for name in fold_of if fold_of[name] == fold]
        training = {name: labels[name] for name in fold_of if name not in held}
        truth += [labels[name] for name in held]
        guesses += list(fitted(model, files, training).predict([files[name] for name in held]))
    validation = cross_validate(counts, examples, model)
    assert validation.accuracy == pytest.approx(accuracy_score(truth, guesses))
    assert validation.confusion == confusion_matrix(truth, guesses).tolist()
    expected = zip(*precision_recall_fscore_support(truth, guesses, zero_division=0), strict=True)
    for ours, theirs in zip(validation.classes, expected, strict=True):
        assert (ours.precision or 0, ours.recall, ours.f1, ours.documents) == pytest.approx(theirs)
    other = cross_validate(counts, examples, type(model)(0.01))
    assert validation.accuracy_by_alpha[0.01] == other.accuracy


def test_each_class_is_spread_evenly_over_the_folds(counted, papers):
    files, labels = papers
    _, classes, folds = split(Examples(counted(files).snapshot, labels))
    for class_ in range(3):
        sizes = [((classes == class_) & (folds == fold)).sum() for fold in range(10)]
        assert max(sizes) - min(sizes) <= 1


def test_a_copy_never_gives_its_label_away(counted):
    # No two texts share a word, so only a copy could be right more often than the prior is.
    files = {f"{text} {copy}": f"word{text}" for text in range(20) for copy in range(3)}
    labels = {name: "ab"[int(name.split()[0]) % 2] for name in files}
    counts = counted(files)
    validation = cross_validate(counts, Examples(counts.snapshot, labels), Multinomial())
    assert (validation.documents, validation.copies, validation.accuracy) == (20, 40, 0.5)


def test_copies_do_not_count_as_enough_labels(counted):
    counts = counted({"a": "x", "b": "x", "c": "y", "d": "z"})
    examples = Examples(counts.snapshot, {"a": "1", "b": "1", "c": "2", "d": "2"})
    with pytest.raises(UnusableLabelsError, match="too few labels"):
        cross_validate(counts, examples, Multinomial())
