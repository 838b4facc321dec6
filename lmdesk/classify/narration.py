"""Suggestions and their accuracy in words and tables, the same in the window and the terminal."""

import math

from lmdesk.classify.reasons import Reasons, Zeros
from lmdesk.classify.validation import Validation
from lmdesk.display import NOT_APPLICABLE, counted, fixed, listed, significant
from lmdesk.ranking.explain.narration import LogBase
from lmdesk.ranking.explain.quantities import Quantity
from lmdesk.ranking.explain.tables import ExplanationTable, Row

_WORDS_NAMED = 3
_TIE = 1e-9
_LONGEST_HEADING = 14
# A smaller gain in accuracy is no reason to change the smoothing.
_NOTABLE_GAIN, _NOTABLE_DOCUMENTS = 0.01, 3
_MEASURES = (
    Quantity("label", "One of the labels."),
    Quantity("files", "How many different files have this label."),
    Quantity("precision", "Of the files that were suggested this label, the share that have it."),
    Quantity("recall", "Of the files that have this label, the share that were suggested it."),
    Quantity("F1", "Precision and recall in one number. It is high only when both are."),
)


def percent(share: float | None) -> str:
    return NOT_APPLICABLE if share is None else f"{100 * share:.1f} %"


def certainty(probability: float | None) -> str:
    """Never 100 %, which Naive Bayes claims far too readily."""
    if probability is None:
        return "0/0"
    return "> 99 %" if probability > 0.99 else f"{100 * probability:.0f} %"


def reasons_summary(reasons: Reasons) -> str:
    suggestion = reasons.suggestion
    choice = f"“{suggestion.label}” rather than “{suggestion.runner_up}”"
    zeros = " ".join(map(_why_impossible, reasons.zeros))
    if suggestion.margin is None:
        return f"Without smoothing every label has probability 0, so none is likelier. {zeros}"
    if zeros:
        return f"“{suggestion.label}” is the only label left without smoothing. {zeros}"
    if suggestion.margin < _TIE:
        return f"“{suggestion.label}” and “{suggestion.runner_up}” are equally likely."
    if not reasons.terms:
        return f"{choice} is only a guess: no labelled file shares a word with this one."
    favouring = [term for term in reasons.terms if term.contribution > 0]
    extras = dict(reasons.extras)
    worded = sum(term.contribution for term in favouring)
    if extras["prior"] > max(worded, extras.get("absent words", 0)):
        return f"{choice}, mainly because more files have that label."
    if extras.get("absent words", 0) > worded:
        return f"{choice}, mainly for the words that it lacks."
    if not favouring:
        return f"{choice}, for many words that each count a little."
    return f"{choice}, above all for {listed([one.words[0] for one in favouring[:_WORDS_NAMED]])}."


def _why_impossible(zeros: Zeros) -> str:
    causes = []
    if zeros.unseen:
        causes.append(f"none of its files holds {_some(zeros.unseen, 'or')}")
    if zeros.missing:
        causes.append(f"all of its files hold {_some(zeros.missing, 'and')}, which this one lacks")
    return f"“{zeros.label}” has probability 0: {', and '.join(causes)}."


def _some(words: list[str], conjunction: str) -> str:
    more = len(words) - _WORDS_NAMED
    return listed(words[:_WORDS_NAMED], conjunction) + (f" ({more:,} more)" if more > 0 else "")


def reasons_table(reasons: Reasons, base: LogBase) -> ExplanationTable:
    ours, theirs = reasons.suggestion.label, reasons.suggestion.runner_up
    columns = (
        Quantity("word", "A word of this file. All words with the same stem count as one."),
        Quantity("tf", "How often this file uses the word."),
        *(
            Quantity(
                f"P(w|{_shortened(label)})",
                f"How likely the word is in files labelled “{label}”. Beside “prior”, the share "
                "of the labelled files that have this label.",
            )
            for label in (ours, theirs)
        ),
        Quantity(
            "evidence",
            f"Above 0 speaks for “{ours}”, and below 0 for “{theirs}”. The total is "
            f"{base.function} of the odds between them.",
        ),
    )

    def signed(contribution: float | None) -> str:
        return fixed(contribution and base.convert(contribution), signed=True)

    sizes = (abs(term.contribution) for term in reasons.terms)
    longest = max(filter(math.isfinite, sizes), default=0) or 1
    rows = []
    for term in reasons.terms:
        bar = max(-1, min(1, term.contribution / longest))
        shares = significant(term.p_label, 3), significant(term.p_runner_up, 3)
        cells = term.words[0], str(term.tf), *shares, signed(term.contribution)
        rows.append(Row(cells, term.term, None if math.isnan(term.contribution) else bar))
    priors = significant(reasons.prior, 3), significant(reasons.runner_up_prior, 3)
    for name, contribution in [*reasons.extras, ("total", reasons.suggestion.margin)]:
        if name == "prior":
            rows.insert(0, Row((name, "", *priors, signed(contribution))))
        else:
            rows.append(Row((name, "", "", "", signed(contribution))))
    return ExplanationTable(columns, tuple(rows))


def accuracy_headline(validation: Validation) -> str:
    return f"Cross-validated accuracy: {percent(validation.accuracy)}"


def accuracy_method(validation: Validation) -> str:
    copies = (
        f" Left out as copies of others: {counted(validation.copies, 'document')}."
        if validation.copies
        else ""
    )
    return (
        f"{counted(validation.documents, 'labelled document')} were split into {validation.folds} "
        f"parts, and each part was labelled by learning from the others.{copies} Always choosing "
        f"the commonest label would score {percent(validation.baseline)}."
    )


def better_alpha(validation: Validation) -> float | None:
    """The smoothing that did best, if it did notably better than the chosen one."""
    alpha, accuracy = max(validation.accuracy_by_alpha.items(), key=lambda pair: pair[1])
    notable = max(_NOTABLE_GAIN, _NOTABLE_DOCUMENTS / validation.documents)
    return alpha if accuracy - validation.accuracy > notable else None


def measures_table(validation: Validation) -> ExplanationTable:
    rows = [
        Row((one.label, f"{one.documents:,}", *map(percent, (one.precision, one.recall, one.f1))))
        for one in validation.classes
    ]
    return ExplanationTable(_MEASURES, tuple(rows))


def _shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_HEADING else label[: _LONGEST_HEADING - 1] + "…"
