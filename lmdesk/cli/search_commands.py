"""``search``, ``explain``, ``compare`` and ``similar``."""

from argparse import ArgumentParser, Namespace

from lmdesk.app.compare import compare
from lmdesk.app.models import DEFAULT_MODEL, parse_spec
from lmdesk.app.search import Advice, Results, Search, similar, whole_vectors
from lmdesk.cli import json_output, text_output
from lmdesk.cli.command import (
    ID_HELP,
    SPEC_HELP,
    Command,
    add_depth,
    add_source,
    add_update,
    typed_text,
)
from lmdesk.cli.stored_index import searchable
from lmdesk.cli.terminal import warn
from lmdesk.display import counted, printable
from lmdesk.errors import UsageError


def _add_query(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "query", metavar="QUERY", type=typed_text, help="what to look for, in quotes"
    )
    parser.add_argument("--all-words", action="store_true", help="require every free word")
    add_update(parser)


def _add_listing(parser: ArgumentParser) -> None:
    parser.add_argument("--model", metavar="SPEC", default=DEFAULT_MODEL, help=SPEC_HELP)
    parser.add_argument("--explain", action="store_true", help="explain each score")
    add_depth(parser, 10)


def _describe_search(parser: ArgumentParser) -> None:
    _add_query(parser)
    _add_listing(parser)


def _search(options: Namespace) -> str:
    # A mistyped model is refused before a long indexing, not after it.
    parse_spec(options.model)
    with searchable(options.source, rescan=options.update) as workspace:
        search = Search(workspace, options.query, all_words=options.all_words)
        results = search.results(options.model, options.k)
        if not results.total and not options.json:
            for hint in results.hints:
                warn(hint)
            return _advice(search.advice())
    return _listed(results, options)


def _advice(advice: Advice) -> str:
    cause, offers = advice
    tries = [f"  try {offer.query}  ({counted(offer.hits, 'hit')})" for offer in offers]
    return "\n".join(map(printable, [f"Nothing matches the query. {cause}", *tries]))


def _describe_similar(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("id", metavar="ID", help=ID_HELP)
    parser.add_argument(
        "--whole",
        action="store_true",
        help="the cosine of the whole vectors, the same either way; the model is then tfidf",
    )
    add_update(parser)
    _add_listing(parser)


def _similar(options: Namespace) -> str:
    model = whole_vectors(options.model) if options.whole else options.model
    parse_spec(model)
    with searchable(options.source, rescan=options.update) as workspace:
        results = similar(workspace, options.id, model, options.k)
    return _listed(results, options)


def _listed(results: Results, options: Namespace) -> str:
    for hint in results.hints:
        warn(hint)
    return (json_output.search if options.json else text_output.search)(results, options.explain)


def _describe_explain(parser: ArgumentParser) -> None:
    _add_query(parser)
    parser.add_argument("id", metavar="ID", help=ID_HELP)
    parser.add_argument("--model", metavar="SPEC", default=DEFAULT_MODEL, help=SPEC_HELP)


def _explain(options: Namespace) -> str:
    parse_spec(options.model)
    with searchable(options.source, rescan=options.update) as workspace:
        search = Search(workspace, options.query, all_words=options.all_words)
        explained = search.explain(options.id, options.model)
    return json_output.explain(explained) if options.json else text_output.explain(explained)


def _describe_compare(parser: ArgumentParser) -> None:
    _add_query(parser)
    parser.add_argument("--model", metavar="SPEC", action="append", required=True, help=SPEC_HELP)
    add_depth(parser, 10)


def _compare(options: Namespace) -> str:
    if len([parse_spec(model) for model in options.model]) < 2:
        raise UsageError("Comparing takes at least two models; give --model again.")
    with searchable(options.source, rescan=options.update) as workspace:
        comparison = compare(
            workspace, options.query, options.model, options.k, all_words=options.all_words
        )
    return json_output.compare(comparison) if options.json else text_output.compare(comparison)


COMMANDS = (
    Command("search", "rank a folder's files for a query", _search, _describe_search),
    Command("explain", "explain one file's score, retrieved or not", _explain, _describe_explain),
    Command("compare", "rank under two or more models, side by side", _compare, _describe_compare),
    Command("similar", "find the files that are most like one", _similar, _describe_similar),
)
