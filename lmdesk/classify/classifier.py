"""A label for every document that has none."""

import math
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Floats, Integers
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import EventModel, Tally
from lmdesk.classify.examples import Examples
from lmdesk.classify.naive_bayes import NaiveBayes, posteriors
from lmdesk.reporting import Reporter, quietly

_LEARNING = "Learning from the labels"
_SCORES_AT_ONCE = 1 << 19


class Suggestion(NamedTuple):
    """The likeliest label of a document, and the next.

    ``margin`` is the log of the odds against the runner-up. Where every label has probability 0,
    there is no ``probability`` or ``margin``, and all tie.
    """

    id: str
    label: str
    probability: float | None
    runner_up: str
    margin: float | None


class Classifier:
    """Naive Bayes, trained on the labelled documents.

    It never changes. Given an ``earlier`` one, it works out only the classes that differ. Of two
    classes that tie, the first in the order of the labels wins.
    """

    def __init__(
        self,
        counts: TermCounts,
        examples: Examples,
        model: EventModel,
        report: Reporter = quietly,
        earlier: "Classifier | None" = None,
    ) -> None:
        examples.check()
        self.counts, self.examples, self.model = counts, examples, model
        matrix, size = model.matrix(counts), len(examples.labels)
        learnt: dict[bytes, tuple[Tally, Floats]] = {}
        if (
            earlier is not None
            and earlier.counts is counts
            and earlier.model == model
            and model.alpha
        ):
            pairs = zip(earlier.bayes.tallies, earlier._evidence, strict=True)
            learnt = {tally.documents.tobytes(): (tally, gained) for tally, gained in pairs}
        kept = [learnt.get(members.tobytes()) for members in examples.members]
        tallies = []
        for at, (members, old) in enumerate(zip(examples.members, kept, strict=True)):
            report(_LEARNING, 0.3 * at / size)
            tallies.append(old[0] if old else Tally.of(matrix, members))
        self.bayes: NaiveBayes = NaiveBayes(model, tallies, matrix.shape[1])
        self._evidence: list[Floats] = []
        for at, old in enumerate(kept):
            report(_LEARNING, 0.3 + 0.7 * at / size)
            self._evidence.append(old[1] if old else self.bayes.evidence(matrix, at))
        self._known_words = self.bayes.known_words(matrix)
        self._choose()

    def log_joint(self, documents: Integers) -> Floats:
        """log P(c) + log P(d|c), with a row for each label and a column for each document."""
        evidence = [gained[documents] for gained in self._evidence]
        return self.bayes.log_joint(evidence, self._known_words[documents])

    def suggestion(self, document: int) -> Suggestion:
        """For a document without a label."""
        labels, margin = self.examples.labels, float(self._margins[document])
        is_defined = not math.isnan(margin)
        return Suggestion(
            self.counts.id_of(document),
            labels[self._best[document]],
            float(self._probabilities[document]) if is_defined else None,
            labels[self._second[document]],
            margin if is_defined else None,
        )

    def likeliest_labels(self, document: int) -> list[str]:
        order = np.argsort(-self.log_joint(np.array([document]))[:, 0], kind="stable")
        return [self.examples.labels[at] for at in order.tolist()]

    def least_certain_first(self) -> Integers:
        """The margin still tells suggestions apart when their probabilities round to 1."""
        documents = self.examples.unlabelled
        return documents[np.lexsort((self._margins[documents], self._probabilities[documents]))]

    def _choose(self) -> None:
        slots, unlabelled = self.counts.snapshot.slots, self.examples.unlabelled
        self._best, self._second = np.zeros(slots, np.intp), np.zeros(slots, np.intp)
        self._probabilities, self._margins = np.zeros(slots), np.zeros(slots)
        step = _SCORES_AT_ONCE // len(self._evidence)
        for at in range(0, len(unlabelled), step):
            documents = unlabelled[at : at + step]
            scores, columns = self.log_joint(documents), np.arange(len(documents))
            self._best[documents] = best = scores.argmax(axis=0)
            self._probabilities[documents] = np.nan_to_num(posteriors(scores)[best, columns])
            highest = scores[best, columns]
            scores[best, columns] = -np.inf
            second = scores.argmax(axis=0)
            # Where all others are impossible, the first label may come up again.
            self._second[documents] = second = second + (second == best)
            with np.errstate(invalid="ignore"):
                self._margins[documents] = highest - scores[second, columns]
