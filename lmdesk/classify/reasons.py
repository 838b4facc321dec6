"""Why a label was suggested: the prior and each term's evidence, against the runner-up."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lmdesk.arrays import Integers
from lmdesk.classify.classifier import Classifier, Suggestion
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import Bernoulli
from lmdesk.display import counted
from lmdesk.store.word_counts import spelling


class LabelEvidence(NamedTuple):
    """What one term says for a label, against the runner-up.

    ``words`` are those of the document that have the stem ``term``, the commonest first.
    """

    term: str
    words: list[str]
    tf: int
    p_label: float
    p_runner_up: float
    contribution: float


class OtherEvidence(NamedTuple):
    label: str
    contribution: float


class Zeros(NamedTuple):
    """Why a label has probability 0 for a document.

    It holds the ``unseen`` words, which no file of the label does, or lacks the ``missing`` ones,
    which they all hold.
    """

    label: str
    unseen: list[str]
    missing: list[str]


@dataclass(frozen=True)
class Reasons:
    """The contributions of ``terms``, the strongest first, and ``extras`` add up to the margin.

    Without smoothing one can be infinite, or NaN where both labels have a 0. ``zeros`` then says
    what rules out each of the two.
    """

    suggestion: Suggestion
    prior: float
    runner_up_prior: float
    terms: list[LabelEvidence]
    extras: list[OtherEvidence]
    zeros: list[Zeros]


@np.errstate(divide="ignore", invalid="ignore")
def reasons_for(classifier: Classifier, document: int, most_terms: int | None = None) -> Reasons:
    """The terms beyond ``most_terms`` become one extra."""
    counts, bayes, model = classifier.counts, classifier.bayes, classifier.model
    suggestion = classifier.suggestion(document)
    ours, theirs = map(classifier.examples.labels.index, (suggestion.label, suggestion.runner_up))
    row = slice(*counts.frequencies.indptr[document : document + 2])
    is_known = bayes.is_known[counts.frequencies.indices[row]]
    terms, tfs = counts.frequencies.indices[row][is_known], counts.frequencies.data[row][is_known]
    sides = [(bayes.tallies[at].counts_of(terms), bayes.tallies[at]) for at in (ours, theirs)]
    p_ours, p_theirs = (model.probabilities(*side, bayes.known) for side in sides)
    contributions = model.matrix(counts).data[row][is_known] * (np.log(p_ours) - np.log(p_theirs))

    order = np.argsort(-np.abs(contributions), kind="stable")
    shown = order[:most_terms]
    extras, missing = [], [terms[:0], terms[:0]]
    if len(rest := order[len(shown) :]):
        name = counted(len(rest), "other word")
        extras.append(OtherEvidence(name, float(contributions[rest].sum())))
    if isinstance(model, Bernoulli):
        held_ours, held_theirs = (float(model.log_absent(*side).sum()) for side in sides)
        absent = (bayes.empties[ours] - held_ours) - (bayes.empties[theirs] - held_theirs)
        if model.alpha == 0:
            missing = [np.setdiff1d(tally.in_every_document, terms) for _, tally in sides]
            if len(missing[0]):
                absent -= math.inf
            if len(missing[1]):
                absent += math.inf
        extras.append(OtherEvidence("absent words", absent))
    extras.append(OtherEvidence("prior", math.log(bayes.priors[ours] / bayes.priors[theirs])))
    evidence = [
        LabelEvidence(
            counts.vocabulary.strings[int(terms[at])],
            words,
            int(tfs[at]),
            float(p_ours[at]),
            float(p_theirs[at]),
            float(contributions[at]),
        )
        for at, words in zip(shown.tolist(), counts.words_of(document, terms[shown]), strict=True)
    ]
    zeros = [
        Zeros(
            label,
            [words[0] for words in counts.words_of(document, terms[chances == 0])],
            _spelled(counts, lacked),
        )
        for label, chances, lacked in zip(
            (suggestion.label, suggestion.runner_up), (p_ours, p_theirs), missing, strict=True
        )
        if len(lacked) or not chances.all()
    ]
    return Reasons(suggestion, bayes.priors[ours], bayes.priors[theirs], evidence, extras, zeros)


def _spelled(counts: TermCounts, terms: Integers) -> list[str]:
    stems = [counts.vocabulary.strings[term] for term in terms.tolist()]
    return [spelling(counts.snapshot, stem) for stem in stems]
