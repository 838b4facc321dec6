"""Classifying: labelling files, and having labels suggested for the rest."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from lmdesk.app.document_names import id_with_subject, readable_id
from lmdesk.app.search import Search
from lmdesk.app.workspace import Workspace
from lmdesk.classify import narration
from lmdesk.classify.classifier import Classifier, Suggestion
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import EVENT_MODELS, USUAL_ALPHAS, EventModel, Multinomial
from lmdesk.classify.examples import Examples, UnusableLabelsError
from lmdesk.classify.label_file import read_label_file
from lmdesk.classify.labels import Merge, Spellings, merge, subfolder_labels
from lmdesk.classify.reading import preview_of
from lmdesk.classify.reasons import Reasons, reasons_for
from lmdesk.classify.validation import ClassMeasures, Validation, cross_validate
from lmdesk.errors import UsageError
from lmdesk.excerpts.preview import Preview
from lmdesk.reporting import Reporter

__all__ = ["ClassMeasures", "Classifier", "Reasons", "Spellings", "Suggestion", "Validation"]
__all__ += ["EVENT_MODELS", "USUAL_ALPHAS", "Multinomial", "narration", "reasons_for"]

# As many as there are colours.
_TERMS_SHOWN = 8
_ENTRY_KIND, _ENTRY_NAME = "classify", "model"


class FileOrder(Enum):
    LEAST_CERTAIN = "To label: least certain first"
    MOST_CERTAIN = "To label: most certain first"
    BY_NAME = "To label: by name"
    LABELLED = "Already labelled"


@dataclass(frozen=True)
class Labelling:
    """How the labelling stands. Without a ``classifier``, ``obstacle`` says why there is none.

    ``listed`` are the documents to show, of those that match ``query``.
    """

    counts: TermCounts
    labels: dict[str, str]
    examples: Examples
    model: EventModel
    classifier: Classifier | None
    obstacle: str
    order: FileOrder
    query: str
    listed: list[int]

    def id_of(self, document: int) -> str:
        return self.counts.id_of(document)

    def readable_id(self, document: int) -> str:
        return readable_id(self.counts.snapshot.info(document))

    def document(self, id_: str) -> int | None:
        return self.counts.snapshot.numbers_by_id.get(id_)

    def label(self, document: int) -> str | None:
        return self.labels.get(self.id_of(document))

    def suggestion(self, document: int) -> Suggestion | None:
        if self.classifier is None or self.label(document) is not None:
            return None
        return self.classifier.suggestion(document)


class LabelOffer(NamedTuple):
    """Labels that are not stored until the user agrees."""

    title: str
    merge: Merge
    warnings: Sequence[str]


def labelling_of(
    workspace: Workspace,
    order: FileOrder,
    query: str,
    all_words: bool,
    earlier: Labelling | None,
    report: Reporter,
) -> Labelling:
    searcher = workspace.patient_searcher(report, is_blind=False)
    snapshot, last = searcher.collection.snapshot, earlier.classifier if earlier else None
    if earlier is not None and earlier.counts.snapshot is snapshot:
        counts = earlier.counts
    else:
        counts = TermCounts(snapshot, report)
    labels, model = workspace.user.labels(), chosen_model(workspace)
    examples = Examples(snapshot, labels)
    classifier, obstacle = None, ""
    try:
        classifier = Classifier(counts, examples, model, report, last)
    except UnusableLabelsError as error:
        obstacle = str(error)
    if order is FileOrder.LABELLED:
        listed = [document for members in examples.members for document in members.tolist()]
    elif order is FileOrder.BY_NAME or classifier is None:
        listed = examples.unlabelled.tolist()
    else:
        step = 1 if order is FileOrder.LEAST_CERTAIN else -1
        listed = classifier.least_certain_first()[::step].tolist()
    if query := query.strip():
        matching: set[int] = set()
        # A half-typed query matches nothing.
        with suppress(UsageError):
            search = Search(workspace, query, all_words=all_words, is_typed=True, searcher=searcher)
            matching.update(search.rank("bm25").documents.tolist())
        listed = [document for document in listed if document in matching]
    return Labelling(counts, labels, examples, model, classifier, obstacle, order, query, listed)


def classify(
    workspace: Workspace, labels: Mapping[str, str], model: EventModel, report: Reporter
) -> Classifier:
    """From these labels, which need not be stored. Too few of them are an error."""
    examples = Examples(workspace.snapshot(), labels)
    examples.check()
    return Classifier(TermCounts(examples.snapshot, report), examples, model, report)


def validate(learnt: Labelling | Classifier, report: Reporter) -> Validation | str:
    """Too few labels is no failure, but something to say in place of the figures."""
    try:
        return cross_validate(learnt.counts, learnt.examples, learnt.model, report)
    except UnusableLabelsError as error:
        return str(error)


def read(
    workspace: Workspace, labelling: Labelling, document: int
) -> tuple[Preview, Reasons | None]:
    """A document's text, and the reasons for its suggestion if it has one."""
    reasons = None
    if labelling.classifier is not None and labelling.label(document) is None:
        reasons = reasons_for(labelling.classifier, document, _TERMS_SHOWN)
    return preview_of(workspace.folder, labelling.counts.snapshot, document, reasons), reasons


def printed_id(classifier: Classifier, document: int) -> str:
    return id_with_subject(classifier.counts.snapshot.info(document))


def labels_from_subfolders(workspace: Workspace, unsorted: Iterable[str] = ()) -> dict[str, str]:
    """Each file's top subfolder, unless that is one of the ``unsorted``."""
    labels, names = subfolder_labels(workspace.snapshot()), {Path(one).name for one in unsorted}
    if missing := sorted(names.difference(labels.values())):
        raise UsageError(
            f"No indexed file is in a top subfolder “{missing[0]}”; check its name, or add "
            "--update if it is new."
        )
    return {id_: label for id_, label in labels.items() if label not in names}


def labels_from_file(workspace: Workspace, path: Path) -> tuple[dict[str, str], Sequence[str]]:
    """With warnings of the lines that were left out."""
    return read_label_file(path, workspace.snapshot().numbers_by_id, workspace.folder)


def offer_subfolders(workspace: Workspace) -> LabelOffer:
    labels = labels_from_subfolders(workspace)
    return LabelOffer("Use subfolders as labels", merge(workspace.user.labels(), labels), ())


def offer_file(workspace: Workspace, path: str) -> LabelOffer:
    labels, warnings = labels_from_file(workspace, Path(path))
    return LabelOffer("Import labels", merge(workspace.user.labels(), labels), warnings)


def add_labels(workspace: Workspace, labels: dict[str, str]) -> Merge:
    """Stores those that replace none of the user's own."""
    merged = merge(workspace.user.labels(), labels)
    workspace.user.set_labels(merged.added)
    return merged


def chosen_model(workspace: Workspace) -> EventModel:
    stored = workspace.user.entries(_ENTRY_KIND).get(_ENTRY_NAME, {})
    try:
        return EVENT_MODELS[stored["name"]](stored["alpha"])
    except (KeyError, TypeError, UsageError):
        return Multinomial()


def choose_model(workspace: Workspace, model: EventModel) -> None:
    workspace.user.set_entry(_ENTRY_KIND, _ENTRY_NAME, {"name": model.name, "alpha": model.alpha})
