"""The arguments of ``run``, ``evaluate`` and ``tune``."""

from argparse import ArgumentParser
from pathlib import Path

from lmdesk.app.evaluate import DEFAULT_MEASURE, DEPTH, MEASURES
from lmdesk.app.models import DEFAULT_MODEL
from lmdesk.cli.command import SPEC_HELP, Command, add_depth, add_source, add_update, positive
from lmdesk.cli.evaluation_actions import evaluate_command, run_command, tune_command

_TOPICS_HELP = "the queries: BEIR, TREC, SMART, or an id, a tab and a text on each line"


def _add_topic_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--topic-field",
        choices=("title", "description"),
        default="title",
        help="the part of a TREC topic to search for; title",
    )
    parser.add_argument(
        "--renumber", action="store_true", help="number the topics from 1, whatever their ids"
    )


def _describe_run(parser: ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("--topics", metavar="FILE", type=Path, required=True, help=_TOPICS_HELP)
    _add_topic_options(parser)
    parser.add_argument("--model", metavar="SPEC", default=DEFAULT_MODEL, help=SPEC_HELP)
    add_depth(parser, DEPTH)
    add_update(parser)


def _add_judged_queries(parser: ArgumentParser) -> None:
    add_source(parser)
    origin = parser.add_mutually_exclusive_group(required=True)
    origin.add_argument("--topics", metavar="FILE", type=Path, help=_TOPICS_HELP)
    origin.add_argument(
        "--marks", action="store_true", help="use the hits that you have marked in the window"
    )
    origin.add_argument(
        "--synthetic", metavar="N", type=positive, help="make up N known-item queries"
    )
    parser.add_argument(
        "--qrels", metavar="FILE", type=Path, help="the judgments of the topics: TREC or BEIR"
    )
    _add_topic_options(parser)
    parser.add_argument(
        "--measure",
        metavar="NAME",
        default=DEFAULT_MEASURE,
        help=f"what to judge by: {', '.join(MEASURES)}; {DEFAULT_MEASURE}",
    )
    add_update(parser)


def _describe_evaluate(parser: ArgumentParser) -> None:
    _add_judged_queries(parser)
    parser.add_argument(
        "--model",
        metavar="SPEC",
        action="extend",
        nargs="+",
        required=True,
        help=f"{SPEC_HELP}. The first is the baseline",
    )
    parser.add_argument("--per-query", action="store_true", help="list each query's figures too")
    parser.add_argument("--csv", action="store_true", help="print CSV: the means, or each query's")


def _describe_tune(parser: ArgumentParser) -> None:
    _add_judged_queries(parser)
    parser.add_argument("--model", metavar="SPEC", required=True, help=SPEC_HELP)
    parser.add_argument(
        "--parameter",
        metavar="KEY",
        action="append",
        default=[],
        help="one to sweep; the model's main ones that SPEC does not set",
    )
    parser.add_argument("--save", metavar="NAME", help="save the winner as a preset")


COMMANDS = (
    Command(
        "run", "rank a file of topics, as a TREC run", run_command, _describe_run, has_json=False
    ),
    Command("evaluate", "measure models against judgments", evaluate_command, _describe_evaluate),
    Command("tune", "find a model's best parameters, or train it", tune_command, _describe_tune),
)
