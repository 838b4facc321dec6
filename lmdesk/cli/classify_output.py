"""What ``classify`` prints, for scripts and for people."""

import math
from collections.abc import Sequence
from typing import Any

from lmdesk.app.classify import Classifier, Reasons, Validation, narration, printed_id, reasons_for
from lmdesk.app.explain import ExplanationTable, LogBase
from lmdesk.cli.json_text import dump, picked
from lmdesk.cli.terminal import bold, columns
from lmdesk.display import counted, printable

_TERMS_SHOWN = 10
# A wider matrix would not fit a terminal.
_WIDEST_MATRIX = 12
_CONFUSIONS_SHOWN = 15


def as_json(
    classifier: Classifier, documents: Sequence[int], explained: bool, validation: Validation | None
) -> str:
    predictions = [classifier.suggestion(document)._asdict() for document in documents]
    if explained:
        for prediction, document in zip(predictions, documents, strict=True):
            prediction["explanation"] = _reasons_json(reasons_for(classifier, document))
    return dump(
        {
            "model": classifier.model.name,
            "alpha": classifier.model.alpha,
            "labelled": len(classifier.examples),
            "predictions": predictions,
            "cross_validation": validation and _validation_json(validation),
        }
    )


def as_text(
    classifier: Classifier, documents: Sequence[int], explained: bool, validation: Validation | None
) -> str:
    examples, model = classifier.examples, classifier.model
    lines = [
        f"Learnt {counted(len(examples.labels), 'label')} from "
        f"{counted(len(examples), 'document')} ({model.name}, alpha {model.alpha:g}); "
        f"{len(examples.unlabelled):,} without a label.",
        "",
    ]
    rows = []
    for document in documents:
        suggestion = classifier.suggestion(document)
        certainty = narration.certainty(suggestion.probability)
        rows.append((suggestion.label, certainty, printed_id(classifier, document)))
    for document, line in zip(documents, columns(rows, right={1}), strict=True):
        if explained:
            reasons = reasons_for(classifier, document, _TERMS_SHOWN)
            details = _table_lines(narration.reasons_table(reasons, LogBase.E))
            details.insert(0, printable(narration.reasons_summary(reasons)))
            lines += [bold(line), *(f"    {one}" for one in details), ""]
        else:
            lines.append(line)
    if validation is not None:
        if lines[-1]:
            lines.append("")
        lines += _validation_lines(validation)
    return "\n".join(lines).rstrip()


def _reasons_json(reasons: Reasons) -> dict[str, Any]:
    keys = ("term", "tf", "p_label", "p_runner_up")
    return {
        "terms": [picked(term, *keys) | _contribution(term.contribution) for term in reasons.terms],
        "extras": [{"label": label} | _contribution(value) for label, value in reasons.extras],
        "zeros": [one._asdict() for one in reasons.zeros],
    }


def _contribution(value: float) -> dict[str, float | None]:
    """The odds of 0 against 0 are no number."""
    return {"contribution": None if math.isnan(value) else value}


def _validation_json(validation: Validation) -> dict[str, Any]:
    tried = validation.accuracy_by_alpha.items()
    return {
        **picked(validation, "accuracy", "baseline", "documents", "copies", "folds", "confusion"),
        "classes": [one._asdict() for one in validation.classes],
        "alphas": [{"alpha": alpha, "accuracy": accuracy} for alpha, accuracy in tried],
    }


def _validation_lines(validation: Validation) -> list[str]:
    lines = [bold(narration.accuracy_headline(validation)), narration.accuracy_method(validation)]
    if (alpha := narration.better_alpha(validation)) is not None:
        accuracy = narration.percent(validation.accuracy_by_alpha[alpha])
        lines.append(f"With --alpha {alpha:g} it is {accuracy}.")
    measures = _table_lines(narration.measures_table(validation))
    return [*lines, "", *measures, "", *_confusion_lines(validation)]


def _confusion_lines(validation: Validation) -> list[str]:
    labels = [one.label for one in validation.classes]
    rows = list(zip(labels, validation.confusion, strict=True))
    if len(labels) <= _WIDEST_MATRIX:
        cells = [(label, *(f"{count:,}" for count in row)) for label, row in rows]
        return columns([("labelled \\ suggested", *labels), *cells], right=range(1, len(rows) + 1))
    mistakes = [
        (count, label, suggested)
        for label, row in rows
        for suggested, count in zip(labels, row, strict=True)
        if count and suggested != label
    ]
    mistakes.sort(key=lambda mistake: -mistake[0])
    cells = [(*pair, f"{count:,}") for count, *pair in mistakes[:_CONFUSIONS_SHOWN]]
    return [
        "The commonest mistakes; --json has the whole confusion matrix.",
        *columns([("labelled", "suggested", "files"), *cells], right={2}),
    ]


def _table_lines(table: ExplanationTable) -> list[str]:
    rows = [[column.symbol for column in table.columns], *(row.cells for row in table.rows)]
    return columns(rows, right=range(1, len(table.columns)))
