"""``suggest``."""

from argparse import ArgumentParser, Namespace

from lmdesk.app.ngrams import sample_note
from lmdesk.app.suggestions import predict
from lmdesk.cli.command import Command, add_source, add_update, positive, typed_text
from lmdesk.cli.json_text import dump
from lmdesk.cli.stored_index import searchable
from lmdesk.cli.terminal import warn
from lmdesk.display import printable


def warn_if_sampled(share: float) -> None:
    if note := sample_note(share):
        warn(note)


def _describe(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "text", metavar="TEXT", type=typed_text, help="a query, as far as it has been typed"
    )
    parser.add_argument("-k", type=positive, default=10, metavar="N", help="completions; 10")
    add_update(parser)


def _suggest(options: Namespace) -> str:
    with searchable(options.source, rescan=options.update) as workspace:
        completions, correction, share = predict(workspace, options.text, options.k)
    warn_if_sampled(share)
    if options.json:
        return dump({"completions": completions, "correction": correction, "sampled": share < 1})
    lines = [f"Did you mean: {correction}"] if correction else []
    return "\n".join(map(printable, lines + completions)) or "Nothing to suggest."


COMMANDS = (Command("suggest", "complete a query, and mend its spelling", _suggest, _describe),)
