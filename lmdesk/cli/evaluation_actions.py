"""What ``run``, ``evaluate`` and ``tune`` do."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lmdesk.cli import evaluation_output as output
from lmdesk.cli.command import searchable
from lmdesk.cli.terminal import progress_bar, warn
from lmdesk.csv_text import as_csv
from lmdesk.errors import UsageError
from lmdesk.evaluation.evaluate import evaluate
from lmdesk.evaluation.experiment import Experiment, Reporter
from lmdesk.evaluation.judgments import read_judgments
from lmdesk.evaluation.known_items import known_items
from lmdesk.evaluation.measures import measure_named
from lmdesk.evaluation.query_sets import from_files, from_marks
from lmdesk.evaluation.reports import query_rows, summary_rows
from lmdesk.evaluation.runs import Runner
from lmdesk.evaluation.topics import Topic, read_topics, renumbered
from lmdesk.evaluation.tune import parameters_to_tune, tune
from lmdesk.indexing.progress import Progress
from lmdesk.ranking.presets import checked_preset_name, save_preset
from lmdesk.ranking.searcher import Searcher
from lmdesk.ranking.spec import parse_spec


def _run(options: Namespace) -> None:
    spec, topics = parse_spec(options.model), _topics(options)
    with _blind_searcher(options) as (searcher, report):
        runner = Runner(searcher, topics)
        for warning in runner.warnings:
            warn(warning)
        for at, text in enumerate(runner.run_texts(spec, options.k)):
            if not sys.stdout.isatty():
                report(f"Ranking by {spec}", at / len(topics))
            _write(text.encode())


def _evaluate(options: Namespace) -> str | None:
    if options.csv and options.json:
        raise UsageError("--csv and --json are two forms of the output; give one.")
    specs, measure = [parse_spec(model) for model in options.model], measure_named(options.measure)
    with _bench(options) as (experiment, report):
        evaluation = evaluate(experiment, specs, report)
    if options.csv:
        _write(as_csv((query_rows if options.per_query else summary_rows)(evaluation)))
        return None
    if options.json:
        return output.evaluation_json(evaluation, options.per_query)
    return output.evaluation_text(evaluation, measure, options.per_query)


def _tune(options: Namespace) -> str:
    spec, measure = parse_spec(options.model), measure_named(options.measure)
    parameters = parameters_to_tune(spec, options.parameter)
    name = None if options.save is None else checked_preset_name(options.save)
    with _bench(options) as (experiment, report):
        tuning = tune(experiment, spec, parameters, measure, report)
    if name is not None:
        save_preset(name, tuning.best)
    return (output.tuning_json if options.json else output.tuning_text)(tuning, name)


def _write(content: bytes) -> None:
    """Not in the console's code page, in which ids would no longer match the judgments."""
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()


def _topics(options: Namespace) -> list[Topic]:
    topics = read_topics(options.topics, options.topic_field)
    return renumbered(topics) if options.renumber else topics


@contextmanager
def _blind_searcher(options: Namespace) -> Iterator[tuple[Searcher, Reporter]]:
    with searchable(options.source, rescan=options.update) as desk, progress_bar() as show:

        def report(activity: str, fraction: float) -> None:
            show(Progress("finishing", fraction=fraction, activity=activity))

        yield desk.patient_searcher(report, is_blind=True), report


@contextmanager
def _bench(options: Namespace) -> Iterator[tuple[Experiment, Reporter]]:
    if (options.topics is None) != (options.qrels is None):
        raise UsageError("--topics and --qrels go together; give both.")
    # A bad line is refused before a long indexing, not after it.
    topics = _topics(options) if options.topics else []
    judgments = read_judgments(options.qrels) if options.qrels else []
    with _blind_searcher(options) as (searcher, report):
        collection = searcher.collection
        if options.synthetic:
            queries = known_items(collection, options.synthetic, report)
        elif options.marks:
            queries = from_marks(collection.user.all_judgments(), collection.snapshot.numbers_by_id)
        else:
            queries = from_files(topics, judgments, collection.snapshot.numbers_by_id)
        experiment = Experiment(searcher, queries)
        yield experiment, report
    for warning in experiment.warnings:
        warn(warning)


ACTIONS: dict[str, Callable[[Namespace], str | None]] = {
    "run": _run,
    "evaluate": _evaluate,
    "tune": _tune,
}
