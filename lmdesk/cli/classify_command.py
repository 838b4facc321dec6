"""``classify``."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lmdesk.classify.classifier import Classifier
from lmdesk.classify.counts import TermCounts
from lmdesk.classify.event_models import EVENT_MODELS, Multinomial
from lmdesk.classify.examples import Examples, UnusableLabelsError
from lmdesk.classify.label_file import read_label_file
from lmdesk.classify.labels import merge, subfolder_labels
from lmdesk.classify.validation import cross_validate
from lmdesk.cli import classify_output
from lmdesk.cli.command import Command, add_source, add_update, positive, searchable
from lmdesk.cli.terminal import progress_bar, warn
from lmdesk.desk import Desk
from lmdesk.display import counted
from lmdesk.errors import UsageError
from lmdesk.indexing.progress import Progress
from lmdesk.ranking.base.collection import Collection


def _describe(parser: ArgumentParser) -> None:
    add_source(parser)
    labels = parser.add_mutually_exclusive_group(required=True)
    labels.add_argument("--labels", metavar="FILE", help="id, tab and label on each line, or CSV")
    labels.add_argument(
        "--by-subfolder", action="store_true", help="label each file with its top subfolder's name"
    )
    labels.add_argument("--saved", action="store_true", help="use the labels made in the window")
    parser.add_argument(
        "--unsorted",
        metavar="SUBFOLDER",
        action="append",
        default=[],
        help="with --by-subfolder: this one is no label, so its files get suggestions",
    )
    parser.add_argument(
        "--save",
        action="store_true",
        help="add the given labels to those of the window and of label:, replacing none",
    )
    parser.add_argument(
        "--model", choices=list(EVENT_MODELS), default=Multinomial.name, help="%(default)s"
    )
    parser.add_argument(
        "--alpha", type=float, default=1.0, metavar="A", help="added to every count; 1"
    )
    parser.add_argument("--explain", action="store_true", help="explain each suggestion")
    parser.add_argument("--least-certain", action="store_true", help="list the closest calls first")
    parser.add_argument("-k", type=positive, metavar="N", help="suggestions to list; all")
    add_update(parser)


def _classify(options: Namespace) -> str:
    model = EVENT_MODELS[options.model](options.alpha)
    if options.unsorted and not options.by_subfolder:
        raise UsageError("--unsorted names a subfolder to leave out; give it with --by-subfolder.")
    if options.save and options.saved:
        raise UsageError("Those labels are saved already; give --save with another source of them.")
    with searchable(options.source, rescan=options.update) as desk:
        collection = desk.searcher().collection
        labels = _labels(options, collection)
        examples = Examples(collection.snapshot, labels)
        examples.check()
        if options.save:
            _save(desk, labels)
        notes = [examples.caution]
        with progress_bar() as show:

            def report(activity: str, fraction: float) -> None:
                show(Progress("finishing", fraction=fraction, activity=activity))

            counts = TermCounts(collection.snapshot, report)
            classifier = Classifier(counts, examples, model, report)
            try:
                validation = cross_validate(counts, examples, model, report)
            except UnusableLabelsError as error:
                validation = None
                notes.append(str(error))
        for note in filter(None, notes):
            warn(note)
        order = classifier.least_certain_first() if options.least_certain else examples.unlabelled
        write = classify_output.as_json if options.json else classify_output.as_text
        return write(classifier, order[: options.k].tolist(), options.explain, validation)


def _labels(options: Namespace, collection: Collection) -> dict[str, str]:
    if options.saved:
        return collection.user.labels()
    if options.by_subfolder:
        labels = subfolder_labels(collection.snapshot)
        unsorted = {Path(name).name for name in options.unsorted}
        if missing := sorted(unsorted.difference(labels.values())):
            raise UsageError(
                f"No indexed file is in a top subfolder “{missing[0]}”; check its name, or add "
                "--update if it is new."
            )
        return {id_: label for id_, label in labels.items() if label not in unsorted}
    ids = collection.snapshot.numbers_by_id
    labels, warnings = read_label_file(Path(options.labels).expanduser(), ids, collection.folder)
    for warning in warnings:
        warn(warning)
    return labels


def _save(desk: Desk, labels: dict[str, str]) -> None:
    added, differing = merge(desk.user.labels(), labels)
    desk.user.set_labels(added)
    warn(f"Saved {counted(len(added), 'new label')}.")
    if differing:
        warn(
            f"Kept your own, different label on {counted(len(differing), 'document')}, first "
            f"“{next(iter(differing))}”; to replace yours, import in the window's Classify tab."
        )


COMMANDS = (Command("classify", "suggest labels for the files without one", _classify, _describe),)
