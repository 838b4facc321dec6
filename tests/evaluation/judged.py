"""Small judged collections, and trec_eval's verdict on a run."""

import random
from pathlib import Path

import ir_measures
import pytest

from lmdesk.evaluation.experiment import Experiment
from lmdesk.evaluation.measures import MEASURES
from lmdesk.evaluation.query_sets import QuerySet
from lmdesk.evaluation.topics import Topic
from tests.folders import random_text

_SHARED = Path(__file__).absolute().parents[3] / "shared" / "collections"


def shared(name):
    if not (_SHARED / name).exists():
        pytest.skip(f"the public collection {name} is not in ../shared/collections")
    return _SHARED / name


def quiet(*_):
    pass


def random_collection(seed, documents=80, queries=20):
    """Files, topics and graded judgments. A file is likelier to be relevant the more it matches."""
    rng = random.Random(seed)
    files = {f"d{at}.txt": random_text(rng, longest=25) for at in range(documents)}
    topics, judgments = {}, {}
    for at in range(queries):
        words = [f"w{rank}" for rank in rng.sample(range(2, 30), rng.randint(1, 4))]
        topics[f"q{at}"] = " ".join(words)
        merits = {
            name: sum(word in text.split() for word in words) + 1.5 * rng.random()
            for name, text in files.items()
        }
        best = sorted(merits, key=merits.get, reverse=True)[: rng.randint(2, 12)]
        judgments[f"q{at}"] = {name: rng.choice([0, 1, 1, 2, 3]) for name in best} | {best[0]: 1}
    return files, topics, judgments


def experiment_of(index, topics, judgments):
    queries = QuerySet("files", [Topic(*pair) for pair in topics.items()], judgments)
    return Experiment(index.patient_searcher(quiet, is_blind=True), queries)


def write_judged(directory, topics, judgments):
    """The arguments that name a file of topics and a file of judgments."""
    lines = [f"{q} 0 {id_} {grade}" for q, one in judgments.items() for id_, grade in one.items()]
    (directory / "qrels").write_text("\n".join(lines), "utf-8")
    (directory / "topics").write_text("".join(f"{q}\t{t}\n" for q, t in topics.items()), "utf-8")
    return "--topics", directory / "topics", "--qrels", directory / "qrels"


def trec_eval(run, judgments, names=tuple(MEASURES)):
    measures = [ir_measures.parse_measure(name) for name in names]
    hits = list(ir_measures.read_trec_run(run))
    means = ir_measures.pytrec_eval.calc_aggregate(measures, judgments, hits)
    return {name: means[measure] for name, measure in zip(names, measures, strict=True)}
