"""``classify``."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lmdesk.app import classify, user_data
from lmdesk.app.classify import EVENT_MODELS, Multinomial
from lmdesk.app.workspace import Workspace
from lmdesk.cli import classify_output
from lmdesk.cli.command import Command, add_source, add_update, positive
from lmdesk.cli.stored_index import searchable
from lmdesk.cli.terminal import activity_bar, warn
from lmdesk.display import counted
from lmdesk.errors import UsageError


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
        "--alpha",
        type=float,
        default=1.0,
        metavar="A",
        help="added to every count; 1. With 0, one new word rules a label out",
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
    with searchable(options.source, rescan=options.update) as workspace:
        labels = _labels(options, workspace)
        with activity_bar() as report:
            classifier = classify.classify(workspace, labels, model, report)
            outcome = classify.validate(classifier, report)
        if options.save:
            _save(workspace, labels)
        examples = classifier.examples
        validation, obstacle = (None, outcome) if isinstance(outcome, str) else (outcome, "")
        for note in filter(None, [examples.caution, obstacle]):
            warn(note)
        order = classifier.least_certain_first() if options.least_certain else examples.unlabelled
        write = classify_output.as_json if options.json else classify_output.as_text
        return write(classifier, order[: options.k].tolist(), options.explain, validation)


def _labels(options: Namespace, workspace: Workspace) -> dict[str, str]:
    if options.saved:
        return user_data.labels(workspace)
    if options.by_subfolder:
        return classify.labels_from_subfolders(workspace, options.unsorted)
    labels, warnings = classify.labels_from_file(workspace, Path(options.labels).expanduser())
    for warning in warnings:
        warn(warning)
    return labels


def _save(workspace: Workspace, labels: dict[str, str]) -> None:
    added, differing = classify.add_labels(workspace, labels)
    warn(f"Saved {counted(len(added), 'new label')}.")
    if differing:
        warn(
            f"Kept your own, different label on {counted(len(differing), 'document')}, first "
            f"“{next(iter(differing))}”; to replace yours, import in the window's Classify tab."
        )


COMMANDS = (Command("classify", "suggest labels for the files without one", _classify, _describe),)
