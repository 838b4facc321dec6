"""``suggest``."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lmdesk.cli.command import Command, add_source, add_update, positive, searchable
from lmdesk.cli.json_text import dump
from lmdesk.cli.terminal import progress_bar, warn
from lmdesk.desk import Desk, Recipe
from lmdesk.display import printable
from lmdesk.indexing.progress import Progress
from lmdesk.language.phrasebook import PHRASEBOOK
from lmdesk.language.reading import sample_note
from lmdesk.language.suggester import Suggester


@contextmanager
def activity_bar() -> Iterator[Callable[[str, float], None]]:
    with progress_bar() as show:
        yield lambda what, done: show(Progress("finishing", fraction=done, activity=what))


def current_suggester(desk: Desk, recipe: Recipe) -> Suggester:
    """A command has no background in which to refresh its tables, so it does that first."""
    if not desk.searcher().collection.caches.get(recipe).is_current:
        with activity_bar() as progress:
            desk.build_cache(recipe, progress)
    return Suggester(desk.searcher().collection)


def warn_if_sampled(share: float) -> None:
    if note := sample_note(share):
        warn(note)


def _describe(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("text", metavar="TEXT", help="a query, as far as it has been typed")
    parser.add_argument("-k", type=positive, default=10, metavar="N", help="completions; 10")
    add_update(parser)


def _suggest(options: Namespace) -> str:
    with searchable(options.source, rescan=options.update) as desk:
        suggester = current_suggester(desk, PHRASEBOOK.of())
        completions = suggester.completions(options.text, options.k)
        correction = suggester.correction(options.text)
        share = suggester.phrasebook.share
    warn_if_sampled(share)
    if options.json:
        return dump({"completions": completions, "correction": correction, "sampled": share < 1})
    lines = [f"Did you mean: {correction}"] if correction else []
    return "\n".join(map(printable, lines + completions)) or "Nothing to suggest."


SUGGEST = Command("suggest", "complete a query, and mend its spelling", _suggest, _describe)
