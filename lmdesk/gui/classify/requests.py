"""What the Classify tab asks of an index. These run off the window's thread."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import NamedTuple

from lmdesk.classify.classifier import Classifier, Suggestion
from lmdesk.classify.counts import Reporter, TermCounts
from lmdesk.classify.event_models import EVENT_MODELS, EventModel, Multinomial
from lmdesk.classify.examples import Examples, UnusableLabelsError
from lmdesk.classify.label_file import read_label_file
from lmdesk.classify.labels import Merge, merge, subfolder_labels
from lmdesk.classify.reading import preview_of
from lmdesk.classify.reasons import Reasons, reasons_for
from lmdesk.desk import Desk
from lmdesk.errors import UsageError
from lmdesk.excerpts.preview import Preview
from lmdesk.gui.state.passage import Passage, passage_around
from lmdesk.ranking.spec import parse_spec

# As many as there are colours.
_TERMS_SHOWN = 8
_ENTRY_KIND, _ENTRY_NAME = "classify", "model"


class Listing(Enum):
    LEAST_CERTAIN = "To label: least certain first"
    MOST_CERTAIN = "To label: most certain first"
    BY_NAME = "To label: by name"
    LABELLED = "Already labelled"


@dataclass(frozen=True)
class Sorting:
    """How the labelling stands. Without a ``classifier``, ``obstacle`` says why there is none.

    ``listed`` are the documents to show, of those that match ``query``.
    """

    counts: TermCounts
    labels: dict[str, str]
    examples: Examples
    model: EventModel
    classifier: Classifier | None
    obstacle: str
    listing: Listing
    query: str
    listed: list[int]

    def label(self, document: int) -> str | None:
        return self.labels.get(self.counts.id_of(document))

    def suggestion(self, document: int) -> Suggestion | None:
        if self.classifier is None or self.label(document) is not None:
            return None
        return self.classifier.suggestion(document)


class Reading(NamedTuple):
    preview: Preview
    passage: Passage
    reasons: Reasons | None


class Offer(NamedTuple):
    """Labels that are not stored until the user agrees."""

    title: str
    merge: Merge
    warnings: Sequence[str]


def sort(
    index: Desk,
    listing: Listing,
    query: str,
    all_words: bool,
    earlier: Sorting | None,
    report: Reporter,
) -> Sorting:
    searcher = index.patient_searcher(report, is_blind=False)
    snapshot, last = searcher.collection.snapshot, earlier.classifier if earlier else None
    if earlier is not None and earlier.counts.snapshot is snapshot:
        counts = earlier.counts
    else:
        counts = TermCounts(snapshot, report)
    labels, model = index.user.labels(), chosen_model(index)
    examples = Examples(snapshot, labels)
    classifier, obstacle = None, ""
    try:
        classifier = Classifier(counts, examples, model, report, last)
    except UnusableLabelsError as error:
        obstacle = str(error)
    if listing is Listing.LABELLED:
        listed = [document for members in examples.members for document in members.tolist()]
    elif listing is Listing.BY_NAME or classifier is None:
        listed = examples.unlabelled.tolist()
    else:
        step = 1 if listing is Listing.LEAST_CERTAIN else -1
        listed = classifier.least_certain_first()[::step].tolist()
    if query := query.strip():
        matching: set[int] = set()
        # A half-typed query matches nothing.
        with suppress(UsageError):
            parsed = searcher.parse(index.finish_word(query), all_words=all_words)
            matching.update(searcher.rank(parsed, parse_spec("bm25")).documents.tolist())
        listed = [document for document in listed if document in matching]
    return Sorting(counts, labels, examples, model, classifier, obstacle, listing, query, listed)


def read(index: Desk, sorting: Sorting, document: int) -> Reading:
    reasons = None
    if sorting.classifier is not None and sorting.label(document) is None:
        reasons = reasons_for(sorting.classifier, document, _TERMS_SHOWN)
    preview = preview_of(index.folder, sorting.counts.snapshot, document, reasons)
    return Reading(preview, passage_around(preview, 0), reasons)


def offer_subfolders(index: Desk) -> Offer:
    labels = subfolder_labels(index.searcher().collection.snapshot)
    return Offer("Use subfolders as labels", merge(index.user.labels(), labels), ())


def offer_file(index: Desk, path: str) -> Offer:
    ids = index.searcher().collection.snapshot.numbers_by_id
    labels, warnings = read_label_file(Path(path), ids, index.folder)
    return Offer("Import labels", merge(index.user.labels(), labels), warnings)


def chosen_model(index: Desk) -> EventModel:
    stored = index.user.entries(_ENTRY_KIND).get(_ENTRY_NAME, {})
    try:
        return EVENT_MODELS[stored["name"]](stored["alpha"])
    except (KeyError, TypeError, UsageError):
        return Multinomial()


def choose_model(index: Desk, model: EventModel) -> None:
    index.user.set_entry(_ENTRY_KIND, _ENTRY_NAME, {"name": model.name, "alpha": model.alpha})
