"""What each model costs: building its caches, and then answering a query of three words.

    python -m tests.benchmarks.models FOLDER [SPEC...]

The folder is indexed in a temporary place. Each spec then runs in a process of its own, with no
caches to begin with. "Typical" words are drawn from the folder's text; "common" ones are its
commonest that are no stop words. "First" is the first search after opening, which binds the model.
"""

import multiprocessing
import os
import random
import statistics
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

import psutil

from lmdesk.ranking.feedback.sources import content_terms
from lmdesk.ranking.registry import MODELS
from lmdesk.store.caches import remove_caches
from lmdesk.store.word_counts import spelling
from tests.engine import OpenIndex

_VARIANTS = ("dirichlet:backoff=true", "dirichlet:prior=links", "two-stage:noise=auto", "ngram:n=3")
_QUERIES = 30


def queries_of(index):
    collection, rng = index.searcher().collection, random.Random(1)
    snapshot = collection.snapshot
    documents = rng.choices(snapshot.in_id_order.tolist(), k=10 * _QUERIES)
    texts = [terms for one in documents if len(terms := content_terms(collection, one)) >= 3]
    typical = [rng.sample(sorted(terms), 3) for terms in texts[:_QUERIES]]
    commonest = [term for term, _ in Counter(t for terms in texts for t in terms).most_common(15)]
    common = [commonest[at : at + 3] for at in range(0, len(commonest), 3)]
    return [
        [" ".join(spelling(snapshot, term) for term in query) for query in queries]
        for queries in (typical, common)
    ]


def timed(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def build_cost(folder, spec, query):
    """Seconds, and the most memory that the process held meanwhile, mapped files included."""
    peak, done = [0], threading.Event()

    def watch():
        while not done.wait(0.02):
            peak[0] = max(peak[0], psutil.Process().memory_info().rss)

    with OpenIndex(folder) as index:
        remove_caches(index.searcher().collection.snapshot.directory)
        index.search(query)
        peak[0] = psutil.Process().memory_info().rss
        threading.Thread(target=watch, daemon=True).start()
        seconds = timed(lambda: index.search(query, spec))
        done.set()
    return seconds, peak[0]


def measure(folder, spec, typical, common):
    with OpenIndex(folder) as index:
        index.user.clear_everything()
        if MODELS[spec.partition(":")[0]].needs:
            found = {query: index.search(query, k=3).hits for query in typical + common}
            index.user.judge({query: {hit.id: 1 for hit in hits} for query, hits in found.items()})
        seconds, memory = build_cost(folder, spec, typical[0])
        first = timed(lambda: index.search(typical[0], spec))
        usual, worst = (
            [timed(lambda query=query: index.search(query, spec)) for query in queries]
            for queries in (typical, common)
        )
    times = (first, statistics.median(usual), max(usual), max(worst))
    return f"{spec:24}{seconds:8.1f}{memory / 1e6:8.0f}" + "".join(f"{1e3 * t:9.1f}" for t in times)


def main(folder, *specs):
    with OpenIndex(folder) as index:
        print(f"Indexing took {timed(index.update):.1f} s for {index.document_count:,} documents.")
        typical, common = queries_of(index)
    print(f"{'':24}{'build':>16}{'first':>9}{'typical words':>18}{'common':>9}")
    print(f"{'model':24}{'s':>8}{'MB':>8}{'ms':>9}{'median':>9}{'most':>9}{'most':>9}")
    for spec in specs or (*MODELS, *_VARIANTS):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            print(process.submit(measure, folder, spec, typical, common).result(), flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home:
        os.environ["LMDESK_HOME"] = home
        main(*sys.argv[1:])
