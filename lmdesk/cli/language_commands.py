"""``language``: n-gram models of the folder, or of one document."""

from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

from lmdesk.app.explain import LogBase
from lmdesk.app.ngrams import HIGHEST_ORDER, UNITS, Corpus, corpus_of, estimators, reports
from lmdesk.app.suggestions import related_words
from lmdesk.cli.command import ID_HELP, Command, add_source, add_update, positive, typed_text
from lmdesk.cli.json_text import dump
from lmdesk.cli.stored_index import searchable
from lmdesk.cli.suggest_command import warn_if_sampled
from lmdesk.cli.terminal import activity_bar, columns
from lmdesk.display import fixed, printable
from lmdesk.reporting import Reporter

_ESTIMATOR_HELP = "NAME[:key=value]: " + ", ".join(
    str(kind()) for kind in estimators.ESTIMATORS.values()
)
_LENGTHS = {"words": 50, "letters": 300}


def _describe(parser: ArgumentParser) -> None:
    add_source(parser)
    actions = parser.add_subparsers(dest="action", metavar="ACTION", required=True)

    def add(name: str, summary: str, act: Callable[[Namespace], str]) -> ArgumentParser:
        sub = actions.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(act=act)
        # Without a default, so that it may also stand before the action.
        sub.add_argument("--json", action="store_true", default=SUPPRESS, help="print JSON")
        add_update(sub)
        return sub

    score = add("score", "the probability of a sentence, word by word", _score)
    score.add_argument("text", metavar="TEXT", type=typed_text, help="the sentence, in quotes")
    _add_model(score, order=3)
    score.add_argument(
        "--estimator",
        metavar="SPEC",
        default=estimators.KneserNeyEstimator.name,
        help=_ESTIMATOR_HELP,
    )
    score.add_argument("--closed", action="store_true", help="leave nothing for unknown words")

    perplexity = add("perplexity", "the estimators side by side, on held-out text", _perplexity)
    _add_model(perplexity, order=3)
    perplexity.add_argument("--estimator", metavar="SPEC", action="append", help=_ESTIMATOR_HELP)

    generate = add("generate", "write random text; at order 0 all is equally likely", _generate)
    _add_model(generate, order=3, lowest=0)
    generate.add_argument(
        "--estimator",
        metavar="SPEC",
        default=estimators.MaximumLikelihoodEstimator.name,
        help=_ESTIMATOR_HELP,
    )
    generate.add_argument("--seed", type=_seed, default=0, metavar="N", help="fixes the text; 0")
    generate.add_argument("--length", type=positive, metavar="N", help="50 words or 300 letters")

    _add_model(
        add("counts", "counts of counts, with plain and smoothed estimates", _counts), order=2
    )

    related = add("related", "words that are used in the same company", _related)
    related.add_argument("text", metavar="TEXT", type=typed_text, help="a word, or a query")
    related.add_argument("-k", type=positive, default=10, metavar="N", help="words to list; 10")

    distinctive = add("distinctive", "the words that most set a document apart", _distinctive)
    distinctive.add_argument("document", metavar="ID", help=ID_HELP)
    distinctive.add_argument("-k", type=positive, default=20, metavar="N", help="words to list; 20")


def _add_model(parser: ArgumentParser, order: int, lowest: int = 1) -> None:
    parser.add_argument("--document", metavar="ID", help="count this document alone")
    parser.add_argument("--unit", choices=UNITS, default=UNITS[0], help="what to count; words")
    parser.add_argument(
        "--order",
        type=int,
        choices=range(lowest, HIGHEST_ORDER + 1),
        default=order,
        help=f"the n of the n-grams; {order}",
    )


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"“{text}” is not a whole number of 0 or more")
    return int(text)


@contextmanager
def _studied(options: Namespace) -> Iterator[tuple[Corpus, Reporter]]:
    with searchable(options.source, rescan=options.update) as workspace, activity_bar() as progress:
        corpus = corpus_of(workspace, options.document)
        yield corpus, progress
        options.share = corpus.text(options.unit, progress).share if "unit" in options else 1
    warn_if_sampled(options.share)


def _score(options: Namespace) -> str:
    estimator = estimators.parse_estimator(options.estimator)
    unit, order = options.unit, options.order
    with _studied(options) as (corpus, progress):
        score = corpus.score(
            options.text, unit, order, estimator, progress, is_closed=options.closed
        )
    if options.json:
        return _json(options, {"estimator": str(estimator), **asdict(score)})
    return _written(reports.sentence_table(score, unit, order, LogBase.E))


def _perplexity(options: Namespace) -> str:
    chosen = list(
        dict.fromkeys(map(estimators.parse_estimator, options.estimator or estimators.ESTIMATORS))
    )
    with _studied(options) as (corpus, progress):
        found = corpus.perplexities(options.unit, options.order, chosen, progress)
    if options.json:
        return _json(options, asdict(found))
    return _written(reports.perplexity_table(found, options.unit))


def _generate(options: Namespace) -> str:
    estimator = estimators.parse_estimator(options.estimator)
    length = options.length or _LENGTHS[options.unit]
    with _studied(options) as (corpus, progress):
        text = corpus.generate(
            options.unit, options.order, estimator, length, options.seed, progress
        )
    if options.json:
        return _json(options, {"estimator": str(estimator), "seed": options.seed, "text": text})
    return printable(text)


def _counts(options: Namespace) -> str:
    with _studied(options) as (corpus, progress):
        found = corpus.count_of_counts(options.unit, options.order, progress)
    if options.json:
        return _json(options, asdict(found))
    return _written(reports.counts_table(found, options.unit, options.order))


def _distinctive(options: Namespace) -> str:
    with _studied(options) as (corpus, _):
        found = corpus.divergence(options.k)
    if options.json:
        return dump({"document": options.document, **asdict(found)})
    return _written(reports.divergence_table(found, LogBase.E))


def _related(options: Namespace) -> str:
    with searchable(options.source, rescan=options.update) as workspace:
        found, share = related_words(workspace, options.text, options.k)
    warn_if_sampled(share)
    if options.json:
        return dump({"related": [one._asdict() for one in found], "sampled": share < 1})
    lines = columns([(one.word, fixed(one.similarity)) for one in found], right={1})
    return "\n".join(lines) or "No word is related: the folder says too little about this."


def _json(options: Namespace, result: dict[str, Any]) -> str:
    asked = {key: getattr(options, key) for key in ("document", "unit", "order")}
    return dump({**asked, "sampled": options.share < 1, **result})


def _written(table: reports.Report) -> str:
    numbers = {at for at, column in enumerate(table.columns) if column.show is not str}
    lines = columns([[column.title for column in table.columns], *table.cells], right=numbers)
    return "\n".join([*lines, "", printable(table.summary)])


def _run(options: Namespace) -> str:
    output: str = options.act(options)
    return output


COMMANDS = (Command("language", "study the text with n-gram models", _run, _describe),)
