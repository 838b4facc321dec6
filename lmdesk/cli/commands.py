"""One function a command. Each returns what is printed."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeAlias

from lmdesk.cli import json_output, text_output
from lmdesk.cli.terminal import progress_bar, warn
from lmdesk.display import counted
from lmdesk.errors import DamagedIndexError, IndexBusyError, SourceError, UsageError
from lmdesk.index import Index
from lmdesk.indexing.progress import UpdateReport
from lmdesk.ranking.models import MODELS
from lmdesk.ranking.spec import parse_spec

Command: TypeAlias = Callable[[Namespace], str]


def index(options: Namespace) -> str:
    with Index(
        options.source, stem=options.stem, stopwords=options.stopwords, exclude=options.exclude
    ) as opened:
        report = _update(opened, rebuild=options.rebuild)
    return json_output.update(report) if options.json else text_output.update(report)


def search(options: Namespace) -> str:
    # A mistyped model is refused before a long indexing, not after it.
    parse_spec(options.model)
    with _searchable(options.source, rescan=options.update) as opened:
        results = opened.search(options.query, options.model, options.k)
    output = json_output.search if options.json else text_output.search
    return output(results, options.explain)


def explain(options: Namespace) -> str:
    parse_spec(options.model)
    with _searchable(options.source, rescan=options.update) as opened:
        explained = opened.explain(options.query, options.id, options.model)
    return json_output.explain(explained) if options.json else text_output.explain(explained)


def compare(options: Namespace) -> str:
    if len([parse_spec(model) for model in options.model]) < 2:
        raise UsageError("Comparing takes at least two models; give --model again.")
    with _searchable(options.source, rescan=options.update) as opened:
        comparison = opened.compare(options.query, options.model, options.k)
    return json_output.compare(comparison) if options.json else text_output.compare(comparison)


def models(options: Namespace) -> str:
    return (json_output.models if options.json else text_output.models)(list(MODELS.values()))


def status(options: Namespace) -> str:
    with _searchable(options.source, rescan=False) as opened:
        current = opened.status()
    return json_output.status(current) if options.json else text_output.status(current)


@contextmanager
def _searchable(source: str, *, rescan: bool) -> Iterator[Index]:
    """The stored index, built first if there is no whole one."""
    with Index(source) as opened:
        try:
            stored = opened.status()
        except DamagedIndexError:
            stored = None
        if stored is None or stored.updated_at is None or rescan:
            try:
                skipped = _update(opened, rebuild=False).skipped
            except (IndexBusyError, SourceError) as error:
                if stored is None or stored.documents == 0:
                    raise
                warn(f"{error} Using the stored index.")
            else:
                if skipped:
                    warn(f"Skipped {counted(len(skipped), 'file')}; 'lmdesk status' says why.")
        elif not stored.available:
            warn(f"The folder {stored.source} is missing or empty. Using the stored index.")
        yield opened


def _update(opened: Index, *, rebuild: bool) -> UpdateReport:
    with progress_bar() as show:
        report = opened.update(progress=show, rebuild=rebuild)
    if report.repaired:
        warn("The index was damaged, and has been rebuilt.")
    return report
