"""What ``run``, ``evaluate`` and ``tune`` do."""

import sys
from argparse import Namespace

from lmdesk.app.evaluate import (
    JudgedTopics,
    Origin,
    TopicFiles,
    measure,
    measure_named,
    reports,
    trec_run,
)
from lmdesk.app.models import checked_preset_name, parse_spec, save_preset
from lmdesk.app.tune import parameters_to_tune, tune_model
from lmdesk.cli import evaluation_output as output
from lmdesk.cli.stored_index import searchable
from lmdesk.cli.terminal import activity_bar, warn
from lmdesk.csv_text import as_csv
from lmdesk.errors import UsageError


def run_command(options: Namespace) -> None:
    spec = parse_spec(options.model)
    topics = TopicFiles(options.topics, "", options.topic_field, options.renumber).read_topics()
    with searchable(options.source, rescan=options.update) as workspace, activity_bar() as report:
        warnings, texts = trec_run(workspace, topics, spec, options.k, report)
        for warning in warnings:
            warn(warning)
        for at, text in enumerate(texts):
            if not sys.stdout.isatty():
                report(f"Ranking by {spec}", at / len(topics))
            _write(text.encode())


def evaluate_command(options: Namespace) -> str | None:
    if options.csv and options.json:
        raise UsageError("--csv and --json are two forms of the output; give one.")
    specs, by = [parse_spec(model) for model in options.model], measure_named(options.measure)
    origin = _origin(options)
    with searchable(options.source, rescan=options.update) as workspace, activity_bar() as report:
        evaluation = measure(workspace, origin, specs, report, synthetic=options.synthetic)
    for warning in evaluation.warnings:
        warn(warning)
    if options.csv:
        _write(
            as_csv((reports.query_rows if options.per_query else reports.summary_rows)(evaluation))
        )
        return None
    if options.json:
        return output.evaluation_json(evaluation, options.per_query)
    return output.evaluation_text(evaluation, by, options.per_query)


def tune_command(options: Namespace) -> str:
    spec, by = parse_spec(options.model), measure_named(options.measure)
    # Whatever is wrong is refused before a long indexing, not after it.
    parameters_to_tune(spec, options.parameter)
    name = None if options.save is None else checked_preset_name(options.save)
    origin = _origin(options)
    with searchable(options.source, rescan=options.update) as workspace, activity_bar() as report:
        tuning = tune_model(
            workspace, origin, spec, options.parameter, by, report, options.synthetic
        )
    for warning in tuning.warnings:
        warn(warning)
    if name is not None:
        save_preset(name, tuning.best)
    return (output.tuning_json if options.json else output.tuning_text)(tuning, name)


def _write(content: bytes) -> None:
    """Not in the console's code page, in which ids would no longer match the judgments."""
    sys.stdout.buffer.write(content)
    sys.stdout.buffer.flush()


def _origin(options: Namespace) -> Origin | JudgedTopics:
    if (options.topics is None) != (options.qrels is None):
        raise UsageError("--topics and --qrels go together; give both.")
    if options.topics is None:
        return "marks" if options.marks else "synthetic"
    return TopicFiles(options.topics, options.qrels, options.topic_field, options.renumber).read()
