"""Cross-validation: how often labelled documents would have been suggested their own label."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import USUAL_ALPHAS, EventModel, Tally
from lmdesk.classify.examples import Examples, UnusableLabelsError
from lmdesk.classify.naive_bayes import NaiveBayes
from lmdesk.reporting import Reporter, quietly

_FOLDS = 10


class ClassMeasures(NamedTuple):
    """The precision, recall and F1 of one label.

    ``None`` where there is nothing to divide by, as for a label that was never suggested.
    """

    label: str
    documents: int
    precision: float | None
    recall: float | None
    f1: float | None


@dataclass(frozen=True)
class Validation:
    """The outcome of a cross-validation.

    ``confusion[i][j]`` counts the documents of class i that were suggested class j. ``copies``
    counts the documents that were left out because their text repeats another's.
    """

    model: EventModel
    folds: int
    copies: int
    classes: list[ClassMeasures]
    confusion: list[list[int]]
    accuracy_by_alpha: dict[float, float]

    @property
    def documents(self) -> int:
        return sum(one.documents for one in self.classes)

    @property
    def accuracy(self) -> float:
        return self.accuracy_by_alpha[self.model.alpha]

    @property
    def baseline(self) -> float:
        """The accuracy of always suggesting the commonest label."""
        return max(one.documents for one in self.classes) / self.documents


class Split(NamedTuple):
    """One document of each distinct text, with its class and its fold."""

    documents: Integers
    classes: Integers
    folds: Integers


def split(examples: Examples) -> Split:
    """Deals each class round the folds in the order of its digests, which is as good as random.

    Of identical documents only the first by id takes part, or a copy would give its label away.
    """
    snapshot = examples.snapshot
    documents = np.concatenate(examples.members)
    classes = np.repeat(np.arange(len(examples.members)), list(map(len, examples.members)))
    by_id = np.argsort(snapshot.id_ranks[documents])
    kept = by_id[np.unique(snapshot.metadata.digests[documents[by_id]], return_index=True)[1]]
    kept = kept[np.argsort(classes[kept], kind="stable")]
    return Split(documents[kept], classes[kept], np.arange(len(kept)) % _FOLDS)


def cross_validate(
    counts: TermCounts, examples: Examples, model: EventModel, report: Reporter = quietly
) -> Validation:
    """Each fold is judged by a model that has seen nothing of it, not even its vocabulary."""
    examples.check()
    documents, classes, folds = split(examples)
    if np.count_nonzero(np.bincount(classes) > 1) < 2:
        raise UnusableLabelsError(
            "There are too few labels to measure accuracy; it takes two labels with at least two "
            "different documents each."
        )
    matrix, fold_count = model.matrix(counts), int(folds.max()) + 1
    guesses = {alpha: np.empty_like(classes) for alpha in (model.alpha, *USUAL_ALPHAS)}
    for fold in range(fold_count):
        is_held = folds == fold
        present, rows = np.unique(classes[~is_held]), matrix[documents[is_held]]
        steps = len(present) * (1 + len(guesses))
        fractions = iter((fold + np.arange(steps) / steps) / fold_count)
        tallies = []
        for class_ in present.tolist():
            report("Measuring accuracy", float(next(fractions)))
            tallies.append(Tally.of(matrix, documents[~is_held & (classes == class_)]))
        for alpha, guessed in guesses.items():
            bayes = NaiveBayes(replace(model, alpha=alpha), tallies, matrix.shape[1])
            evidence = []
            for at in range(len(present)):
                report("Measuring accuracy", float(next(fractions)))
                evidence.append(bayes.evidence(rows, at))
            guessed[is_held] = present[bayes.log_joint(evidence, bayes.known_words(rows)).argmax(0)]
    confusion = np.zeros((len(examples.labels),) * 2, np.int64)
    np.add.at(confusion, (classes, guesses[model.alpha]), 1)
    return Validation(
        model,
        fold_count,
        len(examples) - len(documents),
        _measures(examples.labels, confusion),
        confusion.tolist(),
        {alpha: float(np.mean(guessed == classes)) for alpha, guessed in guesses.items()},
    )


def _measures(labels: Sequence[str], confusion: Integers) -> list[ClassMeasures]:
    totals = (one.tolist() for one in (confusion.diagonal(), confusion.sum(1), confusion.sum(0)))
    return [
        ClassMeasures(
            label,
            actual,
            right / suggested if suggested else None,
            right / actual if actual else None,
            2 * right / (actual + suggested) if actual else None,
        )
        for label, right, actual, suggested in zip(labels, *totals, strict=True)
    ]
