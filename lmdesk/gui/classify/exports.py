"""The Classify tab's tables, as rows for a spreadsheet. The first two can be imported again."""

from lmdesk.app.classify import Classifier, ClassMeasures, Suggestion, Validation
from lmdesk.csv_text import Rows


def label_rows(labels: dict[str, str]) -> Rows:
    return [("id", "label"), *sorted(labels.items())]


def suggestion_rows(classifier: Classifier) -> Rows:
    unlabelled = classifier.examples.unlabelled.tolist()
    return [Suggestion._fields, *map(classifier.suggestion, unlabelled)]


def measure_rows(validation: Validation) -> Rows:
    return [ClassMeasures._fields, *validation.classes]


def confusion_rows(validation: Validation) -> Rows:
    labels = [one.label for one in validation.classes]
    rows: Rows = [("labelled \\ suggested", *labels)]
    return rows + [(label, *row) for label, row in zip(labels, validation.confusion, strict=True)]
